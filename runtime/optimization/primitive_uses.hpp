// Where each variable occurs among the primitives.
#pragma once

#include <algorithm>

#include "runtime/file/views.hpp"

namespace becc::rt {

class PrimitiveUses {
 public:
  struct Use {
    uint32_t primitive;
    ViewId view;
  };

  /// Leaves out the primitives that have a condition.
  explicit PrimitiveUses(const Image& image)
      : image_(image), uses_(image.variable_nodes(), [&](const auto& add) {
          for (uint32_t number = 0; number < image.primitives.size(); ++number) {
            const format::Primitive& record = image.primitives[number];
            if (record.condition != kZero || record.condition_bound > 0) continue;
            for (const ViewId view : image.operands_of(record)) add(node_of(view), Use{number, view});
          }
        }) {}

  [[nodiscard]] Node node_of(ViewId view) const { return image_.views[view / 2].node; }
  [[nodiscard]] std::span<const Use> of(Node node) const { return uses_[node]; }

  /// Of an operand of that sum.
  [[nodiscard]] int64_t coefficient_of(const format::Primitive& sum, ViewId view) const {
    const auto operands = image_.operands_of(sum);
    return image_.parameters_of(
        sum)[static_cast<size_t>(std::ranges::find(operands, view) - operands.begin())];
  }

  [[nodiscard]] bool is_half_of_an_equation(uint32_t number) const {
    return image_.starts_equation(number) || (number > 0 && image_.starts_equation(number - 1));
  }

 private:
  const Image& image_;
  CompressedRows<Use> uses_;
};

}  // namespace becc::rt
