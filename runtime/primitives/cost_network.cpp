// A network of binary cost functions: constant + sum(f(x[i], x[j])) <= a * limit. It shifts costs during
// search.
//
// A message m[f,i](v) moves cost from the function f to the value v of its item i. With any messages that
// leave no cost of a function negative, and belief[i](v) the sum of the messages to v:
//
//     bound = constant + sum(min(belief[i]))  <=  a * limit
//     bound + belief[i](v) - min(belief[i]) > a * upper(limit)  =>  x[i] != v
//
// One sweep repairs messages that were made for other domains, so backtracking need not restore them.
// Sequential tree-reweighted message passing (Kolmogorov, 2006), as soft arc consistency (Cooper et al.,
// 2010).
#include <algorithm>

#include "runtime/file/cost_functions.hpp"
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class CostNetwork final : public Primitive {
 public:
  explicit CostNetwork(const Arguments& arguments)
      : limit_(arguments.operands[0]),
        coefficient_(arguments.parameters[0]),
        constant_(arguments.parameters[1]) {
    for (const ViewId view : arguments.operands.subspan(1)) {
      items_.push_back({arguments.views[view].node, arguments.views[view].map->values});
      arguments.queue.wake_on_values(items_.back().node);
    }
    for_each_cost_function(arguments.parameters, [&](const CostFunction& function) {
      const size_t to_first = messages_.size();
      const size_t to_second = to_first + function.rows;
      messages_.resize(to_second + function.columns);
      items_[function.first].sides[kLater].push_back(
          {function.second, function.costs.data(), function.columns, 1, to_first, to_second});
      items_[function.second].sides[kEarlier].push_back(
          {function.first, function.costs.data(), 1, function.columns, to_second, to_first});
    });
    arguments.queue.wake_on_lower(negated(limit_));
    arguments.queue.set_priority(Priority::kRedundant);
  }

  bool propagate(PropagationContext& context) override {
    read_domains(context.domains());
    for (size_t sweep = 0; sweep < params.cost_network_sweeps; ++sweep) {
      const Direction ahead = sweep % 2 == 0 ? kLater : kEarlier;
      const Int128 before = bound_;
      for (size_t step = 0; step < items_.size(); ++step) {
        Item& item = items_[ahead == kLater ? step : items_.size() - 1 - step];
        context.charge(gather(item, ahead));
        if (sweep > 0 && !prune(context, item)) return false;
        scatter(item, ahead);
      }
      if (!context.set_lower(limit_, limit_for(bound_), {kRaisesLimit})) return false;
      const Int128 slack = Int128{coefficient_} * context.upper(limit_) - bound_;
      if (sweep > 0 && (bound_ - before) * params.cost_network_patience <= slack) break;
    }
    return true;
  }

  void explain(Explanation& why) const override {
    if (why.reason.code == kRemovesValue) why.add_at_most(limit_, why.reason.first - 1);
    for (const Item& item : items_) {
      const auto size = static_cast<uint32_t>(item.positions.size());
      for (uint32_t index = 0; index * kWordBits < size; ++index)
        why.add_gone({item.node, index, full_word(size, index) & ~why.word(item.node, index)});
    }
  }

 private:
  enum Direction { kEarlier, kLater };
  enum Code : uint32_t { kRaisesLimit, kRemovesValue };

  /// A function as one of its two items sees it.
  struct Side {
    size_t other;
    const int64_t* costs;
    size_t own_stride;
    size_t other_stride;
    size_t own_messages;  // where they start, by position
    size_t other_messages;
  };
  struct LiveValue {
    uint32_t index;
    size_t position;
    int64_t belief;
  };
  struct Item {
    Node node;
    std::span<const int64_t> positions;           // per value index
    std::array<std::vector<Side>, 2> sides = {};  // by where the other item lies
    std::vector<LiveValue> live = {};
    int64_t least = 0;  // of the beliefs
  };

  void read_domains(const Domains& domains) {
    bound_ = constant_;
    for (Item& item : items_) {
      item.least = 0;
      item.live.clear();
      domains.for_each_value(item.node, [&](uint32_t index) {
        item.live.push_back({index, static_cast<size_t>(item.positions[index]), 0});
      });
    }
  }

  /// The most that the function can give to that position. A cap is always safe, and keeps sums in range.
  [[nodiscard]] int64_t least_cost(const Side& side, size_t position) const {
    const int64_t* const costs = side.costs + position * side.own_stride;
    const int64_t* const taken = messages_.data() + side.other_messages;
    int64_t least = format::kMaxCost;
    for (const LiveValue& other : items_[side.other].live)
      least = std::min(least, costs[other.position * side.other_stride] - taken[other.position]);
    return least;
  }

  /// Takes all that it can from the functions behind the item. Returns the number of costs that it read.
  uint64_t gather(Item& item, Direction ahead) {
    uint64_t reads = item.sides[ahead].size();
    for (LiveValue& value : item.live) value.belief = 0;
    for (const Side& side : item.sides[1 - ahead]) {
      for (LiveValue& value : item.live)
        value.belief += messages_[side.own_messages + value.position] = least_cost(side, value.position);
      reads += items_[side.other].live.size();
    }
    for (const Side& side : item.sides[ahead]) {
      for (LiveValue& value : item.live) value.belief += messages_[side.own_messages + value.position];
    }
    bound_ -= item.least;
    item.least = std::ranges::min(item.live, {}, &LiveValue::belief).belief;
    bound_ += item.least;
    return reads * item.live.size() / 4;
  }

  /// Deals what each value costs above the cheapest to the functions ahead.
  void scatter(const Item& item, Direction ahead) {
    const auto parts =
        std::max({std::ssize(item.sides[kEarlier]), std::ssize(item.sides[kLater]), ptrdiff_t{1}});
    for (const LiveValue& value : item.live) {
      const int64_t share = (value.belief - item.least) / parts;
      for (const Side& side : item.sides[ahead]) {
        int64_t& message = messages_[side.own_messages + value.position];
        message = std::max(message - share, -format::kMaxCost);
      }
    }
  }

  bool prune(PropagationContext& context, Item& item) const {
    const Int128 slack = Int128{coefficient_} * context.upper(limit_) - bound_;
    if (slack < 0) return context.set_lower(limit_, limit_for(bound_), {kRaisesLimit});
    const auto is_too_dear = [&](const LiveValue& value) { return value.belief - item.least > slack; };
    int64_t cheapest = INT64_MAX;
    for (const LiveValue& value : item.live) {
      if (!is_too_dear(value)) continue;
      context.to_remove().insert(value.index);
      cheapest = std::min(cheapest, value.belief);
    }
    return std::erase_if(item.live, is_too_dear) == 0 ||
           context.remove_collected(item.node, {kRemovesValue, limit_for(bound_ + cheapest - item.least)});
  }

  /// The least that allows such a cost, or else one that is beyond any view.
  [[nodiscard]] int64_t limit_for(Int128 cost) const {
    const Int128 limit = cost / coefficient_ + (cost % coefficient_ > 0 ? 1 : 0);
    return static_cast<int64_t>(std::clamp<Int128>(limit, -format::kMaxCost, format::kMaxCost + 1));
  }

  ViewId limit_;
  int64_t coefficient_;
  int64_t constant_;
  std::vector<Item> items_;
  std::vector<int64_t> messages_;
  Int128 bound_ = 0;
};

}  // namespace

MadePrimitive make_cost_network(const Arguments& arguments) {
  return std::make_unique<CostNetwork>(arguments);
}

}  // namespace becc::rt
