// Half-reified comparisons with a constant, which are better off as literals.
#pragma once

#include "frontend/flatzinc/syntax/program.hpp"

namespace becc::flatzinc {

/// `b -> x = 3` costs a variable and a clause, while `b <-> x = 3` is only a literal of x. So this turns the
/// first into the second wherever that loses no answer: MiniZinc introduced b, it is neither shown nor among
/// `kept`, and making it true harms no other constraint.
void reify_tests_fully(Program& program, std::span<const Atom> kept);

}  // namespace becc::flatzinc
