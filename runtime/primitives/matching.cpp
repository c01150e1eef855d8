// All different, domain consistent, by maximum matching (Régin, AAAI 1994). With D(H) the union of the
// domains of a set H of items:
//
//     |D(H)| < |H|  =>  failure
//     |D(H)| = |H|  =>  x[j] not in D(H), for each j outside H
//
// Such a Hall set is also the explanation (Downing, Feydy and Stuckey, ACSC 2012).
#include "runtime/kernels/components.hpp"
#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/value_graph.hpp"

namespace becc::rt {
namespace {

class Matching final : public Primitive {
 public:
  explicit Matching(const Arguments& arguments)
      : graph_(arguments), index_of_(graph_.item_count(), kNone), owner_(graph_.values().size(), kNone) {
    for (uint32_t item = 0; item < graph_.item_count(); ++item)
      arguments.queue.wake_on_values(graph_.node(item));
    arguments.queue.set_priority(Priority::kRedundant);
  }

  bool propagate(PropagationContext& context) override {
    context.freeze_trail_position();
    const Domains& domains = context.domains();
    for (uint32_t item = 0; item < graph_.item_count(); ++item) {
      if (index_of_[item] != kNone && !domains.contains(graph_.node(item), index_of_[item]))
        owner_[graph_.numbers(item)[std::exchange(index_of_[item], kNone)]] = kNone;
    }
    for (uint32_t item = 0; item < graph_.item_count(); ++item) {
      if (index_of_[item] != kNone) continue;
      context.charge(graph_.item_count());
      if (!augment(domains, item)) return context.fail({item, context.remember(owner_)});
    }
    for (uint32_t item = 0; item < graph_.item_count(); ++item)
      context.charge(2 * (domains.size(graph_.node(item)) + 2));
    return prune(context, find_components(domains));
  }

  /// The set is all that the failed item, or the owners of the removed values, can reach.
  void explain(Explanation& why) const override {
    const std::span<const uint32_t> owners = why.list(why.reason.first);
    std::vector<uint32_t> items;
    std::vector<bool> taken(owners.size());
    const auto take = [&](uint32_t number) {
      if (!taken[number]) items.push_back(owners[number]);
      taken[number] = true;
    };
    if (why.needed.view != kNone) {
      items.push_back(why.reason.code);
    } else {
      why.for_each_removed([&](uint32_t index) { take(graph_.numbers(why.reason.code)[index]); });
    }
    for (size_t next = 0; next < items.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
      const uint32_t item = items[next];
      const std::span<const uint32_t> numbers = graph_.numbers(item);
      for (uint32_t word = 0; word * kWordBits < numbers.size(); ++word)
        for_each_bit(why.word(graph_.node(item), word), word * kWordBits,
                     [&](uint32_t index) { take(numbers[index]); });
    }
    for (const uint32_t item : items)
      why.add_gone_if(graph_.node(item), [&](uint32_t index) { return !taken[graph_.numbers(item)[index]]; });
  }

 private:
  struct Step {
    uint32_t item = kNone;
    uint32_t index = 0;
  };

  /// Searches breadth first for a free value, and shifts the matching along the path to it.
  bool augment(const Domains& domains, uint32_t start) {
    reached_by_.assign(graph_.item_count(), {});
    queue_.assign(1, start);
    Step last;
    for (size_t next = 0; next < queue_.size() && last.item == kNone; ++next) {
      const uint32_t item = queue_[next];
      domains.for_each_value(graph_.node(item), [&](uint32_t index) {
        const uint32_t owner = owner_[graph_.numbers(item)[index]];
        if (owner == kNone) {
          last = {item, index};
        } else if (reached_by_[owner].item == kNone) {
          reached_by_[owner] = {item, index};
          queue_.push_back(owner);
        }
      });
    }
    for (Step step = last; step.item != kNone; step = reached_by_[step.item]) {
      index_of_[step.item] = step.index;
      owner_[graph_.numbers(step.item)[step.index]] = step.item;
    }
    return last.item != kNone;
  }

  /// An item points to the owners of its values. One more vertex owns the free values, and points to all.
  const std::vector<uint32_t>& find_components(const Domains& domains) {
    const uint32_t items = graph_.item_count();
    components_.clear();
    for (uint32_t item = 0; item < items; components_.close_vertex(), ++item) {
      const std::span<const uint32_t> numbers = graph_.numbers(item);
      domains.for_each_value(graph_.node(item), [&](uint32_t index) {
        components_.add_arc(std::min(owner_[numbers[index]], items));
      });
    }
    for (uint32_t item = 0; item < items; ++item) components_.add_arc(item);
    components_.close_vertex();
    return components_.find();
  }

  bool prune(PropagationContext& context, const std::vector<uint32_t>& component) const {
    int64_t owners = -1;
    for (uint32_t item = 0; item < graph_.item_count(); ++item) {
      if (context.domains().size(graph_.node(item)) == 1) continue;
      const std::span<const uint32_t> numbers = graph_.numbers(item);
      bool any = false;
      context.domains().for_each_value(graph_.node(item), [&](uint32_t index) {
        if (component[std::min(owner_[numbers[index]], graph_.item_count())] == component[item]) return;
        context.to_remove().insert(index);
        any = true;
      });
      if (any && owners < 0) owners = context.remember(owner_);
      if (any && !context.remove_collected(graph_.node(item), {item, owners})) return false;
    }
    return true;
  }

  ValueGraph graph_;
  // A matching stays one when search backtracks, so these are never restored.
  std::vector<uint32_t> index_of_;  // per item
  std::vector<uint32_t> owner_;     // per value
  std::vector<Step> reached_by_;
  std::vector<uint32_t> queue_;
  Components components_;
};

}  // namespace

MadePrimitive make_matching(const Arguments& arguments) { return std::make_unique<Matching>(arguments); }

}  // namespace becc::rt
