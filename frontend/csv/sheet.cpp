#include "frontend/csv/sheet.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "frontend/text/cursor.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/unicode.hpp"

namespace becc {
namespace {

constexpr std::string_view kDelimiters = ",;\t";
constexpr const char* kNameTheDelimiter = "; a first line such as sep=; names the delimiter";

std::string name_of_delimiter(char delimiter) { return delimiter == '\t' ? "tabs" : quote({&delimiter, 1}); }

size_t filled_cells(const Record& record) {
  return record.cells.size() - static_cast<size_t>(std::ranges::count(record.cells, ""));
}

bool is_number(std::string_view text) { return std::ranges::all_of(text, is_digit); }

/// Removes Excel's `sep=` line, which may have been quoted and padded like a row.
std::optional<char> take_named_delimiter(std::string_view& text) {
  std::string_view rest = text;
  std::string_view line = take_line(rest);
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || lower_case(line.substr(0, 4)) != "sep=" ||
      line.find_first_not_of(std::string("\" ") + line[4], 5) != std::string_view::npos)
    return std::nullopt;
  if (line[4] == '"' || static_cast<unsigned char>(line[4]) >= 0x80)
    malformed("sep= names no usable delimiter", 1);
  text = rest;
  return line[4];
}

/// As in prose and in decimal numbers, so that they may belong to the values.
bool may_all_be_text(std::string_view text, char delimiter) {
  for (size_t at = text.find(delimiter); at != std::string_view::npos; at = text.find(delimiter, at + 1)) {
    const char next = at + 1 < text.size() ? text[at + 1] : '\n';
    if (next != ' ' && (at == 0 || !is_digit(text[at - 1]) || !is_digit(next))) return false;
  }
  return true;
}

/// How far a file gets with one delimiter.
struct Reading {
  char delimiter;
  uint32_t header_line = 0;  // 0 if no row has two cells
  std::string header_text = {};
  std::optional<InputError> error = {};
};

}  // namespace

