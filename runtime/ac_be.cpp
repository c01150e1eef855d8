#include "runtime/ac_be.hpp"

#include <utility>

namespace becc::rt {

AcBe::AcBe(const Network& network, const AcBePlan& plan, Domains& domains)
    : plan_(plan),
      domains_(domains),
      reviser_(network, domains),
      first_factor_(network.image().variable_nodes()),
      variables_(first_factor_),
      factors_(network.image().node_count()),
      link_since_(plan.links.arcs().size(), kIdle),
      united_(plan.fans.widest() + kBlockWords) {
  for (Node node = 0; node < network.image().node_count(); ++node) {
    (node < first_factor_ ? variables_ : factors_).push({node, kNone, kDecided});
  }
  for (uint32_t rank = 0; rank < link_since_.size(); ++rank) wake_link(rank, kNone);
}

bool AcBe::propagate() {
  for (bool consistent = true; consistent;) {
    read_events();
    if (!variables_.empty()) {
      consistent = spread(variables_.pop());
    } else if (!links_.empty()) {
      consistent = revise_next_link();
    } else if (!factors_.empty()) {
      consistent = spread(factors_.pop());
    } else {
      return true;
    }
  }
  variables_.clear();
  factors_.clear();
  for (; !links_.empty(); links_.pop()) link_since_[links_.top()] = kIdle;
  return false;
}

void AcBe::backtracked() { next_event_ = std::min(next_event_, domains_.event_count()); }

inline void AcBe::read_events() {
  for (const uint32_t end = domains_.event_count(); next_event_ < end; ++next_event_) {
    const Event& event = domains_.event(next_event_);
    if (event.node < first_factor_) {
      variables_.push({event.node, next_event_, event.reason});
      continue;
    }
    factors_.push({event.node, next_event_, event.reason});
    if (link_since_.empty()) continue;
    for (const uint32_t rank : plan_.links.ranks_from(event.node)) {
      if (plan_.links.arcs()[rank].edge != event.reason) wake_link(rank, next_event_);
    }
  }
}

void AcBe::wake_link(uint32_t rank, uint32_t since) {
  if (link_since_[rank] != kIdle) return;
  link_since_[rank] = since;
  links_.push(rank);
}

bool AcBe::revise_next_link() {
  const uint32_t rank = links_.top();
  links_.pop();
  return reviser_.revise(plan_.links.arcs()[rank], std::exchange(link_since_[rank], kIdle));
}

inline bool AcBe::spread(const NodeQueue::Entry& change) {
  const Fan& fan = plan_.fans[change.node];
  const uint32_t size = domains_.size(change.node);
  if (size > fan.most_values) {
    if (!revise_all(fan.replaced_arcs, change)) return false;
  } else if (size <= fan.wake_size && !revise_fan(change.node, fan)) {
    return false;
  }
  return revise_all(fan.other_arcs, change);
}

inline bool AcBe::revise_all(std::span<const Arc> arcs, const NodeQueue::Entry& change) {
  const uint32_t size = domains_.size(change.node);
  for (const Arc& arc : arcs) {
    if (size > arc.wake_size) break;
    // A fixed variable has already filtered this factor, so every value of the factor supports it.
    const bool entailed = change.node >= first_factor_ && domains_.size(arc.target) == 1;
    if (arc.edge != change.cause && !entailed && !reviser_.revise(arc, change.since)) return false;
  }
  return true;
}

inline const Word* AcBe::unite_fan(Node node, const Fan& fan) {
  const Word values = domains_.word(node);
  if (domains_.is_wide(node)) {
    domains_.kernels().unite(domains_.blocks(node), fan.rows, fan.width, united_.data());
  } else if (domains_.size(node) == 1) {
    return fan.rows + size_t{lowest(values)} * fan.width;
  } else if (fan.width == 1) {
    Word sum = 0;
    for_each_bit(values, 0, [&](uint32_t value) { sum |= fan.rows[value]; });
    united_[0] = sum;
  } else {
    domains_.kernels().unite_word(values, fan.rows, fan.width, united_.data());
  }
  return united_.data();
}

inline bool AcBe::revise_fan(Node node, const Fan& fan) {
  const Word* const supported = unite_fan(node, fan);
  for (const Fan::Target& target : fan.targets) {
    if (!domains_.keep(target.node, supported[target.word] >> target.shift, target.edge)) return false;
  }
  return true;
}

}  // namespace becc::rt
