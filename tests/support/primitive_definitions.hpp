// What each primitive of a file means, written plainly and without the propagators.
#pragma once

#include <vector>

#include "runtime/file/image.hpp"

namespace becc::test {

/// Per node: an index, or for the two bounds of a bounds variable its value and its negation.
using NodeValues = std::vector<int64_t>;

int64_t value_of_operand(const rt::Image& image, uint32_t operand, const NodeValues& nodes);

/// Without its condition.
bool holds(format::Primitive::Kind kind, std::span<const int64_t> operands,
           std::span<const int64_t> parameters);
bool holds(const rt::Image& image, const format::Primitive& primitive, const NodeValues& nodes);

}  // namespace becc::test
