// The domains of typed features, which only their formulas bound.
#pragma once

#include "frontend/features/tree.hpp"

namespace becc::features {

struct StatedFormula {
  Expr truth;
  uint32_t line;
};

/// The value of a string feature that is not selected. That of an integer is 0.
constexpr const char* kNoText = "(none)";

/// Lets formulas be read before their values are known.
void open_typed_domains(const Tree& tree, Instance& instance);

/// Gives each the values that the formulas leave it, and its value while it is not selected. Refuses one that
/// they do not visibly bound.
void settle_typed_domains(const Tree& tree, const std::vector<StatedFormula>& formulas, Instance& instance);

}  // namespace becc::features
