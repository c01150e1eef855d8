#include "frontend/workbook/workbook.hpp"

#include <charconv>
#include <map>
#include <pugixml.hpp>
#include <set>

#include "frontend/csv/sheet.hpp"
#include "frontend/text/cursor.hpp"
#include "frontend/workbook/archive.hpp"

namespace becc {
namespace workbook {
namespace {

/// Writers differ in the prefixes of their namespaces.
std::string_view local_part(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> all_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  std::ranges::copy_if(parent.children(), std::back_inserter(found),
                       [&](pugi::xml_node node) { return local_part(node.name()) == name; });
  return found;
}

pugi::xml_node first_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_part(node.name()) == name; });
}

/// With the escapes such as `_x000D_` undone, and normalised as the text of any other file.
std::string plain_cell(std::string text) {
  constexpr size_t kEscapeSize = 7;
  for (size_t at = text.find("_x00"); at != std::string::npos && at + kEscapeSize <= text.size();
       at = text.find("_x00", at + 1)) {
    unsigned code = 0;
    if (std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr == &text[at + 6] && text[at + 6] == '_' &&
        code > 0 && code < 0x80)
      text.replace(at, kEscapeSize, 1, static_cast<char>(code));
  }
  if (!is_utf8(text)) malformed("the workbook holds text that is not Unicode");
  return std::string(trimmed(to_plain_text(Bytes::copy_of(text)).bytes.view()));
}

/// Its runs of formatting are joined, and its phonetic hints left out.
std::string rich_text(pugi::xml_node item) {
  std::string text = first_named(item, "t").text().get();
  for (const pugi::xml_node run : all_named(item, "r")) text += first_named(run, "t").text().get();
  return plain_cell(std::move(text));
}

/// To the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 reads as 0.3.
std::string number_text(std::string_view stored) {
  constexpr int kShownDigits = 15;
  double number = 0;
  if (const auto [end, error] = std::from_chars(stored.data(), stored.data() + stored.size(), number);
      error != std::errc() || end != stored.data() + stored.size())
    malformed(quote(stored) + " is stored as a number");
  std::array<char, 400> digits{};
  char* const first = digits.data();
  char* const last = first + digits.size();
  std::from_chars(first, std::to_chars(first, last, number, std::chars_format::general, kShownDigits).ptr,
                  number);
  return {first, std::to_chars(first, last, number == 0 ? 0 : number, std::chars_format::fixed).ptr};
}

struct Address {
  uint32_t row;  // from 1
  uint32_t column;
  auto operator<=>(const Address&) const = default;
};

Address address_in(std::string_view text) {
  constexpr uint32_t kRows = 1 << 20;
  constexpr uint32_t kColumns = 1 << 14;
  const size_t letters = std::min(text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), text.size());
  Address address{0, 0};
  for (const char letter : text.substr(0, std::min<size_t>(letters, 4)))
    address.column = 26 * address.column + static_cast<uint32_t>(letter - 'A' + 1);
  std::from_chars(text.data() + letters, text.data() + text.size(), address.row);
  if (address.row == 0 || address.row > kRows || address.column == 0 || address.column > kColumns)
    malformed(quote(text) + " is no cell's address");
  return {address.row, address.column - 1};
}

using Cells = std::map<Address, std::string_view>;

class WorkbookReader {
 public:
  explicit WorkbookReader(std::string_view bytes) : archive_(bytes) {}

  void read(const std::string& file,
            const std::function<void(const std::string&, std::span<const Record>)>& visit) {
    pugi::xml_document book;
    if (!load("xl/workbook.xml", book))
      unsupported("of archives only an .xlsx workbook is supported; save it as that, or each sheet as CSV");
    const std::map<std::string, std::string> parts = read_relations();
    for (const pugi::xml_node sheet : all_named(first_named(book.document_element(), "sheets"), "sheet")) {
      const std::string name = plain_cell(sheet.attribute("name").value());
      const auto part = parts.find(
          sheet.find_attribute([](pugi::xml_attribute each) { return local_part(each.name()) == "id"; })
              .value());
      pugi::xml_document content;
      if (part == parts.end() || !load(part->second, content))
        malformed("the sheet " + quote(name) + " is missing");
      visit(name, in_file(std::string(file).append("[").append(name).append("]"),
                          [&] { return rows_of(content.document_element()); }));
    }
  }

