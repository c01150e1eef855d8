#include "runtime/tables/ac_be.hpp"

#include <utility>

namespace becc::rt {

AcBe::AcBe(const Network& network, const AcBePlan& plan, Domains& domains)
    : plan_(plan),
      domains_(domains),
      spreader_(network, plan.fans, domains),
      first_factor_(network.image().variable_nodes()),
      variables_(first_factor_),
      factors_(network.image().node_count()),
      links_(plan.links.arcs().size()),
      link_since_(plan.links.arcs().size(), kIdle) {
  for (Node node = 0; node < network.image().node_count(); ++node) {
    if (node < first_factor_) has_arcs_.push_back(network.arcs_from(node).empty() ? 0 : 1);
    (node < first_factor_ ? variables_ : factors_).push({node, kNone, kDecided});
  }
  for (uint32_t rank = 0; rank < link_since_.size(); ++rank) wake_link(rank, kNone);
}

bool AcBe::propagate(WorkMeter& meter) {
  for (bool consistent = true; consistent;) {
    if (!read_events()) break;
    if (variables_.empty() && links_.empty() && factors_.empty()) return true;
    meter.charge_run(params.work_table_step + spreader_.take_work());
    if (!variables_.empty()) {
      consistent = spreader_.spread(variables_.pop());
    } else if (!links_.empty()) {
      consistent = revise_next_link();
    } else {
      consistent = spreader_.spread(factors_.pop_smallest(domains_));
    }
  }
  clear_queues();
  return false;
}

void AcBe::backtracked() {
  if (next_event_ <= domains_.event_count()) return;
  next_event_ = domains_.event_count();
  clear_queues();
}

void AcBe::clear_queues() {
  variables_.clear();
  factors_.clear();
  while (!links_.empty()) link_since_[links_.pop()] = kIdle;
}

inline bool AcBe::read_events() {
  for (; next_event_ < domains_.event_count(); ++next_event_) {
    const Event& event = domains_.event(next_event_);
    if (event.node < first_factor_) {
      if (has_arcs_[event.node] != 0) variables_.push({event.node, next_event_, event.reason});
      continue;
    }
    if (const Fan& fan = plan_.fans[event.node]; fan.unions != nullptr) {
      if (!spreader_.spread_tiny(event.node, fan)) return false;
      continue;
    }
    factors_.push({event.node, next_event_, event.reason});
    if (link_since_.empty()) continue;
    for (const uint32_t rank : plan_.links.ranks_from(event.node)) {
      if (plan_.links.arcs()[rank].edge != event.reason) wake_link(rank, next_event_);
    }
  }
  return true;
}

inline void AcBe::wake_link(uint32_t rank, uint32_t since) {
  if (link_since_[rank] != kIdle) return;
  link_since_[rank] = since;
  links_.push(rank);
}

inline bool AcBe::revise_next_link() {
  const uint32_t rank = links_.pop();
  return spreader_.reviser().revise(plan_.links.arcs()[rank], std::exchange(link_since_[rank], kIdle));
}

}  // namespace becc::rt
