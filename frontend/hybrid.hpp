#pragma once

#include "frontend/cursor.hpp"
#include "frontend/expression.hpp"
#include "frontend/symbols.hpp"

namespace becc {

/// A cell of a hybrid table that refers to no column: a value, `*`, an interval, a set, a complement, or a
/// comparison with a constant. Names are allowed only if `symbols` is given.
ValueSet read_hybrid_cell(Cursor& cursor, Symbols* symbols);

/// A hybrid table over `list`, as the disjunction of its rows.
Expr read_hybrid_table(Cursor cursor, const Terms& list, Symbols* symbols);

}  // namespace becc
