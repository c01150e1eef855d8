// Assumptions as decisions, and solutions as values.
#pragma once

#include <optional>

#include "becc/becc.hpp"
#include "runtime/search/variable_order.hpp"

/// Between the user's variables and values, and the search's nodes and value indices.
namespace becc::rt {

struct Translated {
  Decisions decisions;
  /// A value per variable, of which those without a node are final.
  std::vector<Value> values;
};

/// Nothing if the assumptions ask for a value that the compiler deleted, or leave a variable without a node
/// no value.
std::optional<Translated> translate(const Image& image, std::span<const Assumption> assumptions);

/// Fills in the variables that have a node, all of which are fixed.
void read_solution(const Image& image, const Domains& domains, std::vector<Value>& values);

}  // namespace becc::rt
