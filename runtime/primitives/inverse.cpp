// Inverse: x[i] = j <-> y[j] = i, for two lists of one length.
//
//     x[i] != j  =>  y[j] != i
//     x[i] = j   =>  y[j] = i, and likewise from y to x
//
// The channelling constraints of Hnich, Smith and Walsh, JAIR 2004.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Inverse final : public Primitive {
 public:
  explicit Inverse(const Arguments& arguments) : half_(static_cast<uint32_t>(arguments.operands.size() / 2)) {
    for (const ViewId view : arguments.operands) {
      arguments.queue.wake_on_values(arguments.views[view].node, static_cast<uint32_t>(items_.size()));
      items_.push_back(&arguments.views[view]);
    }
  }

  bool propagate(PropagationContext& context) override {
    for (; unseen_ < items_.size(); ++unseen_) {
      for (uint32_t index = 0; index < items_[unseen_]->map->values.size(); ++index) {
        if (mirror_of(unseen_, index).index == kNone && !context.remove(items_[unseen_]->node, index, {}))
          return false;
      }
      if (!mirror_if_fixed(context, unseen_)) return false;
    }
    return context.read_notifications([&](PropagationQueue::Notification notification) {
      return mirror_losses(context, notification.tag, notification.event) &&
             mirror_if_fixed(context, notification.tag);
    });
  }

  void explain(Explanation& why) const override {
    const auto node = static_cast<Node>(why.reason.first);
    const auto index = static_cast<uint32_t>(why.reason.second);
    if (why.reason.code == kLost) why.add_gone(node, index);
    if (why.reason.code == kFixed) why.add_fixed(node, index);
  }

 private:
  enum Code : uint32_t { kNoMirror, kLost, kFixed };
  struct Mirror {
    Node node;
    uint32_t index;
  };

  [[nodiscard]] Mirror mirror_of(uint32_t item, uint32_t index) const {
    const ViewDefinition& other =
        *items_[static_cast<size_t>(items_[item]->map->values[index]) + (item < half_ ? half_ : 0)];
    return {other.node, other.map->index_of(item < half_ ? item : item - half_)};
  }

  bool mirror_losses(PropagationContext& context, uint32_t item, uint32_t event) {
    const Domains& domains = context.domains();
    const Node node = items_[item]->node;
    lost_.clear();
    domains.for_each_saved_word(domains.event(event), [&](uint32_t word, Word before) {
      for_each_bit(before & ~domains.words(node)[word], word * kWordBits,
                   [&](uint32_t index) { lost_.push_back(index); });
    });
    context.charge(2 * (lost_.size() + 1));
    for (const uint32_t index : lost_) {
      const Mirror mirror = mirror_of(item, index);
      if (mirror.index != kNone && !context.remove(mirror.node, mirror.index, {kLost, node, index}))
        return false;
    }
    return true;
  }

  bool mirror_if_fixed(PropagationContext& context, uint32_t item) const {
    const Node node = items_[item]->node;
    if (context.domains().size(node) > 1) return true;
    const uint32_t index = context.domains().first_value(node);
    const Mirror mirror = mirror_of(item, index);
    return context.assign(mirror.node, mirror.index, {kFixed, node, index});
  }

  uint32_t half_;
  std::vector<const ViewDefinition*> items_;
  std::vector<uint32_t> lost_;
  uint32_t unseen_ = 0;  // the first run looks at the file's domains
};

}  // namespace

MadePrimitive make_inverse(const Arguments& arguments) { return std::make_unique<Inverse>(arguments); }

}  // namespace becc::rt
