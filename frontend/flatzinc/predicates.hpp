// FlatZinc's predicates as constraints.
#pragma once

#include "frontend/flatzinc/arguments.hpp"

namespace becc::flatzinc {

/// The integer and Boolean builtins, also with `_reif` and `_imp`. Nothing for another name or number of
/// arguments.
std::optional<Constraint::Form> builtin_form(const Call& call, const Meanings& meanings);

/// Tuples are kept once for all the tables that name the same array.
using SharedTuples = std::map<std::pair<const Collection*, size_t>, std::shared_ptr<const Tuples>>;

/// The predicates of becc's MiniZinc library, and the builtins on whole arrays.
std::optional<Constraint::Form> global_form(const Call& call, const Meanings& meanings, SharedTuples& tuples);

}  // namespace becc::flatzinc
