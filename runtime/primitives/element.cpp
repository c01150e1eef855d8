// result = item[index]: on the bounds of result and items, or on their values if they are all bit sets.
#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/pairing.hpp"

namespace becc::rt {
namespace {

class Element : public Primitive {
 protected:
  explicit Element(const Arguments& arguments)
      : index_(arguments.operands[0]), source_(arguments.views[index_]) {
    arguments.agenda.wake_on_values(source_.node);
    arguments.agenda.set_cost(arguments.operands.size() > 4 ? Cost::kMedium : Cost::kLow);
  }

  [[nodiscard]] Operand index() const { return index_; }
  [[nodiscard]] Node node() const { return source_.node; }
  [[nodiscard]] uint32_t choices() const { return static_cast<uint32_t>(source_.shape->values.size()); }
  /// The item that a value of the index's node chooses.
  [[nodiscard]] size_t item_of(uint32_t value) const {
    return static_cast<size_t>(source_.shape->values[value]);
  }

  /// Removes the values of the index that fail `fits`, which is asked once for each.
  template <class Fits>
  bool filter_index(Context& context, const Note& note, const Fits& fits) const {
    bool any = false;
    context.domains().for_each_value(node(), [&](uint32_t value) {
      if (fits(item_of(value))) return;
      context.doomed().insert(value);
      any = true;
    });
    return !any || context.drop_doomed(node(), note);
  }

 private:
  Operand index_;
  const OperandSource& source_;
};

class ElementBounds final : public Element {
 public:
  explicit ElementBounds(const Arguments& arguments)
      : Element(arguments), result_(arguments.operands[1]), items_(arguments.operands.subspan(2)) {
    for (const Operand operand : arguments.operands.subspan(1)) arguments.agenda.wake_on_bounds(operand);
  }

  bool propagate(Context& context) override {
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
    if (!filter_index(context, {kMisfit}, fits) || !context.raise(result_, least, {kResult, 0}) ||
        !context.cap(result_, most, {kResult, 1}))
      return false;
    if (!context.is_fixed(index())) return true;
    const Operand item = items_[static_cast<size_t>(context.lower(index()))];
    return context.raise(item, context.lower(result_), {kChosen, 0}) &&
           context.cap(item, context.upper(result_), {kChosen, 1});
  }

  void explain(Explanation& why) const override {
    const auto sign = static_cast<Operand>(why.note.first);
    if (why.note.rule == kChosen) {
      why.add_bounds(index());
      why.add_at_least(result_ ^ sign, why.needed.bound);
    } else if (why.note.rule == kResult) {
      why.add_gone_if(node(), [&](uint32_t value) {
        const Atom high_enough{items_[item_of(value)] ^ sign, why.needed.bound};
        if (why.lower_at_root(high_enough.operand) >= high_enough.bound) return false;
        if (!why.contains(node(), value)) return true;
        why.add(high_enough);
        return false;
      });
    } else {
      why.for_each_removed([&](uint32_t value) { explain_misfit(why, items_[item_of(value)]); });
    }
  }

 private:
  enum Rule : uint32_t { kMisfit, kResult, kChosen };

  void explain_misfit(Explanation& why, Operand item) const {
    const Operand sign = why.lower(item) > why.upper(result_) ? 0 : 1;
    const int64_t divide = std::max(why.upper(result_ ^ sign) + 1, why.lower_at_root(item ^ sign));
    why.add_at_least(item ^ sign, divide);
    why.add_at_most(result_ ^ sign, divide - 1);
  }

  Operand result_;
  std::span<const Operand> items_;
};

class ElementValues final : public Element {
 public:
  explicit ElementValues(const Arguments& arguments) : Element(arguments) {
    const OperandSource& result = arguments.views[arguments.operands[1]];
    for (const Operand item : arguments.operands.subspan(2))
      items_.emplace_back(result, arguments.views[item]);
    for (const Operand operand : arguments.operands.subspan(1))
      arguments.agenda.wake_on_values(arguments.views[operand].node);
  }

  bool propagate(Context& context) override {
    const Domains& domains = context.domains();
    if (!filter_index(context, {kMisfit}, [&](size_t item) { return items_[item].meets(domains); }))
      return false;
    const Node result = items_.front().own_node();
    domains.for_each_word(result, [&](uint32_t word, Word unsupported) {
      domains.for_each_value(node(), [&](uint32_t value) {
        if (unsupported != 0) unsupported &= ~items_[item_of(value)].supported(domains, word, unsupported);
      });
      context.doomed().insert_word(word, unsupported);
    });
    if (!context.drop_doomed(result, {kResult})) return false;
    return !context.is_fixed(index()) ||
           items_[static_cast<size_t>(context.lower(index()))].reversed().filter(context, {kChosen});
  }

  void explain(Explanation& why) const override {
    const auto add_partners = [&](const Pairing& pairing) {
      for (const Removal& removal : why.removals) pairing.add_partners(why, removal.index, removal.values);
    };
    if (why.note.rule == kChosen) {
      why.add_bounds(index());
      add_partners(items_[static_cast<size_t>(why.lower(index()))].reversed());
    } else if (why.note.rule == kResult) {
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
  enum Rule : uint32_t { kMisfit, kResult, kChosen };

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
