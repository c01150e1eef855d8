#include "frontend/csv/cells.hpp"

#include "frontend/text/unicode.hpp"

namespace becc {

std::string plain_cell(std::string_view text) {
  if (text.find('\0') != std::string_view::npos) return std::string(text);  // or it would be taken for UTF-16
  return std::string(trimmed(to_plain_text(Bytes::copy_of(text)).bytes.view()));
}

bool is_a_spreadsheet_error(std::string_view cell) {
  constexpr std::array<std::string_view, 13> kErrors = {"#N/A",    "#REF!",  "#VALUE!", "#DIV/0!", "#NAME?",
                                                        "#NUM!",   "#NULL!", "#SPILL!", "#CALC!",  "#NV",
                                                        "#BEZUG!", "#WERT!", "#ERROR!"};
  return cell.starts_with('#') && (std::ranges::count(kErrors, cell) > 0 || cell.starts_with("####"));
}

}  // namespace becc
