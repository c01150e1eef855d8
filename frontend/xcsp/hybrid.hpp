// The cells of hybrid tables, which may be sets and comparisons.
#pragma once

#include "frontend/instance/expression.hpp"
#include "frontend/instance/symbols.hpp"
#include "frontend/text/cursor.hpp"

namespace becc {

/// A cell of a hybrid table that refers to no column: a value, `*`, an interval, a set, a complement, or a
/// comparison with a constant. Names are allowed only if `symbols` is given.
ValueSet read_hybrid_cell(Cursor& cursor, Symbols* symbols);

/// A hybrid table over `list`, as the disjunction of its rows. `symbols` has an entry per column, null unless
/// that is symbolic. There `c1` is a symbol, unless the table may refer to columns and no such symbol exists.
Expr read_hybrid_table(Cursor cursor, const Terms& list, std::span<Symbols* const> symbols,
                       bool refers_to_columns);

}  // namespace becc
