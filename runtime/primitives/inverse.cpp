// x[i] = j <-> y[j] = i, for two lists of one length. As strong as those equivalences.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Inverse final : public Primitive {
 public:
  explicit Inverse(const Arguments& arguments) : half_(static_cast<uint32_t>(arguments.operands.size() / 2)) {
    for (const Operand operand : arguments.operands) {
      arguments.agenda.wake_on_values(arguments.views[operand].node, static_cast<uint32_t>(items_.size()));
      items_.push_back(&arguments.views[operand]);
    }
  }

  bool propagate(Context& context) override {
    for (; unseen_ < items_.size(); ++unseen_) {
      for (uint32_t index = 0; index < items_[unseen_]->shape->values.size(); ++index) {
        if (mirror_of(unseen_, index).index == kNone && !context.remove(items_[unseen_]->node, index, {}))
          return false;
      }
      if (!mirror_if_fixed(context, unseen_)) return false;
    }
    return context.read_notices([&](Agenda::Notice notice) {
      return mirror_losses(context, notice.tag, notice.event) && mirror_if_fixed(context, notice.tag);
    });
  }

  void explain(Explanation& why) const override {
    const auto node = static_cast<Node>(why.note.first);
    const auto index = static_cast<uint32_t>(why.note.second);
    if (why.note.rule == kLost) why.add_gone(node, index);
    if (why.note.rule == kFixed) why.add_fixed(node, index);
  }

 private:
  enum Rule : uint32_t { kNoMirror, kLost, kFixed };
  struct Mirror {
    Node node;
    uint32_t index;
  };

  [[nodiscard]] Mirror mirror_of(uint32_t item, uint32_t index) const {
    const OperandSource& other =
        *items_[static_cast<size_t>(items_[item]->shape->values[index]) + (item < half_ ? half_ : 0)];
    return {other.node, other.shape->index_of(item < half_ ? item : item - half_)};
  }

  bool mirror_losses(Context& context, uint32_t item, uint32_t event) {
    const Domains& domains = context.domains();
    const Node node = items_[item]->node;
    lost_.clear();
    domains.for_each_saved_word(domains.event(event), [&](uint32_t word, Word before) {
      for_each_bit(before & ~domains.words(node)[word], word * kWordBits,
                   [&](uint32_t index) { lost_.push_back(index); });
    });
    for (const uint32_t index : lost_) {
      const Mirror mirror = mirror_of(item, index);
      if (mirror.index != kNone && !context.remove(mirror.node, mirror.index, {kLost, node, index}))
        return false;
    }
    return true;
  }

  bool mirror_if_fixed(Context& context, uint32_t item) const {
    const Node node = items_[item]->node;
    if (context.domains().size(node) > 1) return true;
    const uint32_t index = context.domains().first_value(node);
    const Mirror mirror = mirror_of(item, index);
    return context.assign(mirror.node, mirror.index, {kFixed, node, index});
  }

  uint32_t half_;
  std::vector<const OperandSource*> items_;
  std::vector<uint32_t> lost_;
  uint32_t unseen_ = 0;  // the first run looks at the file's domains
};

}  // namespace

MadePrimitive make_inverse(const Arguments& arguments) { return std::make_unique<Inverse>(arguments); }

}  // namespace becc::rt
