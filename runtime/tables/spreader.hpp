// Revising all the arcs out of one node.
#pragma once

#include "runtime/file/fans.hpp"
#include "runtime/state/propagator.hpp"
#include "runtime/state/queues.hpp"
#include "runtime/tables/reviser.hpp"

namespace becc::rt {

/// Revises all the neighbours of a changed node: the one-word ones at once through its fan, the others arc by
/// arc.
class Spreader {
 public:
  Spreader(const Network& network, const Fans& fans, Domains& domains)
      : fans_(fans),
        domains_(domains),
        reviser_(network, domains, network.residue_count()),
        first_factor_(network.image().variable_nodes()),
        united_(fans.widest() + kBlockWords) {}

  [[nodiscard]] Reviser& reviser() { return reviser_; }

  /// Since the last call.
  uint64_t take_work() {
    return params.work_arc * std::exchange(arcs_, 0) + params.work_block * reviser_.take_blocks();
  }

  /// False on a wipe-out.
  bool spread(const NodeQueue::Entry& change) {
    const Fan& fan = fans_[change.node];
    const uint32_t size = domains_.size(change.node);
    if (size > fan.max_values) {
      if (!revise_all(fan.replaced_arcs, change)) return false;
    } else if (size <= fan.wake_size && !revise_fan(change.node, fan)) {
      return false;
    }
    return revise_all(fan.other_arcs, change);
  }

  /// For a fan with `unions`. Cheaper than queueing the factor.
  bool spread_tiny(Node factor, const Fan& fan) {
    arcs_ += fan.targets.size();
    const Word supported = fan.unions[domains_.word(factor)];
    for (const Fan::Target& target : fan.targets) {
      if (!domains_.keep(target.node, supported >> target.shift, target.edge)) return false;
    }
    return true;
  }

 private:
  bool revise_all(std::span<const Arc> arcs, const NodeQueue::Entry& change) {
    const uint32_t size = domains_.size(change.node);
    for (const Arc& arc : arcs) {
      if (size > arc.wake_size) break;
      ++arcs_;
      // A fixed variable has already filtered this factor, so every value of the factor supports it.
      const bool entailed = change.node >= first_factor_ && domains_.size(arc.target) == 1;
      if (arc.edge != change.cause && !entailed && !reviser_.revise(arc, change.since)) return false;
    }
    return true;
  }

  const Word* unite_fan(Node node, const Fan& fan) {
    const Word values = domains_.word(node);
    if (domains_.is_multiword(node)) {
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

  bool revise_fan(Node node, const Fan& fan) {
    arcs_ += fan.targets.size() + uint64_t{domains_.size(node)} * (fan.width + 3) / 16;
    const Word* const supported = unite_fan(node, fan);
    for (const Fan::Target& target : fan.targets) {
      if (!domains_.keep(target.node, supported[target.word] >> target.shift, target.edge)) return false;
    }
    return true;
  }

  const Fans& fans_;
  Domains& domains_;
  Reviser reviser_;
  Node first_factor_;
  AlignedWords united_;
  uint64_t arcs_ = 0;
};

}  // namespace becc::rt
