#include "runtime/counting/trace.hpp"

#include <algorithm>

namespace becc::rt {

uint32_t Trace::leaf(Node node, int64_t low, int64_t high) {
  const auto [entry, is_new] = leaves_.try_emplace({node, low, high}, kLeaf + records_.leaves.size());
  if (is_new) records_.leaves.push_back({node, 0, low, high});
  return entry->second;
}

uint32_t Trace::gate_of_runs(Node node) {
  std::vector<format::Interval> runs;
  domains_.for_each_value(node, [&](int64_t index) {
    if (runs.empty() || runs.back().high != index - 1) runs.push_back({index, index});
    runs.back().high = index;
  });
  std::vector<uint32_t> leaves;
  leaves.reserve(runs.size());
  for (const auto [low, high] : runs) leaves.push_back(leaf(node, low, high));
  return gate(format::Gate::Kind::kAnyOf, leaves);
}

uint32_t Trace::values_of(Node node) {
  if (domains_.is_bound(node)) return leaf(node, domains_.lower(node), domains_.upper(node));
  if (domains_.is_multiword(node)) return gate_of_runs(node);
  constexpr Word kModulus = 67;  // so that single bits spread out
  const Word values = domains_.word(node);
  auto& [known, number] = recent_[node][values % kModulus % recent_[node].size()];
  if (std::exchange(known, values) != values) number = gate_of_runs(node);
  return number;
}

void Trace::append_inputs(std::span<const uint32_t> inputs) {
  std::ranges::copy_if(inputs, std::back_inserter(records_.inputs),
                       [](uint32_t input) { return input != kNone; });
}

uint32_t Trace::gate(format::Gate::Kind kind, std::span<const uint32_t> inputs) {
  std::vector<uint32_t>& all = records_.inputs;
  const size_t first = all.size();
  append_inputs(inputs);
  if (all.size() - first <= 1) {
    const uint32_t only = all.size() == first ? kNone : all.back();
    all.resize(first);
    return only;
  }
  records_.gates.push_back({kind, static_cast<uint32_t>(all.size())});
  return static_cast<uint32_t>(records_.gates.size() - 1);
}

uint64_t Trace::bytes() const {
  constexpr size_t kPerLeaf = 100;  // with its entry in the map
  return records_.leaves.size() * kPerLeaf + records_.gates.size() * sizeof(format::Gate) +
         records_.inputs.size() * sizeof(uint32_t);
}

GraphRecords Trace::finish(std::span<const uint32_t> parts) && {
  append_inputs(parts);
  records_.gates.push_back({format::Gate::Kind::kAllOf, static_cast<uint32_t>(records_.inputs.size())});
  const GraphSections all = records_.sections();
  std::vector<uint32_t> numbers(all.leaves.size() + all.gates.size(), kNone);
  const auto number_of = [&](uint32_t input) -> uint32_t& {
    return numbers[input >= kLeaf ? input - kLeaf : all.leaves.size() + input];
  };
  numbers.back() = 0;
  for (auto gate = static_cast<uint32_t>(all.gates.size()); gate-- > 0;) {
    if (number_of(gate) == kNone) continue;
    for (const uint32_t input : all.inputs_of(gate)) number_of(input) = 0;
  }
  GraphRecords kept;
  uint32_t next = 0;
  for (const auto& [key, leaf] : leaves_) {
    if (number_of(leaf) == kNone) continue;
    number_of(leaf) = next++;
    kept.leaves.push_back(all.leaves[leaf - kLeaf]);
  }
  for (uint32_t gate = 0; gate < all.gates.size(); ++gate) {
    if (number_of(gate) == kNone) continue;
    number_of(gate) = next++;
    for (const uint32_t input : all.inputs_of(gate)) kept.inputs.push_back(number_of(input));
    kept.gates.push_back({all.gates[gate].kind, static_cast<uint32_t>(kept.inputs.size())});
  }
  return kept;
}

}  // namespace becc::rt
