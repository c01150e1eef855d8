// Subtour elimination (Dantzig, Fulkerson and Johnson, 1954). If the circuit visits a vertex i in a set and a
// vertex j outside it, it leaves the set:
//
//     sum(arcs that leave the set) >= 1 - loop[i] - loop[j]
//
// The sets that are tried arise as the arcs are contracted, the heaviest first.
#include <map>
#include <numeric>

#include "runtime/relaxation/cuts/cuts.hpp"

namespace becc::rt {
namespace {

class Subtours {
 public:
  Subtours(CutRound& round, const Linearization::Circuit& circuit)
      : round_(round), circuit_(circuit), sets_(circuit.vertices), loops_(circuit.vertices) {
    std::iota(sets_.begin(), sets_.end(), 0);
    std::map<std::pair<uint32_t, uint32_t>, double> edges;
    for (const Linearization::Arc& arc : circuit.arcs) {
      const double value = arc.form.value_at(round.point);
      if (arc.tail == arc.head) loops_[arc.tail] += value;
      if (arc.tail != arc.head && value > 1e-6) edges[std::minmax(arc.tail, arc.head)] += value;
    }
    for (const auto& [ends, value] : edges) edges_.push_back({value, ends.first, ends.second});
    std::ranges::stable_sort(edges_, std::greater<>(), &UsedEdge::value);
    round.meter.charge(8 * circuit.arcs.size());
  }

  void run() {
    for (const UsedEdge& edge : edges_) {
      const uint32_t set = sets_[edge.a];
      if (set == sets_[edge.b]) continue;
      std::ranges::replace(sets_, uint32_t{sets_[edge.b]}, set);
      round_.meter.charge(3 * (sets_.size() + edges_.size()));
      try_set(set);
    }
  }

 private:
  struct UsedEdge {
    double value;
    uint32_t a;
    uint32_t b;
  };

  void try_set(uint32_t set) {
    std::array<uint32_t, 2> surest = {kNone, kNone};  // to be visited: outside, and inside
    for (uint32_t vertex = 0; vertex < sets_.size(); ++vertex) {
      uint32_t& own = surest[sets_[vertex] == set ? 1 : 0];
      if (own == kNone || loops_[vertex] < loops_[own]) own = vertex;
    }
    if (surest[0] == kNone) return;
    double crossing = 0;
    for (const auto& [value, a, b] : edges_) crossing += (sets_[a] == set) != (sets_[b] == set) ? value : 0;
    if (crossing / 2 + loops_[surest[0]] + loops_[surest[1]] > 0.99) return;
    // Each vertex has one successor, so the arcs within the smaller side say the same in fewer terms.
    const auto size = static_cast<size_t>(std::ranges::count(sets_, set));
    const bool side = 2 * size <= sets_.size();
    for (const auto& [tail, head, form] : circuit_.arcs) {
      if ((sets_[tail] == set) == side && (sets_[head] == set) == side) form.add_to(round_.sum, 1);
      if (tail == head && (tail == surest[0] || tail == surest[1])) form.add_to(round_.sum, -1);
    }
    round_.sum.add_constant(1 - static_cast<int64_t>(side ? size : sets_.size() - size));
    round_.meter.add(3 * circuit_.arcs.size());
    round_.offer(round_.sum.take());
  }

  CutRound& round_;
  const Linearization::Circuit& circuit_;
  std::vector<uint32_t> sets_;  // per vertex
  std::vector<double> loops_;
  std::vector<UsedEdge> edges_;
};

}  // namespace

void separate_subtour_cuts(CutRound& round, const Linearization::Circuit& circuit) {
  Subtours(round, circuit).run();
}

}  // namespace becc::rt
