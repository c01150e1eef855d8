#include "runtime/counting/sweep.hpp"

namespace becc::rt {

Sweep::Sweep(const GraphSections& sections, size_t nodes)
    : graph_(sections, nodes),
      filter_(nodes),
      weights_(graph_.leaves.size()),
      alive_(graph_.root() + 1),
      reached_(alive_.size()) {}

bool Sweep::restrict_to(Filter filter) {
  filter_ = std::move(filter);
  for (uint32_t leaf = 0; const auto& [node, unused, low, high] : graph_.leaves) {
    weights_[leaf] = filter_.count(node, low, high);
    alive_[leaf] = weights_[leaf] > 0 ? 1 : 0;
    ++leaf;
  }
  find_unblocked();
  find_alive();
  keep_used();
  return is_alive(graph_.root());
}

/// From the root down, and no further where a conjunction has a dead leaf.
void Sweep::find_unblocked() {
  used_.clear();
  reached_[graph_.root()] = 1;
  for (uint32_t vertex = graph_.root() + 1; vertex-- > graph_.leaf_count();) {
    if (std::exchange(reached_[vertex], 0) == 0) continue;
    const DecisionGraph::Gate& gate = graph_.gate(vertex);
    alive_[vertex] = 0;
    if (!gate.is_choice && !std::ranges::all_of(graph_.inputs_between(gate.first, gate.first_gate),
                                                [&](uint32_t leaf) { return is_alive(leaf); }))
      continue;
    used_.push_back(vertex);
    for (const uint32_t input : graph_.inputs_between(gate.first_gate, gate.end)) reached_[input] = 1;
  }
}

void Sweep::find_alive() {
  const auto lives = [&](uint32_t input) { return is_alive(input); };
  for (auto vertex = used_.rbegin(); vertex != used_.rend(); ++vertex) {
    const DecisionGraph::Gate& gate = graph_.gate(*vertex);
    const bool has_solution =
        gate.is_choice ? std::ranges::any_of(graph_.inputs_between(gate.first, gate.end), lives)
                       : std::ranges::all_of(graph_.inputs_between(gate.first_gate, gate.end), lives);
    alive_[*vertex] = has_solution ? 1 : 0;
  }
}

void Sweep::keep_used() {
  reached_[graph_.root()] = alive_[graph_.root()];
  size_t kept = 0;
  for (const uint32_t vertex : used_) {
    if (std::exchange(reached_[vertex], 0) == 0) continue;
    used_[kept++] = vertex;
    const DecisionGraph::Gate& gate = graph_.gate(vertex);
    for (const uint32_t input : graph_.inputs_between(gate.first_gate, gate.end))
      reached_[input] = alive_[input];
  }
  used_.resize(kept);
}

const Integer& Sweep::count() {
  counts_.resize(alive_.size());
  for (uint32_t leaf = 0; leaf < graph_.leaf_count(); ++leaf) counts_[leaf] = weights_[leaf];
  counts_.back() = 0;
  Integer scratch;
  for (auto vertex = used_.rbegin(); vertex != used_.rend(); ++vertex) {
    const DecisionGraph::Gate& gate = graph_.gate(*vertex);
    Integer& own = counts_[*vertex];
    if (gate.is_choice) {
      own = 0;
      for (const uint32_t input : graph_.inputs_between(gate.first, gate.end)) {
        if (is_alive(input)) own += counts_[input];
      }
      require(word_count(own) <= graph_.part_of.size() + 1, "choices that share no solution");
      continue;
    }
    Multiplier product(own, scratch);
    for (const uint32_t leaf : graph_.inputs_between(gate.first_factor, gate.first_gate))
      product.times(weights_[leaf]);
    for (const uint32_t input : graph_.inputs_between(gate.first_gate, gate.end))
      product.times(counts_[input]);
    product.finish();
  }
  return counts_.back();
}

CompressedRows<format::Interval> Sweep::valid_positions() const {
  std::vector<uint8_t> is_used(graph_.leaf_count());
  for (const uint32_t vertex : used_) {
    for (const uint32_t leaf :
         graph_.inputs_between(graph_.gate(vertex).first, graph_.gate(vertex).first_gate))
      is_used[leaf] = 1;
  }
  return {graph_.part_of.size(), [&](const auto& add) {
            for (Node node = 0; node < graph_.part_of.size(); ++node) {
              int64_t next = INT64_MIN;  // the leaves ascend by their lower ends
              for (const uint32_t leaf : graph_.leaves_of[node]) {
                const format::Leaf& own = graph_.leaves[leaf];
                if (is_used[leaf] == 0 || own.high < next) continue;
                filter_.for_each_run(node, std::max(own.low, next), own.high, [&](int64_t low, int64_t high) {
                  add(node, {low, high});
                });
                next = own.high + 1;
              }
            }
          }};
}

}  // namespace becc::rt
