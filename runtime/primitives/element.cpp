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

class ElementBounds final : public Element {
 public:
  explicit ElementBounds(const Arguments& arguments)
      : Element(arguments), result_(arguments.operands[1]), items_(arguments.operands.subspan(2)) {
    for (const ViewId view : arguments.operands.subspan(1)) arguments.queue.wake_on_bounds(view);
  }

  bool propagate(PropagationContext& context) override {
    int64_t least = INT64_MAX;
    int64_t most = INT64_MIN;
    const auto fits = [&](size_t item) {
      const int64_t low = context.lower(items_[item]);
      const int64_t high = context.upper(items_[item]);
      if (low > context.upper(result_) || high < context.lower(result_)) return false;
      least = std::min(least, low);
      most = std::max(most, high);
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

 private:
  enum Code : uint32_t { kMisfit, kResult, kChosen };

  void explain_misfit(Explanation& why, ViewId item) const {
    const ViewId sign = why.lower(item) > why.upper(result_) ? 0 : 1;
    const int64_t divide = std::max(why.upper(result_ ^ sign) + 1, why.lower_at_root(item ^ sign));
    why.add_at_least(item ^ sign, divide);
    why.add_at_most(result_ ^ sign, divide - 1);
  }

  ViewId result_;
  std::span<const ViewId> items_;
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
  return std::make_unique<ElementBounds>(arguments);
}
MadePrimitive make_element_values(const Arguments& arguments) {
  return std::make_unique<ElementValues>(arguments);
}

}  // namespace becc::rt
