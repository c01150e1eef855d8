#include "runtime/checks/counterexample.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/checks/definitions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

CounterexampleSearch::CounterexampleSearch(const Model& model, const Domains& domains,
                                           std::vector<format::Primitive> primitives)
    : model_(model), domains_(domains), primitives_(std::move(primitives)) {
  for (const format::Primitive& primitive : primitives_) {
    variable_of(model.views[primitive.condition].node);
    for (const ViewId view : model.image().operands_of(primitive)) variable_of(model.views[view].node);
  }
}

CounterexampleSearch::Variable& CounterexampleSearch::variable_of(Node node) {
  node = domains_.variable_of(node);
  const auto [entry, is_new] = variables_.try_emplace(node);
  Variable& variable = entry->second;
  if (!is_new) return variable;
  const uint32_t root = domains_.end_of_level(0);
  if (domains_.is_bound(node)) {
    variable.positions = {domains_.lower_before(node, root), -domains_.lower_before(other_bound(node), root)};
    return variable;
  }
  for (uint32_t word = 0; word * kWordBits < domains_.full_size(node); ++word)
    for_each_bit(domains_.word_before(node, word, root), word * kWordBits,
                 [&](uint32_t index) { variable.indices.push_back(index); });
  variable.positions = {0, std::ssize(variable.indices) - 1};
  return variable;
}

void CounterexampleSearch::exclude(const ValueBits& values) {
  auto& [indices, positions] = variable_of(values.node);
  if (!domains_.is_bound(values.node)) {
    std::erase_if(indices, [&](uint32_t index) {
      return index / kWordBits == values.index && (values.values & bit(index)) != 0;
    });
    positions.high = std::ssize(indices) - 1;
  } else if (values.node == domains_.variable_of(values.node)) {
    positions.low = std::max(positions.low, as_bound(values.values));
  } else {
    positions.high = std::min(positions.high, -as_bound(values.values));
  }
}

format::Interval CounterexampleSearch::interval_of(ViewId view) const {
  const auto [kind, node, argument] = model_.image().views[view / 2];
  const auto& [indices, positions] = variables_.at(node);
  format::Interval plain{INT64_MAX, INT64_MIN};
  if (kind == format::View::Kind::kBounds) {
    plain = {positions.low + argument, positions.high + argument};
  } else {
    for (auto index = indices.begin() + positions.low; index <= indices.begin() + positions.high; ++index) {
      const int64_t value = kind == format::View::Kind::kTest
                                ? static_cast<int64_t>(*index == argument)
                                : model_.image().values[static_cast<size_t>(argument) + *index];
      plain = {std::min(plain.low, value), std::max(plain.high, value)};
    }
  }
  return view % 2 == 0 ? plain : format::Interval{-plain.high, -plain.low};
}

bool CounterexampleSearch::all_may_hold() const {
  std::vector<format::Interval> operands;
  return std::ranges::all_of(primitives_, [&](const format::Primitive& primitive) {
    if (interval_of(primitive.condition).low < primitive.condition_bound) return true;
    operands.clear();
    for (const ViewId view : model_.image().operands_of(primitive)) operands.push_back(interval_of(view));
    return may_hold(primitive.kind, operands, model_.image().parameters_of(primitive));
  });
}

/// The ends of a domain go first, since that is where a bound which is wrong by one shows.
CounterexampleSearch::Outcome CounterexampleSearch::descend(uint64_t& nodes_left, std::mt19937_64& random) {
  if (nodes_left == 0) return Outcome::kUnknown;
  --nodes_left;
  if (!all_may_hold()) return Outcome::kNoSolution;
  format::Interval* narrowest = nullptr;
  for (auto& [node, variable] : variables_) {
    const int64_t width = variable.positions.high - variable.positions.low;
    if (width > 0 && (narrowest == nullptr ||
                      width < narrowest->high - narrowest->low + static_cast<int64_t>(random() % 2)))
      narrowest = &variable.positions;
  }
  if (narrowest == nullptr) return Outcome::kFound;
  const auto [low, high] = *narrowest;
  const int64_t middle = std::midpoint(low, high);
  std::array<format::Interval, 4> parts = {
      {{low, low}, {high, high}, {low + 1, middle}, {middle + 1, high - 1}}};
  if (random() % 2 == 0) parts = {parts[1], parts[0], parts[3], parts[2]};
  Outcome outcome = Outcome::kNoSolution;
  for (const format::Interval part : parts) {
    if (part.low > part.high || outcome != Outcome::kNoSolution) continue;
    *narrowest = part;
    outcome = descend(nodes_left, random);
  }
  *narrowest = {low, high};
  return outcome;
}

bool CounterexampleSearch::finds_one(std::mt19937_64& random) {
  for (const auto& [node, variable] : variables_) {
    if (variable.positions.low > variable.positions.high) return false;
  }
  // Restarts, since an early choice can hide all counterexamples.
  const uint64_t per_run = params.check_effort / 3 + 2 * variables_.size();
  for (int run = 0; run < 3; ++run) {
    uint64_t nodes_left = per_run;
    if (const Outcome outcome = descend(nodes_left, random); outcome != Outcome::kUnknown)
      return outcome == Outcome::kFound;
  }
  return false;
}

}  // namespace becc::rt
