// What opens a level of the search.
#pragma once

#include <vector>

#include "runtime/state/domains.hpp"

namespace becc::rt {

/// `node = value` or `node >= value`. The value is an index, except on a bound, which takes only `>=`.
struct Decision {
  Node node;
  int64_t value;
  bool negated;  // it says `node != value` or `node < value` instead
  bool at_least = false;

  [[nodiscard]] Decision opposite() const { return {node, value, !negated, at_least}; }
  [[nodiscard]] uint32_t index() const { return static_cast<uint32_t>(value); }
  bool operator==(const Decision&) const = default;
};

using Decisions = std::vector<Decision>;

inline Decisions joined(Decisions first, const Decisions& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// For a bounds variable, by its lower bound.
inline Decision at_least(Node bound, int64_t value) { return {bound, value, false, true}; }
inline Decision at_most(Node bound, int64_t value) { return {other_bound(bound), -value, false, true}; }

/// Whether applying it would leave the node a value.
inline bool is_possible(const Domains& domains, const Decision& decision) {
  const auto [node, value, negated, at_least] = decision;
  if (domains.is_bound(node)) return negated ? domains.lower(node) < value : domains.upper(node) >= value;
  if (at_least) return negated ? domains.first_value(node) < value : domains.last_value(node) >= value;
  const bool present = domains.contains(node, decision.index());
  return negated ? !present || domains.size(node) > 1 : present;
}

/// The decision must be possible.
inline void apply(Domains& domains, const Decision& decision) {
  const auto [node, value, negated, at_least] = decision;
  if (domains.is_bound(node)) {
    domains.set_lower(negated ? other_bound(node) : node, negated ? 1 - value : value, kDecided);
  } else if (at_least) {
    domains.keep_between(node, negated ? 0 : decision.index(),
                         negated ? decision.index() : domains.full_size(node), kDecided);
  } else if (negated) {
    domains.remove(node, decision.index(), kDecided);
  } else {
    domains.keep_between(node, decision.index(), decision.index() + 1, kDecided);
  }
}

}  // namespace becc::rt
