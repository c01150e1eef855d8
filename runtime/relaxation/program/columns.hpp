// The columns of the relaxation: integers that the engine's variables determine.
#pragma once

#include "runtime/primitives/context.hpp"
#include "runtime/state/decision.hpp"

namespace becc::rt {

struct Column {
  enum class Kind : uint8_t {
    kView,
    kThreshold,  // 1 if the view is at least the argument
    kIndicator,  // 1 if the node has the index that is the argument
    kTuple,      // the same for a factor, which the relaxation neither reads nor prunes
  };

  Kind kind;
  uint32_t subject;  // a view or a node
  int64_t argument = 0;

  [[nodiscard]] format::Interval bounds_in(const Domains& domains, const Bounds& bounds) const {
    if (kind == Kind::kView) return {bounds.lower(subject), bounds.upper(subject)};
    if (kind == Kind::kThreshold)
      return {bounds.lower(subject) >= argument ? 1 : 0, bounds.upper(subject) >= argument ? 1 : 0};
    if (kind == Kind::kTuple) return {0, 1};
    if (!domains.contains(subject, index())) return {0, 0};
    return {domains.size(subject) == 1 ? 1 : 0, 1};
  }
  /// Given an index for each node, or the value of a bounds variable by its lower bound.
  [[nodiscard]] int64_t value_in(const Views& views, std::span<const int64_t> node_values) const;
  /// That it is at least the value, which is above its least. Nothing if no decision says that.
  [[nodiscard]] std::optional<Decision> at_least(const Views& views, int64_t value) const;

  /// These two say that `sign` times the column is at least the bound, which is above its least.
  bool tighten(PropagationContext& context, int sign, int64_t bound, const LazyReason& reason) const;
  void add_cause(Explanation& why, int sign, int64_t bound) const;

 private:
  [[nodiscard]] uint32_t index() const { return static_cast<uint32_t>(argument); }
  [[nodiscard]] BoundLiteral bound_literal(int sign, int64_t bound) const;
};

}  // namespace becc::rt
