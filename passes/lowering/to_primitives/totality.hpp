// Expressions without division by zero.
#pragma once

#include "frontend/instance/expression.hpp"

namespace becc::lowering {

/// Whether anything in it, however deep, could divide by zero.
bool has_partial_term(const Expr& term);

/// An expression that is defined everywhere, and equals the term wherever that is. Comparisons within it test
/// their divisors themselves.
Expr totalized(const Expr& term);

/// The term as a condition: a predicate as it is, and anything else compared with 1.
Expr as_predicate(const Expr& term);

}  // namespace becc::lowering
