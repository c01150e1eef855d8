// What `--assume` takes.
#pragma once

#include "becc/becc.hpp"

namespace becc::cli {

/// `NAME=VALUE`, `NAME!=VALUE`, a comparison such as `NAME<=15`, or `NAME in {A, B}` and `NAME not in {A,
/// B}`. It becomes exclusions, which a conflict can name, unless the variable has too many values for that.
void add_condition(const Problem& problem, std::string_view text, Subproblem& assumed);

}  // namespace becc::cli
