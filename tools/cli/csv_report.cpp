#include "tools/cli/csv_report.hpp"

#include <algorithm>

#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

bool starts_a_formula(std::string_view text) {
  constexpr std::array<std::string_view, 8> kStarts = {"=",      "+",      "-",      "@",
                                                       "\uff1d", "\uff0b", "\uff0d", "\uff20"};
  text.remove_prefix(std::min(text.find_first_not_of(" \"\t\r\n"), text.size()));
  return std::ranges::any_of(kStarts, [&](std::string_view start) { return text.starts_with(start); });
}

/// An apostrophe keeps a spreadsheet from running text as a formula. One that is set to another delimiter may
/// also start a cell within the text.
std::string text_cell(std::string_view text) {
  constexpr std::string_view kOtherBreaks = ";\t\r\n";
  std::string cell;
  for (size_t index = 0; index < text.size(); ++index) {
    if ((index == 0 || kOtherBreaks.find(text[index - 1]) != std::string_view::npos) &&
        starts_a_formula(text.substr(index)))
      cell += '\'';
    cell.append(text[index] == '"' ? 2 : 1, text[index]);
  }
  return text.find_first_of(",\";\t\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

bool is_beyond_ascii(std::string_view text) {
  return std::ranges::any_of(text, [](char c) { return static_cast<unsigned char>(c) >= 0x80; });
}

}  // namespace

CsvReport::CsvReport(const Problem& problem, std::ostream& rows, std::ostream& notes,
                     const DecimalPrices* prices)
    : Protocol(problem, false, notes), problem_(problem), rows_(rows), prices_(prices) {
  // Without the mark, Excel reads UTF-8 as a Windows code page.
  std::string header = any_text(problem, is_beyond_ascii) ? "\ufeff" : "";
  for (size_t variable = 0; variable < problem.variable_count(); ++variable)
    header.append(variable > 0 ? "," : "").append(text_cell(problem.name(variable)));
  rows_ << header << (prices != nullptr ? ",(total price)" : "") << std::endl;
}

std::string CsvReport::row_of(std::span<const Value> values) const {
  std::string row;
  for (size_t variable = 0; variable < values.size(); ++variable) {
    const std::string text = problem_.value_text(variable, values[variable]);
    row.append(variable > 0 ? "," : "").append(problem_.is_symbolic(variable) ? text_cell(text) : text);
  }
  return row + (prices_ != nullptr ? "," + price_of(*prices_, values) : "") + "\n";
}

bool CsvReport::solution(std::span<const Value> values) {
  status("SATISFIABLE");
  return static_cast<bool>(rows_ << row_of(values) << std::flush);
}

bool CsvReport::better(const Optimum& best) {
  note_last_row(row_of(best.values));
  return Protocol::better(best);
}

void CsvReport::optimum(const Optimum& optimum) {
  const std::string row = optimum.status == Status::kSatisfiable ? row_of(optimum.values) : "";
  note_last_row("");
  rows_ << row << std::flush;
  Protocol::optimum(optimum);
}

}  // namespace becc::cli
