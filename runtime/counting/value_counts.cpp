#include "runtime/counting/value_counts.hpp"

namespace becc::rt {

std::shared_ptr<const CountTable> ValueCounter::run(const Sweep& sweep) {
  const DecisionGraph& graph = sweep.graph();
  table_ = unused_table();
  table_->words.clear();
  append_words(sweep.count_under(graph.root()), table_->words);
  outside_.clear();
  outside_part_ = kNone;
  for (Recent& recent : recent_) recent.part = kNone;
  spread(sweep);
  for (Node node = 0; node < graph.part_of.size(); ++node) {
    table_->starts.push_back(table_->runs.size());
    if (graph.part_of[node] != kNone && !try_as_boolean(sweep, node)) add_runs(sweep, node);
  }
  table_->starts.push_back(table_->runs.size());
  return table_;
}

/// Fresh pages for megabytes of counts would cost more than the sweep. A caller mostly holds the last answer
/// while asking for the next, so the one before is the one to reuse.
std::shared_ptr<CountTable> ValueCounter::unused_table() {
  std::swap(table_, older_table_);
  if (!table_ || table_.use_count() > 1) return std::make_shared<CountTable>();
  // Its last reader may have been on another thread. Taking a reference orders this after that one's release.
  std::shared_ptr<CountTable> table = table_;
  table->starts.clear();
  table->runs.clear();
  return table;
}

void ValueCounter::spread(const Sweep& sweep) {
  const DecisionGraph& graph = sweep.graph();
  flows_.resize(graph.root());
  for (uint32_t leaf = 0; leaf < graph.leaf_count(); ++leaf) flows_[leaf] = 0;
  const std::span<const uint32_t> gates = sweep.used_gates().subspan(1);
  for (const uint32_t vertex : gates) flows_[vertex] = 0;
  for (const uint32_t part : graph.inputs_between(graph.gates.back().first, graph.gates.back().end))
    flows_[part] = sweep.count_under(part);
  for (const uint32_t vertex : gates) {
    const DecisionGraph::Gate& gate = graph.gate(vertex);
    if (gate.is_choice) {
      divide_among_choices(sweep, vertex);
    } else {
      for (const uint32_t input : graph.inputs_between(gate.first_tallied, gate.end))
        flows_[input] += flows_[vertex];
    }
  }
}

void ValueCounter::divide_among_choices(const Sweep& sweep, uint32_t choice) {
  const DecisionGraph::Gate& gate = sweep.graph().gate(choice);
  bool has_share = false;
  for (const uint32_t input : sweep.graph().inputs_between(gate.first_tallied, gate.end)) {
    if (!sweep.is_alive(input)) continue;
    if (!has_share && sweep.count_under(input) == sweep.count_under(choice)) {
      flows_[input] += flows_[choice];
      return;
    }
    if (!std::exchange(has_share, true)) divide(share_, flows_[choice], sweep.count_under(choice));
    scratch_ = share_ * sweep.count_under(input);
    flows_[input] += scratch_;
  }
}

/// Also turns the flow of each of the node's leaves into that of one position in it.
void ValueCounter::list_steps(const Sweep& sweep, Node node) {
  const DecisionGraph& graph = sweep.graph();
  uint32_t remainder = kNone;
  scratch_ = sweep.count_under(graph.part_of[node]);
  steps_.clear();
  const auto add_steps = [&](uint32_t leaf) {
    steps_.push_back({graph.leaves[leaf].low, leaf, true});
    steps_.push_back({graph.leaves[leaf].high + 1, leaf, false});
  };
  for (const uint32_t leaf : graph.leaves_of[node]) {
    if (graph.is_remainder(leaf)) remainder = leaf;
    if (leaf == remainder || flows_[leaf].is_zero()) continue;
    scratch_ -= flows_[leaf];
    if (sweep.weight(leaf) > 1) divide(flows_[leaf], share_ = flows_[leaf], sweep.count_under(leaf));
    add_steps(leaf);
  }
  if (remainder != kNone && scratch_ > 0) {
    flows_[remainder] = scratch_;
    add_steps(remainder);
  }
  std::ranges::sort(steps_, {}, &Step::position);
}

/// Most nodes of a feature model have two values and no assumption, and need no sorting.
bool ValueCounter::try_as_boolean(const Sweep& sweep, Node node) {
  const DecisionGraph& graph = sweep.graph();
  const std::span<const uint32_t> leaves = graph.leaves_of[node];
  const auto is_within = [&](uint32_t leaf) {
    return graph.leaves[leaf].low >= 0 && graph.leaves[leaf].high <= 1;
  };
  if (sweep.filter().count(node, 0, 1) != 2 || !std::ranges::all_of(leaves, is_within)) return false;
  share_ = 0;
  for (const uint32_t leaf : leaves) {
    if (graph.is_remainder(leaf)) continue;
    if (sweep.weight(leaf) == 2) flows_[leaf] >>= 1;
    share_ += flows_[leaf];
  }
  const uint32_t part = graph.part_of[node];
  rest_ = sweep.count_under(part) - share_;
  for (const int64_t position : {0, 1}) {
    const Integer& within_part = position == 0 ? rest_ : share_;
    if (within_part.is_zero()) continue;
    const CountTable::Run run = stored(sweep, within_part, part);
    table_->runs.push_back({position, position, run.first_word, run.words});
  }
  return true;
}

void ValueCounter::add_runs(const Sweep& sweep, Node node) {
  list_steps(sweep, node);
  share_ = 0;
  for (size_t index = 0; index + 1 < steps_.size(); ++index) {
    const auto [position, leaf, rises] = steps_[index];
    rises ? share_ += flows_[leaf] : share_ -= flows_[leaf];
    if (steps_[index + 1].position == position || share_.is_zero()) continue;
    std::optional<CountTable::Run> run;
    sweep.filter().for_each_run(node, position, steps_[index + 1].position - 1,
                                [&](int64_t low, int64_t high) {
                                  if (!run) run = stored(sweep, share_, sweep.graph().part_of[node]);
                                  table_->runs.push_back({low, high, run->first_word, run->words});
                                });
  }
}

CountTable::Run ValueCounter::stored(const Sweep& sweep, const Integer& within_part, uint32_t part) {
  const Integer& total = sweep.count_under(sweep.graph().root());
  const Integer& of_part = sweep.count_under(part);
  if (within_part == of_part) return {0, 0, 0, word_count(total)};
  // Features that require each other mostly stand side by side, and have the same two counts.
  for (const Recent& recent : recent_) {
    if (recent.part == part && recent.within_part == within_part) return recent.run;
  }
  if (part != outside_part_) {
    const auto [entry, is_new] = outside_.try_emplace(of_part);
    if (is_new) divide(entry->second, total, of_part);
    std::tie(outside_part_, of_the_others_) = std::pair(part, &entry->second);
  }
  scratch_ = within_part * *of_the_others_;
  const size_t first_word = table_->words.size();
  append_words(scratch_, table_->words);
  Recent& recent = recent_[stored_count_++ % recent_.size()];
  recent.part = part;
  recent.within_part = within_part;
  return recent.run = {0, 0, first_word, table_->words.size() - first_word};
}

}  // namespace becc::rt
