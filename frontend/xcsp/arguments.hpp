// The arguments of groups and slides, and the parameters that they fill.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/instance/expression.hpp"
#include "frontend/text/cursor.hpp"

namespace becc {

/// An argument is text, which may be an operator, a state or tuples. Most are terms, and are read only once.
struct Argument {
  std::string_view text;
  std::optional<Expr> term = {};
};

/// What a template is instantiated with.
struct Arguments {
  std::vector<Argument> items;
  size_t first_unnamed = 0;                       // where `%...` starts
  std::map<std::string_view, Expr> by_name = {};  // in XCSP 2.1

  /// Reads the parameter at the cursor, and returns its arguments.
  std::span<const Argument> read_parameter(Cursor& cursor) const;
  /// The text with each parameter replaced by the text of its arguments.
  [[nodiscard]] std::string fill(Cursor text) const;
};

/// Whether the text starts with `%i` or `%...`.
bool starts_parameter(std::string_view text);

/// The position of the first parameter, or `npos`. A `%` inside a symbol is none.
size_t find_parameter(std::string_view text);

}  // namespace becc