 private:
  bool load(const std::string& part, pugi::xml_document& document) {
    const std::optional<Buffer<char>> content = archive_.member(part);
    if (!content) return false;
    const pugi::xml_parse_result parsed = document.load_buffer(
        content->data(), content->size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (parsed.status == pugi::status_out_of_memory) out_of_memory();
    if (!parsed) malformed("the workbook's part " + quote(part) + " is not XML");
    return true;
  }

  /// The part for each id. It reads the shared strings and the styles on the way.
  std::map<std::string, std::string> read_relations() {
    pugi::xml_document relations;
    load("xl/_rels/workbook.xml.rels", relations);
    std::map<std::string, std::string> parts;
    for (const pugi::xml_node relation : all_named(relations.document_element(), "Relationship")) {
      const std::string target = relation.attribute("Target").value();
      const std::string& part = parts[relation.attribute("Id").value()] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = relation.attribute("Type").value();
      pugi::xml_document content;
      if (type.ends_with("/styles") && load(part, content)) read_date_styles(content.document_element());
      if (!type.ends_with("/sharedStrings") || !load(part, content)) continue;
      for (const pugi::xml_node item : all_named(content.document_element(), "si"))
        shared_.push_back(at_line(0, [&] { return rich_text(item); }));
    }
    return parts;
  }

  void read_date_styles(pugi::xml_node styles) {
    std::set<unsigned> formats = {14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47};  // those built in
    for (const pugi::xml_node format : all_named(first_named(styles, "numFmts"), "numFmt")) {
      const std::string code = lower_case(format.attribute("formatCode").value());
      if (code.find_first_of("0#") == std::string::npos && code.find_first_of("dmy") != std::string::npos &&
          code.find("general") == std::string::npos && code != "standard")
        formats.insert(format.attribute("numFmtId").as_uint());
    }
    for (const pugi::xml_node style : all_named(first_named(styles, "cellXfs"), "xf"))
      is_date_style_.push_back(formats.contains(style.attribute("numFmtId").as_uint()));
  }

  std::string_view text_of(pugi::xml_node cell, Address address) {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_node value = first_named(cell, "v");
    const std::string_view stored = value.text().get();
    const auto refuse = [&](const std::string& why) {
      malformed("cell " + column_letters(address.column) + std::to_string(address.row) + why);
    };
    if (type == "inlineStr") return own_.emplace_back(rich_text(first_named(cell, "is")));
    if (stored.empty() && !first_named(cell, "f").empty() && (value.empty() || type != "str"))
      refuse(" has a formula without a stored value; open the workbook in a spreadsheet and save it");
    if (stored.empty()) return "";
    if (type == "b") return stored == "0" ? "FALSE" : "TRUE";
    if (type == "e") refuse(" holds the error " + quote(stored));
    if (type == "s" && value.text().as_ullong(SIZE_MAX) >= shared_.size())
      refuse(" refers to a text that is missing");
    if (type == "s") return shared_[value.text().as_ullong()];
    if (const size_t style = cell.attribute("s").as_uint();
        type == "n" && style < is_date_style_.size() && is_date_style_[style])
      refuse(" holds a date, as a spreadsheet makes of '1-2' or '3/4'; enter it as text");
    return own_.emplace_back(type == "n" ? number_text(stored) : plain_cell(std::string(stored)));
  }

  void count_cells(uint64_t more) {
    cells_ += more;
    if (cells_ > limits::kWorkbookCells)
      unsupported("the workbook has over " + std::to_string(limits::kWorkbookCells) + " cells");
  }

  Cells cells_of(pugi::xml_node sheet) {
    Cells cells;
    Address next{0, 0};
    for (const pugi::xml_node row : all_named(first_named(sheet, "sheetData"), "row")) {
      next = address_in("A" + std::to_string(row.attribute("r").as_uint(next.row + 1)));
      for (const pugi::xml_node cell : all_named(row, "c")) {
        if (!cell.attribute("r").empty()) next = address_in(cell.attribute("r").value());
        if (const std::string_view text = at_line(next.row, [&] { return text_of(cell, next); });
            !text.empty())
          cells[next] = text;
        ++next.column;
      }
    }
    return cells;
  }

  /// A title that is merged across the table stays one cell.
  void fill_merged(pugi::xml_node sheet, Cells& cells) {
    const auto pair = std::ranges::adjacent_find(
        cells, [](const auto& a, const auto& b) { return a.first.row == b.first.row; });
    const uint32_t header_row = pair == cells.end() ? 0 : pair->first.row;
    for (const pugi::xml_node merge : all_named(first_named(sheet, "mergeCells"), "mergeCell")) {
      const std::string_view area = merge.attribute("ref").value();
      const Address first = address_in(area.substr(0, area.find(':')));
      const Address last = address_in(local_part(area));
      if (!cells.contains(first) || first.row < header_row || last.row < first.row ||
          last.column < first.column)
        continue;
      count_cells(uint64_t{last.row - first.row + 1} * (last.column - first.column + 1));
      for (uint32_t row = first.row; row <= last.row; ++row) {
        heed_stop();
        for (uint32_t column = first.column; column <= last.column; ++column)
          cells[{row, column}] = cells.at(first);
      }
    }
  }

  std::vector<Record> rows_of(pugi::xml_node sheet) {
    own_.clear();
    Cells cells = cells_of(sheet);
    fill_merged(sheet, cells);
    size_t width = 2;  // a row of one cell would look like a title that nothing sets apart
    for (const auto& [address, text] : cells) width = std::max<size_t>(width, address.column + 1);
    std::vector<Record> rows;
    for (const auto& [address, text] : cells) {
      if (const uint32_t before = rows.empty() ? 0 : rows.back().line; address.row != before) {
        count_cells(width);
        rows.push_back({std::vector<std::string_view>(width), address.row, address.row > before + 1});
      }
      rows.back().cells[address.column] = text;
    }
    return rows;
  }

  Archive archive_;
  std::vector<std::string> shared_;
  std::vector<bool> is_date_style_;
  std::deque<std::string> own_;  // the texts of one sheet that are not shared
  uint64_t cells_ = 0;
};

}  // namespace
}  // namespace workbook

void read_workbook(const std::string& file, std::string_view bytes,
                   const std::function<void(const std::string&, std::span<const Record>)>& visit) {
  in_file(file, [&] { workbook::WorkbookReader(bytes).read(file, visit); });
}

}  // namespace becc
