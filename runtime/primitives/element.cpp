// Element: r = x[index]. D is the interval between the bounds, or the domain if r and all x[i] are
// enumerated.
//
//     D(x[i]) and D(r) disjoint  =>  index != i
//     r in the union of D(x[i]) over the values i of index
//     index = i  =>  x[i] in D(r)
//
// Van Hentenryck and Carillon, AAAI 1988.
#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/pairing.hpp"

namespace becc::rt {
namespace {

class Element : public Primitive {
 protected:
  explicit Element(const Arguments& arguments)
      : index_(arguments.operands[0]), source_(arguments.views[index_]) {
    arguments.queue.wake_on_values(source_.node);
    arguments.queue.set_priority(arguments.operands.size() > 4 ? Priority::kMedium : Priority::kCheap);
  }

  [[nodiscard]] ViewId index() const { return index_; }
  [[nodiscard]] Node node() const { return source_.node; }
  [[nodiscard]] uint32_t choices() const { return static_cast<uint32_t>(source_.map->values.size()); }
  /// The item that a value of the index's node chooses.
  [[nodiscard]] size_t item_of(uint32_t value) const {
    return static_cast<size_t>(source_.map->values[value]);
  }

  /// Removes the values of the index that fail `fits`, which is asked once for each.
  template <class Fits>
  bool filter_index(PropagationContext& context, const LazyReason& reason, const Fits& fits) const {
    context.charge(2 * context.domains().size(node()));
    bool any = false;
    context.domains().for_each_value(node(), [&](uint32_t value) {
      if (fits(item_of(value))) return;
      context.to_remove().insert(value);
      any = true;
    });
    return !any || context.remove_collected(node(), reason);
  }

 private:
  ViewId index_;
  const ViewDefinition& source_;
};

class ElementBounds : public Element {
 public:
  explicit ElementBounds(const Arguments& arguments)
      : ElementBounds(arguments, arguments.operands.subspan(2)) {
    for (const ViewId view : arguments.operands.subspan(1)) arguments.queue.wake_on_bounds(view);
  }

  bool propagate(PropagationContext& context) override {
    int64_t least = INT64_MAX;
    int64_t most = INT64_MIN;
    const auto fits = [&](size_t item) {
      if (is_misfit(context, item)) return false;
      least = std::min(least, context.lower(items_[item]));
      most = std::max(most, context.upper(items_[item]));
      return true;
    };
    if (!filter_index(context, {kMisfit}, fits) || !context.set_lower(result_, least, {kResult, 0}) ||
        !context.set_upper(result_, most, {kResult, 1}))
      return false;
    if (!context.is_fixed(index())) return true;
    const ViewId item = items_[static_cast<size_t>(context.lower(index()))];
    return context.set_lower(item, context.lower(result_), {kChosen, 0}) &&
           context.set_upper(item, context.upper(result_), {kChosen, 1});
  }

  void explain(Explanation& why) const override {
    const auto sign = static_cast<ViewId>(why.reason.first);
    if (why.reason.code == kChosen) {
      why.add_bounds(index());
      why.add_at_least(result_ ^ sign, why.needed.bound);
    } else if (why.reason.code == kResult) {
      why.add_gone_if(node(), [&](uint32_t value) {
        const BoundLiteral high_enough{items_[item_of(value)] ^ sign, why.needed.bound};
        if (why.lower_at_root(high_enough.view) >= high_enough.bound) return false;
        if (!why.contains(node(), value)) return true;
        why.add(high_enough);
        return false;
      });
    } else {
      why.for_each_removed([&](uint32_t value) { explain_misfit(why, items_[item_of(value)]); });
    }
  }

  void describe_push(const LazyReason& reason, Push& push) const override {
    const auto sign = static_cast<ViewId>(reason.first);
    for (uint32_t word = 0; word * kWordBits < choices(); ++word)
      push.gone.push_back({node(), word, full_word(choices(), word) & ~push.domains.words(node())[word]});
    if (reason.code == kChosen) return push.drivers.push_back({result_ ^ sign, 0});
    push.domains.for_each_value(node(), [&](uint32_t value) {
      push.drivers.push_back({items_[item_of(value)] ^ sign, 0});
    });
  }

 protected:
  enum Code : uint32_t { kMisfit, kResult, kChosen };

  ElementBounds(const Arguments& arguments, std::span<const ViewId> items)
      : Element(arguments), result_(arguments.operands[1]), items_(items) {}
  [[nodiscard]] ViewId result() const { return result_; }
  [[nodiscard]] std::span<const ViewId> items() const { return items_; }
  [[nodiscard]] bool is_misfit(const PropagationContext& context, size_t item) const {
    return context.lower(items_[item]) > context.upper(result_) ||
           context.upper(items_[item]) < context.lower(result_);
  }

