#include "frontend/xcsp/arguments.hpp"

namespace becc {

bool starts_parameter(std::string_view text) {
  return text.starts_with("%...") || (text.size() > 1 && text[0] == '%' && is_digit(text[1]));
}

size_t find_parameter(std::string_view text) {
  for (size_t at = text.find('%'); at != std::string_view::npos; at = text.find('%', at + 1)) {
    const char before = at == 0 ? ' ' : text[at - 1];
    const bool starts_word =
        is_blank(before) || std::string_view("(),{").find(before) != std::string_view::npos;
    if (starts_word && starts_parameter(text.substr(at))) return at;
  }
  return std::string_view::npos;
}

std::span<const Argument> Arguments::read_parameter(Cursor& cursor) const {
  cursor.expect('%');
  if (cursor.accept("...")) return std::span(items).subspan(first_unnamed);
  const Value index = cursor.integer();
  if (index < 0 || index >= std::ssize(items)) cursor.fail("there is no argument %" + std::to_string(index));
  return {&items[static_cast<size_t>(index)], 1};
}

std::string Arguments::fill(Cursor text) const {
  std::string filled;
  for (size_t at = find_parameter(text.rest()); at != std::string_view::npos;
       at = find_parameter(text.rest())) {
    filled += text.rest().substr(0, at);
    text.skip(at);
    for (const Argument& argument : read_parameter(text)) (filled += argument.text) += ' ';
  }
  return filled += text.rest();
}

}  // namespace becc
