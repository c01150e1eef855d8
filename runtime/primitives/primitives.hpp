// All the primitives of a problem, as one propagator.
#pragma once

#include "runtime/file/model.hpp"
#include "runtime/primitives/context.hpp"

namespace becc::rt {

class Primitives final : public PrimitiveReasons {
 public:
  Primitives(const Model& model, Domains& domains, WorkMeter& meter);

  /// Runs the waiting primitives, cheapest first, until there are events for the clauses and tables to see,
  /// or none waits. False on a wipe-out, which is then the last event.
  bool propagate();
  void backtracked();
  /// Its reasons have the number after the last primitive. It must outlive all propagation.
  void set_last_resort(LastResort* propagator) { last_resort_ = propagator; }
  /// Before the first propagation. It must be one that asks for no notifications.
  void switch_off(uint32_t number);
  uint64_t explain(std::span<const Removal> removals, std::vector<ValueBits>& causes,
                   std::vector<ValueBits>* covered) const override;

  /// The primitives from which the explanation of that event follows, its own first.
  [[nodiscard]] std::vector<uint32_t> premises_of(uint32_t event) const;
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }

 private:
  /// Backoff: a redundant primitive sits out more and more of its turns while it finds nothing.
  struct Backoff {
    uint32_t fruitless = 0;
    uint32_t turns_to_skip = 0;
  };

  bool run(uint32_t number);
  bool run_cheap_ones();
  bool run_redundant(uint32_t number);

  Domains& domains_;
  WorkMeter& meter_;
  Bounds bounds_;
  PropagationQueue queue_;
  PropagationContext context_;
  std::vector<std::unique_ptr<Primitive>> primitives_;
  std::vector<Backoff> backoffs_;
  LastResort* last_resort_ = nullptr;
};

}  // namespace becc::rt
