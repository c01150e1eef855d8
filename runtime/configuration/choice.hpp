// One value of one variable, as search sees it.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

struct Choice {
  Node node;
  bool is_bound;
  int64_t position;  // an index, or the value of a bounds variable

  /// The variable must still have that value in the file.
  static Choice of(const Image& image, const format::Variable& variable, Value value) {
    if (image.is_bound(variable.node)) return {variable.node, true, value};
    const std::span<const Value> values = image.values_of(variable);
    return {variable.node, false, std::ranges::lower_bound(values, value) - values.begin()};
  }

  [[nodiscard]] bool is_possible(const Domains& domains) const {
    return is_bound ? domains.lower(node) <= position && position <= domains.upper(node)
                    : domains.contains(node, static_cast<uint32_t>(position));
  }
  [[nodiscard]] bool holds(const Domains& domains) const {
    return is_possible(domains) && domains.width(node) == 1;
  }
  void append_to(Decisions& decisions) const {
    decisions.push_back(is_bound ? at_least(node, position) : Decision{node, position, false});
    if (is_bound) decisions.push_back(at_most(node, position));
  }
};

/// Whether the assumptions have a solution, which is then in the leader's domains. Search decides the wishes
/// first, in order, as far as they can be had. Throws `Stopped`.
bool solve_with_wishes(Portfolio& portfolio, const Decisions& assumptions, const Decisions& wishes);

/// Throws `Stopped` once a limit is reached.
inline void poll(Portfolio& portfolio) {
  if (portfolio.main_thread().should_stop(1)) throw Stopped();
}

}  // namespace becc::rt
