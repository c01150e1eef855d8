// Cycle acceleration: the cure for bounds that push each other through a wide domain in small steps.
#pragma once

#include <optional>
#include <vector>

#include "runtime/primitives/primitive.hpp"

namespace becc::rt {

/// From a bound that keeps moving, it follows the latest pushes backwards, each as `v >= min(driver +
/// offset)`. In a solution some driver of each push is the least, and these choices form a path. If every
/// cycle has a positive sum of offsets, that path cannot close, and so ends at a bound that is at rest:
///
///     v >= min over the paths to resting bounds r of (lower(r) + the offsets on the way)
///
/// With no such path there is no solution. For sums alone this is the positive cycle of difference
/// constraints (Cotton and Maler, SAT 2006); see also Bordeaux, Hamadi and Vardi, CP 2007.
class CycleAccelerator final : public Primitive {
 public:
  CycleAccelerator(const Bounds& bounds, const Domains& domains) : push_{bounds, domains} {}

  /// The bound that the cycles through that view lead to, if it is higher: on `kZero` if there is no
  /// solution.
  std::optional<std::pair<BoundLiteral, LazyReason>> find_limit(PropagationContext& context, ViewId view,
                                                                uint64_t max_pushes);

  bool propagate(PropagationContext& /*context*/) override { return true; }
  void explain(Explanation& why) const override;
  [[nodiscard]] std::span<const uint32_t> other_premises(const Explanation& why) const override {
    return proofs_[why.reason.code].primitives;
  }

 private:
  struct Vertex {
    ViewId view;
    bool is_at_rest = true;
    std::optional<Int128> distance = {};
  };
  struct Arc {
    uint32_t pushed;
    uint32_t driver;
    Int128 offset;
  };
  struct Proof {
    uint32_t event;
    std::vector<uint32_t> primitives;
    std::vector<BoundLiteral> conditions;
    std::vector<ValueBits> gone;
  };

  /// The views of one bound of a bounds variable are one vertex.
  [[nodiscard]] size_t key_of(ViewId view) const;
  [[nodiscard]] int64_t shift_of(ViewId view) const;
  uint32_t vertex_of(ViewId view);
  void follow_push(const PropagationContext& context, uint32_t vertex);
  /// False if a cycle may have a sum that is not positive.
  bool find_distances();
  LazyReason keep_proof();

  Push push_;
  std::vector<uint32_t> numbers_;  // per key: its vertex, or kNone
  std::vector<Vertex> vertices_;
  std::vector<Arc> arcs_;
  std::vector<uint32_t> primitives_;
  std::vector<Proof> proofs_;  // by ascending event; some of those events may have been undone
};

}  // namespace becc::rt
