#include "runtime/optimization/feasibility_jump.hpp"

#include <algorithm>
#include <utility>
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

FeasibilityJump::FeasibilityJump(const Model& model, const Domains& root, Node objective_node, uint64_t seed)
    : model_(model),
      root_(root),
      objective_node_(objective_node),
      random_(seed),
      values_(values_of_solution(root, model.image().variable_nodes())),
      constraints_(soft_constraints_of(model, values_, objective_node)),
      uses_(values_.size(),
            [&](const auto& add) {
              for (uint32_t constraint = 0; constraint < constraints_.size(); ++constraint) {
                for (uint32_t slot = 0; const Node variable : constraints_[constraint]->variables)
                  add(variable, Use{constraint, slot++});
              }
            }),
      weights_(constraints_.size(), 1),
      place_in_violated_(constraints_.size(), kNone) {
  for (uint32_t constraint = 0; constraint < constraints_.size(); ++constraint) note_state(constraint);
}

bool FeasibilityJump::jump(uint64_t work, const std::function<bool()>& should_stop) {
  const bool was_done = violated_.empty() && steps_ > 0;
  for (Node variable = 0; was_done && variable < values_.size() && !should_stop(); ++variable) {
    if (root_.variable_of(variable) == variable) commit(variable, any_value(variable));
  }
  const uint64_t limit = ++steps_ + work / params.work_jump + 1;
  while (!violated_.empty() && steps_ < limit && !should_stop()) step();
  return violated_.empty();
}

Decisions FeasibilityJump::hint() const {
  Decisions decisions;
  for (const format::Variable& variable : model_.image().variables) {
    const Node node = variable.node;
    if (node == kNone || node == objective_node_) continue;
    if (root_.is_bound(node)) {
      decisions.insert(decisions.end(), {at_most(node, values_[node]), at_least(node, values_[node])});
    } else {
      decisions.push_back({node, values_[node], false});
    }
  }
  return decisions;
}

int64_t FeasibilityJump::any_value(Node variable) {
  const size_t rank = below(root_.width(variable));
  return root_.is_bound(variable) ? root_.lower(variable) + static_cast<int64_t>(rank)
                                  : root_.nth_value(variable, static_cast<uint32_t>(rank));
}

void FeasibilityJump::list_candidates(Node variable) {
  candidates_.clear();
  if (root_.is_bound(variable)) {
    const auto uses = uses_[variable];
    candidates_.push_back(any_value(variable));
    for (size_t step = 0, first = below(uses.size());
         step < std::min(uses.size(), params.jump_turning_points); ++step) {
      const auto [constraint, slot] = uses[(first + step) % uses.size()];
      if (const std::optional<Int128> point = constraints_[constraint]->turning_point(slot))
        candidates_.push_back(
            static_cast<int64_t>(std::clamp<Int128>(*point, root_.lower(variable), root_.upper(variable))));
    }
  } else if (root_.size(variable) <= params.jump_max_values) {
    root_.for_each_value(variable, [&](uint32_t value) { candidates_.push_back(value); });
  } else {
    while (candidates_.size() < params.jump_max_values) candidates_.push_back(any_value(variable));
  }
  // So that ties fall at random.
  std::ranges::rotate(candidates_, candidates_.begin() + static_cast<ptrdiff_t>(below(candidates_.size())));
}

double FeasibilityJump::try_value(Node variable, int64_t value) {
  const int64_t from = std::exchange(values_[variable], value);
  double total = 0;
  for (const auto [constraint, slot] : uses_[variable]) {
    constraints_[constraint]->moved(slot, from);
    total += weights_[constraint] * constraints_[constraint]->violation();
    steps_ += constraints_[constraint]->work;
  }
  return total;
}

void FeasibilityJump::consider(Node variable, Move& best) {
  if (root_.width(variable) == 1) return;
  const int64_t own = values_[variable];
  list_candidates(variable);
  Move move{variable, own, std::numeric_limits<double>::infinity()};
  for (const int64_t value : candidates_) {
    if (value == own) continue;
    if (const double total = try_value(variable, value); total < move.change) move = {variable, value, total};
  }
  move.change -= try_value(variable, own);
  if (move.value != own && (best.variable == kNone || move.change < best.change)) best = move;
}

void FeasibilityJump::commit(Node variable, int64_t value) {
  try_value(variable, value);
  for (const Use use : uses_[variable]) note_state(use.constraint);
}

void FeasibilityJump::note_state(uint32_t constraint) {
  uint32_t& place = place_in_violated_[constraint];
  if ((constraints_[constraint]->violation() > 0) == (place != kNone)) return;
  if (place == kNone) {
    place = static_cast<uint32_t>(violated_.size());
    return violated_.push_back(constraint);
  }
  place_in_violated_[violated_[place] = violated_.back()] = place;
  violated_.pop_back();
  place = kNone;
}

void FeasibilityJump::step() {
  const uint32_t constraint = violated_[below(violated_.size())];
  const std::vector<Node>& variables = constraints_[constraint]->variables;
  Move best;
  const size_t first = below(variables.size());
  for (size_t tried = 0; tried < std::min(variables.size(), params.jump_max_variables) && best.change >= 0;
       ++tried)
    consider(variables[(first + tried) % variables.size()], best);
  if (best.change >= 0) ++weights_[constraint];
  if (best.variable != kNone && best.change <= 0) commit(best.variable, best.value);
  ++steps_;
}

}  // namespace becc::rt
