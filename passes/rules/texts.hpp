// The rules of a source, in words that a conflict can quote.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc::passes {

/// For each of those lines, which ascend: the rule as it was written, or else in the syntax of rules.
std::vector<std::string> texts_of_rules(const Instance& instance, const std::vector<uint32_t>& lines);

}  // namespace becc::passes
