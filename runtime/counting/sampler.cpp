#include "runtime/counting/sampler.hpp"

namespace becc::rt {
namespace {

/// Follows all the inputs of each conjunction, and the one that `choose` names of each choice.
template <class Choose, class Place>
void descend(const DecisionGraph& graph, const Choose& choose, const Place& place, Positions& positions) {
  for (std::vector<uint32_t> open = {graph.root()}; !open.empty();) {
    const uint32_t vertex = open.back();
    open.pop_back();
    if (vertex < graph.leaf_count()) {
      positions[graph.leaves[vertex].node] = place(vertex);
      continue;
    }
    const DecisionGraph::Gate& gate = graph.gate(vertex);
    const std::span<const uint32_t> inputs = graph.inputs_between(gate.first, gate.end);
    if (gate.is_choice) {
      open.push_back(choose(vertex, inputs));
    } else {
      open.insert(open.end(), inputs.begin(), inputs.end());
    }
  }
}

/// By rejection, and so the same with every standard library.
Integer random_below(const Integer& bound, std::mt19937_64& random) {
  const size_t words = word_count(bound);
  const size_t unused_bits = kWordBits - 1 - msb(bound) % kWordBits;
  Integer drawn;
  do {
    drawn = random() >> unused_bits;
    for (size_t word = 1; word < words; ++word) (drawn <<= kWordBits) += random();
  } while (drawn >= bound);
  return drawn;
}

/// The price and the position.
std::pair<int64_t, int64_t> cheapest_in(const Sweep& sweep, const NodePrices& prices, uint32_t leaf) {
  const format::Leaf& own = sweep.graph().leaves[leaf];
  const auto& priced = prices[own.node];
  std::pair best(INT64_MAX, own.low);
  sweep.filter().for_each_run(own.node, own.low, own.high, [&](int64_t low, int64_t high) {
    int64_t unpriced = low;
    for (auto next = std::ranges::lower_bound(priced, std::pair(low, INT64_MIN));
         next != priced.end() && next->first <= high; ++next) {
      best = std::min(best, {next->second, next->first});
      unpriced += unpriced == next->first ? 1 : 0;
    }
    if (unpriced <= high) best = std::min(best, {0, unpriced});
  });
  return best;
}

}  // namespace

void sample_solution(const Sweep& sweep, std::mt19937_64& random, Positions& positions) {
  const auto choose = [&](uint32_t choice, std::span<const uint32_t> inputs) {
    Integer rank = random_below(sweep.count_under(choice), random);
    return *std::ranges::find_if(inputs, [&](uint32_t input) {
      return sweep.is_alive(input) && (rank -= sweep.count_under(input)) < 0;
    });
  };
  const auto place = [&](uint32_t leaf) {
    const format::Leaf& own = sweep.graph().leaves[leaf];
    const auto rank =
        sweep.weight(leaf) == 1 ? 0 : static_cast<uint64_t>(random_below(sweep.count_under(leaf), random));
    return sweep.filter().nth(own.node, own.low, own.high, rank);
  };
  descend(sweep.graph(), choose, place, positions);
}

int64_t cheapest_solution(const Sweep& sweep, const NodePrices& prices, Positions& positions) {
  const DecisionGraph& graph = sweep.graph();
  std::vector<int64_t> costs(graph.root() + 1, INT64_MAX);
  for (uint32_t leaf = 0; leaf < graph.leaf_count(); ++leaf)
    costs[leaf] = cheapest_in(sweep, prices, leaf).first;
  const auto choose = [&](uint32_t /*choice*/, std::span<const uint32_t> inputs) {
    return std::ranges::min(inputs, {}, [&](uint32_t input) { return costs[input]; });
  };
  for (auto vertex = sweep.used_gates().rbegin(); vertex != sweep.used_gates().rend(); ++vertex) {
    const DecisionGraph::Gate& gate = graph.gate(*vertex);
    const std::span<const uint32_t> inputs = graph.inputs_between(gate.first, gate.end);
    costs[*vertex] = gate.is_choice ? costs[choose(*vertex, inputs)] : 0;
    for (const uint32_t input : inputs.first(gate.is_choice ? 0 : inputs.size()))
      costs[*vertex] += costs[input];
  }
  descend(
      graph, choose, [&](uint32_t leaf) { return cheapest_in(sweep, prices, leaf).second; }, positions);
  return costs.back();
}

}  // namespace becc::rt
