#include "frontend/read.hpp"

#include <algorithm>

#include "frontend/csv/variant_tables.hpp"
#include "frontend/dimacs/dimacs.hpp"
#include "frontend/featureide/featureide.hpp"
#include "frontend/flatzinc/flatzinc.hpp"
#include "frontend/text/cursor.hpp"
#include "frontend/text/unicode.hpp"
#include "frontend/uvl/uvl.hpp"
#include "frontend/workbook/workbook.hpp"
#include "frontend/xcsp/xcsp2.hpp"
#include "frontend/xcsp/xcsp3.hpp"

namespace becc {
namespace {

using enum SourceFormat;

/// The ASCII characters at the start of a file in any encoding, from the first that is not blank.
std::string ascii_head(std::string_view bytes) {
  constexpr size_t kEnough = 4096;
  std::string head;
  for (size_t index = 0; index < bytes.size() && head.size() < kEnough; ++index) {
    const auto c = static_cast<unsigned char>(bytes[index]);
    if (c > 0 && c < 0x80 && (c > ' ' || !head.empty())) head += c == '\r' ? '\n' : bytes[index];
  }
  return head;
}

/// An archive names its members in plain text.
bool is_a_workbook(const SourceFile& file) {
  const std::string_view bytes = file.bytes.view();
  return bytes.starts_with("PK\x03\x04") && (bytes.find("xl/workbook.") != std::string_view::npos ||
                                             file.name.ends_with(".xlsx") || file.name.ends_with(".ods"));
}

/// In small letters, and without the ending of a compressed file.
std::string plain_name(const std::string& file) {
  std::string name = lower_case(file);
  for (const std::string_view packed : {".gz", ".bz2", ".xz", ".lzma"}) {
    if (name.ends_with(packed)) name.resize(name.size() - packed.size());
  }
  return name;
}

/// Nearly any text is a table of one column, so only a file's name can make it one.
SourceFormat format_of(const SourceFile& file) {
  if (is_a_workbook(file)) return kCsv;
  if (file.bytes.view().starts_with("\xd0\xcf\x11\xe0"))
    unsupported("an .xls workbook, or one with a password, is not supported; save it as a plain .xlsx");
  const std::string head = ascii_head(file.bytes.view());
  const auto starts_with = [&](std::initializer_list<std::string_view> starts) {
    return std::ranges::any_of(starts, [&](std::string_view start) { return head.starts_with(start); });
  };
  if (starts_with({"<?", "<!", "<instance", "<featureModel", "<extendedFeatureModel"})) return kXcsp;
  const SourceFormat named = format_by_name(file.name);
  if (named != kXcsp && named != kAuto) return named;
  if (starts_with({"c ", "c\n", "p cnf", "p wcnf"})) return kDimacs;
  if (starts_with({"namespace ", "features\n", "features ", "include\n", "imports\n", "//", "/*"}))
    return kUvl;
  if (starts_with({"%", "predicate ", "var ", "array ["})) return kFlatZinc;
  if (named == kAuto || file.forbids) return kCsv;
  if (head.find('<') == std::string::npos && head.find_first_of(",;\t") < head.find('\n') &&
      head.find('\n') != std::string::npos)
    malformed("this is not XML; for a variant table, name it .csv or give --format=csv", 1);
  return kXcsp;
}

Instance read_xcsp(Bytes bytes) {
  const XmlDocument document(std::move(bytes));
  const Element root = document.root();
  if (is_featureide(root)) return read_featureide(root);
  if (root.name() != "instance") root.fail("the root element is " + root.tag() + ", not <instance>");
  Instance instance = root.find("presentation") ? read_xcsp2(root) : read_xcsp3(root);
  for (const Constraint& constraint : instance.constraints) {
    for (const VarId variable : variables_of(constraint)) instance.variables[variable].constrained = true;
  }
  return instance;
}

Instance read_lone_file(SourceFile& file, SourceFormat format) {
  if (format == kXcsp) return read_xcsp(std::move(file.bytes));
  const auto [text, guessed_at] = to_plain_text(std::move(file.bytes));
  Instance instance = format == kUvl ? read_uvl(text.view(), file)
                                     : (format == kDimacs ? read_dimacs : read_flatzinc)(text.view());
  if (guessed_at != 0) instance.doubt(guessed_at, PlainText::kGuess);
  return instance;
}

Instance read_variant_tables(std::vector<SourceFile>& files) {
  VariantReader reader;
  for (SourceFile& file : files) {
    if (is_a_workbook(file)) {
      read_workbook(file.name, file.bytes.view(),
                    [&](const std::string& sheet, std::span<const Record> rows) {
                      reader.add_sheet(file.name, sheet, rows, file.forbids);
                    });
    } else if (plain_name(file.name).ends_with(".rules")) {
      if (file.forbids)
        in_file(file.name, [] { malformed("rules cannot be forbidden; write 'not' before each"); });
      reader.add_rules(file.name, std::move(file.bytes));
    } else {
      reader.add_table(file.name, std::move(file.bytes), file.forbids);
    }
  }
  return in_file(files.front().name, [&] { return std::move(reader).finish(); });
}

}  // namespace

SourceFormat format_by_name(const std::string& file) {
  const std::string name = plain_name(file);
  if (name.ends_with(".xlsx") || name.ends_with(".xlsm") || name.ends_with(".rules")) return kCsv;
  if (name.ends_with(".csv") || name.ends_with(".tsv") || name.ends_with(".tab")) return kCsv;
  if (name.ends_with(".cnf") || name.ends_with(".dimacs")) return kDimacs;
  if (name.ends_with(".fzn")) return kFlatZinc;
  if (name.ends_with(".uvl")) return kUvl;
  return name.ends_with(".txt") ? kAuto : kXcsp;
}

Instance read_instance(Source source) {
  SourceFormat format = source.format;
  for (SourceFile& file : source.files) {
    in_file(file.name, [&] {
      if (!is_a_workbook(file)) file.bytes = decompress(std::move(file.bytes));
      if (source.format == kAuto) format = format_of(file);
      if (format != kCsv && (source.files.size() > 1 || file.forbids))
        malformed(
            "only variant tables and their rules can be combined, and this is not named .csv, .tsv, .txt, "
            ".xlsx or .rules");
    });
  }
  Instance instance;
  if (format == kCsv) {
    instance = read_variant_tables(source.files);
  } else {
    SourceFile& file = source.files.at(0);
    instance = in_file(file.name, [&] { return read_lone_file(file, format); });
    if (instance.files.empty()) instance.files = {{file.name, 0}};
  }
  instance.is_product_line |= format != kXcsp && format != kFlatZinc;
  return instance;
}

}  // namespace becc