std::string column_letters(size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

bool is_a_tick(std::string_view cell) {
  constexpr std::array<std::string_view, 7> kTicks = {"x",      "X",      "\u00d7", "\u2713",
                                                      "\u2714", "\u25cf", "\u2022"};
  return std::ranges::count(kTicks, cell) > 0;
}

Sheet::Sheet(RecordReader reader, bool is_one_column) : reader_(std::move(reader)) {
  for (Record record; reader_.next(record);) {
    if (is_one_column || filled_cells(record) > 1) {
      header_ = std::move(record);
      title_is_bare_ &= !header_.follows_a_gap;
      if (header_.follows_a_gap) title_line_ = 0;
      return;
    }
    title_line_ = record.line;
    title_is_bare_ = record.cells.size() == 1;
  }
}

Sheet Sheet::open(std::string_view text) {
  const std::optional<char> named = take_named_delimiter(text);
  const uint32_t first_line = named ? 2 : 1;
  std::vector<Reading> readings;
  for (const char delimiter : named ? std::string(1, *named) : std::string(kDelimiters)) {
    Reading& reading = readings.emplace_back(Reading{delimiter});
    try {
      Sheet sheet({text, delimiter, first_line});
      reading.header_line = sheet.header_.line;
      if (reading.header_line == 0) continue;
      for (const std::string_view cell : sheet.header_.cells) reading.header_text += cell;
      sheet.choose_columns();
      if (!named && sheet.title_is_bare_ && may_all_be_text(text, delimiter))
        malformed("this is a title, or else the header of a single column" + std::string(kNameTheDelimiter),
                  sheet.title_line_);
      for (Record row; sheet.next(row);) continue;
    } catch (const InputError& error) {
      reading.error = error;
    }
  }
  // A wrong delimiter takes the header for a title, or fails at once.
  const auto rank = [](const Reading& reading) {
    return std::tuple(reading.header_line == 0, reading.error.has_value(), reading.header_line,
                      reading.error ? ~reading.error->line() : 0);
  };
  std::ranges::stable_sort(readings, {}, rank);
  const Reading& best = readings.front();
  for (const Reading& other : std::span(readings).subspan(1)) {
    if (best.error || other.header_line == 0 || other.header_line > best.header_line) continue;
    // The other one would be right if the file had no fault after its first row.
    if (other.error && other.header_line < best.header_line &&
        best.header_text.find(other.delimiter) != std::string::npos)
      throw InputError(*other.error);
    if (!other.error)
      malformed("the cells may be separated by " + name_of_delimiter(best.delimiter) + " or by " +
                    name_of_delimiter(other.delimiter) + kNameTheDelimiter,
                best.header_line);
  }
  if (best.error) throw InputError(*best.error);
  if (best.header_line == 0) {
    // Of the delimiters that only pad the rows, take the one that does.
    const auto uses = [&](const Reading& each) {
      return each.error ? -1 : std::ranges::count(text, each.delimiter);
    };
    return of_one_column({text, std::ranges::max(readings, {}, uses).delimiter, first_line});
  }
  Sheet sheet({text, best.delimiter, first_line});
  sheet.choose_columns();
  return sheet;
}

Sheet Sheet::of_rows(std::span<const Record> rows) {
  Sheet sheet{RecordReader(rows)};
  if (sheet.header_.line == 0) {
    sheet = of_one_column(RecordReader(rows));
  } else {
    sheet.choose_columns();
  }
  sheet.is_in_a_workbook_ = true;
  return sheet;
}

std::string Sheet::address(size_t column, const Record& row) const {
  return is_in_a_workbook_ ? " (cell " + column_letters(columns_[column]) + std::to_string(row.line) + ")"
                           : "";
}

Sheet Sheet::of_one_column(RecordReader reader) {
  Sheet sheet(std::move(reader), true);
  if (sheet.header_.line == 0) malformed("there is no header: the file is empty", 1);
  sheet.choose_columns();
  if (sheet.header_stands_apart())
    malformed("this is a title, or else the header of a single column; remove it or the empty row",
              sheet.header_.line);
  return sheet;
}

bool Sheet::header_stands_apart() const {
  RecordReader ahead = reader_;
  Record row;
  return ahead.next(row) && row.follows_a_gap && ahead.next(row) && !row.follows_a_gap;
}

std::optional<Sheet::Doubt> Sheet::doubt() const {
  if (title_is_bare_ && columns_.size() == 2)
    return Doubt{title_line_, "this is taken for a title, not for the header of a single column"};
  if (header_stands_apart() || header_.cells.front().starts_with("# "))
    return Doubt{header_.line, "this is taken for the header; a title has only one cell"};
  return std::nullopt;
}

void Sheet::choose_columns() {
  for (size_t column = 0; column < header_.cells.size(); ++column) {
    const std::string_view name = header_.cells[column];
    if (name.empty()) continue;
    if (name == "*" || (title_is_bare_ && is_number(name)))
      malformed(quote(name) + " looks like a value, but this row is the header" +
                    (title_is_bare_ ? kNameTheDelimiter : ""),
                header_.line);
    columns_.push_back(column);
  }
  std::erase(header_.cells, "");
}

bool Sheet::next(Record& row) {
  if (!reader_.next(row)) return false;
  const auto ragged = [&](const std::string& how) {
    malformed("a ragged row: " + how + " the header on line " + std::to_string(header_.line) +
                  (title_is_bare_ ? kNameTheDelimiter : ""),
              row.line);
  };
  if (row.cells.size() <= columns_.back()) ragged("it has fewer cells than");
  const size_t filled = filled_cells(row);
  for (size_t index = 0; index < columns_.size(); ++index) {
    row.cells[index] = row.cells[columns_[index]];
    if (row.cells[index].empty())
      malformed("the cell of " + quote(header_.cells[index]) + " is empty" + address(index, row) +
                    (std::ranges::any_of(row.cells, is_a_tick)
                         ? "; in place of a matrix with marks, list each combination in a row"
                         : "; write * for any value"),
                row.line);
  }
  if (filled > columns_.size()) ragged("it has a cell without a name in");
  row.cells.resize(columns_.size());
  check_against_header(row);
  return true;
}

void Sheet::check_against_header(const Record& row) const {
  if (row.cells == header_.cells && row.cells.size() > 1) malformed("this row repeats the header", row.line);
  for (size_t index = 0; title_line_ != 0 && index < columns_.size(); ++index) {
    if (row.cells[index] == header_.cells[index])
      malformed("this is no title, as " + quote(row.cells[index]) +
                    " below it is a value; does the header lack a name?",
                title_line_);
  }
}

}  // namespace becc
