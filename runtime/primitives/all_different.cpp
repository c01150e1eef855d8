// All different, by value elimination, on enumerated domains. matching.cpp prunes more.
//
//     x[i] = v, and v not excepted  =>  x[j] != v for each j != i
//
// Forward checking (Haralick and Elliott, 1980).
#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/value_graph.hpp"

namespace becc::rt {
namespace {

class AllDifferent final : public Primitive {
 public:
  explicit AllDifferent(const Arguments& arguments) : graph_(arguments) {
    const auto is_excepted = [&](uint32_t number) {
      const int64_t value = graph_.values()[number];
      for (auto rest = arguments.parameters; !rest.empty(); rest = rest.subspan(2)) {
        if (rest[0] <= value && value <= rest[1]) return true;
      }
      return false;
    };
    takers_ = CompressedRows<Taker>(graph_.values().size(), [&](const auto& add) {
      for (uint32_t item = 0; item < graph_.item_count(); ++item) {
        const std::span<const uint32_t> numbers = graph_.numbers(item);
        for (uint32_t index = 0; index < numbers.size(); ++index) {
          if (!is_excepted(numbers[index])) add(numbers[index], Taker{graph_.node(item), index, item});
        }
      }
    });
    for (uint32_t item = 0; item < graph_.item_count(); ++item)
      arguments.queue.wake_on_fixed(graph_.node(item), item);
  }

  bool propagate(PropagationContext& context) override {
    for (; unseen_ < graph_.item_count(); ++unseen_) {
      if (context.domains().full_size(graph_.node(unseen_)) == 1 && !spread(context, unseen_)) return false;
    }
    return context.read_notifications(
        [&](PropagationQueue::Notification fixed) { return spread(context, fixed.tag); });
  }

  void explain(Explanation& why) const override {
    why.add_fixed(why.reason.code, static_cast<uint32_t>(why.reason.first));
  }

 private:
  struct Taker {
    Node node;
    uint32_t index;
    uint32_t item;
  };

  bool spread(PropagationContext& context, uint32_t item) const {
    const Node node = graph_.node(item);
    const uint32_t index = context.domains().first_value(node);
    context.charge(takers_[graph_.numbers(item)[index]].size());
    for (const Taker& taker : takers_[graph_.numbers(item)[index]]) {
      if (taker.item != item && !context.remove(taker.node, taker.index, {node, index})) return false;
    }
    return true;
  }

  ValueGraph graph_;
  CompressedRows<Taker> takers_;  // per value
  uint32_t unseen_ = 0;           // no event will announce the items that the file already fixes
};

}  // namespace

MadePrimitive make_all_different(const Arguments& arguments) {
  return std::make_unique<AllDifferent>(arguments);
}

}  // namespace becc::rt
