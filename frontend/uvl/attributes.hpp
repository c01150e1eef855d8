// What stands in braces after a feature.
#pragma once

#include "frontend/features/feature_model.hpp"

namespace becc::uvl {

/// After the opening brace. Returns the formulas of `constraint` and `constraints`.
std::vector<infix::Phrase> read_attributes(infix::Tokens& tokens, features::Feature& feature);

}  // namespace becc::uvl
