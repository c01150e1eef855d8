// The text of domains and unary tables.
#pragma once

#include "frontend/instance/symbols.hpp"
#include "frontend/instance/value_set.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {

/// The values that `element` declares, if they can be a variable's domain.
SharedValueSet checked_domain(const Element& element, ValueSet values);

/// Blank-separated values and intervals, to the end of the text.
ValueSet read_value_set(Cursor& cursor);

/// Any run of characters but blanks, commas and parentheses that is not a star or a parameter.
Value read_symbol(Cursor& cursor, Symbols& symbols);

/// Blank-separated symbols, to the end of the text.
ValueSet read_symbol_set(Cursor& cursor, Symbols& symbols);

}  // namespace becc