 private:
  void explain_misfit(Explanation& why, ViewId item) const {
    const ViewId sign = why.lower(item) > why.upper(result_) ? 0 : 1;
    const int64_t divide = std::max(why.upper(result_ ^ sign) + 1, why.lower_at_root(item ^ sign));
    why.add_at_least(item ^ sign, divide);
    why.add_at_most(result_ ^ sign, divide - 1);
  }

  ViewId result_;
  std::span<const ViewId> items_;
};

/// It scans all items only when the result changes, or when a bound of the result has lost its last support.
/// No two values of the index may choose the same item.
class IncrementalElementBounds final : public ElementBounds {
 public:
  explicit IncrementalElementBounds(const Arguments& arguments)
      : ElementBounds(arguments, arguments.operands.subspan(2)) {
    for (uint32_t value = 0; value < choices(); ++value)
      arguments.queue.notify_on_bounds(items()[item_of(value)], value);
    arguments.queue.notify_on_bounds(result(), choices());
  }

  bool propagate(PropagationContext& context) override {
    const bool consistent = context.read_notifications([&](PropagationQueue::Notification changed) {
      needs_scan_ |= changed.tag == choices();
      return needs_scan_ || !is_misfit(context, item_of(changed.tag)) ||
             context.remove(node(), changed.tag, {kMisfit});
    });
    if (!consistent) return false;
    if (!needs_scan_ && !context.is_fixed(index()) && find_support(context, 0) && find_support(context, 1))
      return true;
    const bool scanned = ElementBounds::propagate(context);
    needs_scan_ = false;
    return scanned;
  }

 private:
  /// Moves on to a value of the index whose item reaches the result's lower bound, or with `sign` its upper
  /// one.
  bool find_support(PropagationContext& context, ViewId sign) {
    uint32_t& value = supports_[sign];
    for (uint32_t left = choices(); left > 0; --left) {
      if (context.domains().contains(node(), value) &&
          context.lower(items()[item_of(value)] ^ sign) <= context.lower(result() ^ sign))
        return true;
      value = value + 1 == choices() ? 0 : value + 1;
      context.charge(1);
    }
    return false;
  }

  bool needs_scan_ = true;
  std::array<uint32_t, 2> supports_{};
};

class ElementValues final : public Element {
 public:
  explicit ElementValues(const Arguments& arguments) : Element(arguments) {
    const ViewDefinition& result = arguments.views[arguments.operands[1]];
    for (const ViewId item : arguments.operands.subspan(2))
      items_.emplace_back(result, arguments.views[item]);
    for (const ViewId view : arguments.operands.subspan(1))
      arguments.queue.wake_on_values(arguments.views[view].node);
  }

  bool propagate(PropagationContext& context) override {
    const Domains& domains = context.domains();
    if (!filter_index(context, {kMisfit}, [&](size_t item) { return items_[item].meets(domains); }))
      return false;
    const Node result = items_.front().own_node();
    domains.for_each_word(result, [&](uint32_t word, Word unsupported) {
      domains.for_each_value(node(), [&](uint32_t value) {
        if (unsupported != 0) unsupported &= ~items_[item_of(value)].supported(domains, word, unsupported);
      });
      context.to_remove().insert_word(word, unsupported);
    });
    if (!context.remove_collected(result, {kResult})) return false;
    return !context.is_fixed(index()) ||
           items_[static_cast<size_t>(context.lower(index()))].reversed().filter(context, {kChosen});
  }

  void explain(Explanation& why) const override {
    const auto add_partners = [&](const Pairing& pairing) {
      for (const Removal& removal : why.removals) pairing.add_partners(why, removal.index, removal.values);
    };
    if (why.reason.code == kChosen) {
      why.add_bounds(index());
      add_partners(items_[static_cast<size_t>(why.lower(index()))].reversed());
    } else if (why.reason.code == kResult) {
      why.add_gone_if(node(), [&](uint32_t value) {
        if (!why.contains(node(), value)) return true;
        add_partners(items_[item_of(value)]);
        return false;
      });
    } else {
      why.for_each_removed([&](uint32_t value) { items_[item_of(value)].add_disjoint(why); });
    }
  }

 private:
  enum Code : uint32_t { kMisfit, kResult, kChosen };

  std::vector<Pairing> items_;  // from the result to each
};

}  // namespace

MadePrimitive make_element_bounds(const Arguments& arguments) {
  const std::vector<int64_t>& chosen = arguments.views[arguments.operands[0]].map->sorted;
  if (chosen.size() >= params.incremental_min_items && std::ranges::adjacent_find(chosen) == chosen.end())
    return std::make_unique<IncrementalElementBounds>(arguments);
  return std::make_unique<ElementBounds>(arguments);
}
MadePrimitive make_element_values(const Arguments& arguments) {
  return std::make_unique<ElementValues>(arguments);
}

}  // namespace becc::rt
