#include "runtime/optimization/neighbourhoods.hpp"

#include <algorithm>
#include <cmath>
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

Neighbourhoods::Neighbourhoods(const Model& model, Node objective_node, const SolverOptions& options)
    : model_(model), random_(options.seed) {
  const Image& image = model.image();
  const auto choosable = [&](const std::vector<Node>& nodes) {
    std::vector<Node> kept;
    std::vector<bool> is_kept(image.variable_nodes());
    for (const Node node : nodes) {
      if (node == kNone || node == objective_node || model.declared_as[node] == kNone || is_kept[node])
        continue;
      is_kept[node] = image.is_bound(node) || image.node_sizes[node] > 1;
      if (is_kept[node]) kept.push_back(node);
    }
    return kept;
  };
  std::vector<Node> declared;
  for (const format::Variable& variable : image.variables) declared.push_back(variable.node);
  using enum Choice;
  add_kinds(choosable(declared), {kRandom, kSegment, kConnected, kCloseInValue});
  if (options.plan) {
    if (options.plan->is_strict && !options.plan->neighbourhoods.empty()) kinds_.clear();
    for (const RandomNeighbourhood& planned : options.plan->neighbourhoods)
      kinds_.push_back({kPlanned, Hold::kValue, 0, &planned});
    if (options.plan->is_strict && !options.plan->neighbourhoods.empty()) return;
    std::vector<Node> searched;
    for (const SearchPhase& phase : options.plan->phases) {
      for (const size_t number : phase.variables) searched.push_back(image.variable(number).node);
    }
    searched = choosable(searched);
    if (!searched.empty() && searched.size() < groups_[0].size())
      add_kinds(std::move(searched), {kRandom, kSegment, kCloseInValue});
  }

  for (const format::Primitive& record : image.primitives) {
    if (record.kind == format::Primitive::Kind::kCircuit && record.operands.count > successors_.size())
      successors_ = image.operands_of(record);
  }
  std::vector<Node> stops;
  for (const ViewId successor : successors_) stops.push_back(image.views[successor / 2].node);
  stops = choosable(stops);
  if (!stops.empty()) add_kinds(std::move(stops), {kAlongTheRoute});
}

void Neighbourhoods::add_kinds(std::vector<Node> group, std::initializer_list<Choice> choices) {
  const bool has_bounds_variables =
      std::ranges::any_of(group, [&](Node node) { return model_.image().is_bound(node); });
  for (const Choice choice : choices) {
    kinds_.push_back({choice, Hold::kValue, groups_.size()});
    if (has_bounds_variables)
      kinds_.insert(kinds_.end(), {{choice, Hold::kPrecedencesOnly, groups_.size()},
                                   {choice, Hold::kNoLater, groups_.size()}});
  }
  groups_.push_back(std::move(group));
}

/// The successor variables, in the order in which the circuit visits them, and then those that it leaves out.
std::vector<Node> Neighbourhoods::route_in(const NodeValues& best) const {
  std::vector<Node> route;
  std::vector<bool> is_visited(successors_.size());
  for (size_t start = 0; start < successors_.size(); ++start) {
    for (size_t stop = start; stop < successors_.size() && !is_visited[stop];) {
      is_visited[stop] = true;
      const ViewDefinition& successor = model_.views[successors_[stop]];
      route.push_back(successor.node);
      stop = static_cast<size_t>(successor.map->values[static_cast<size_t>(best[successor.node])]);
    }
  }
  return route;
}

void Neighbourhoods::choose_kind() {
  std::vector<double> merits;
  merits.reserve(kinds_.size());
  double all = 0;
  for (const Kind& kind : kinds_) merits.push_back(all += kind.wins / kind.work);
  const double drawn = all * std::ldexp(static_cast<double>(random_()), -64);
  current_ = std::min(static_cast<size_t>(std::ranges::lower_bound(merits, drawn) - merits.begin()),
                      kinds_.size() - 1);
}

Decisions Neighbourhoods::next(const NodeValues& best) {
  choose_kind();
  const Kind& kind = kinds_[current_];
  freed_.assign(best.size(), false);
  if (variables().empty()) return {};
  free_some(static_cast<size_t>(std::ceil(kind.share * static_cast<double>(variables().size()))), best);
  std::vector<Node> held;
  std::ranges::copy_if(variables(), std::back_inserter(held), [&](Node each) { return !freed_[each]; });
  for (size_t left = held.size(); left > 1; --left) std::swap(held[left - 1], held[below(left)]);
  // Bounds variables last: where they follow from the rest, holding them would only forbid the improvement.
  Decisions kept;
  for (const Node variable : held) {
    if (!model_.image().is_bound(variable)) kept.push_back({variable, best[variable], false});
  }
  if (kind.hold != Hold::kValue) append_precedences(best, kept);
  for (const Node variable : held) {
    if (!model_.image().is_bound(variable) || kind.hold == Hold::kPrecedencesOnly) continue;
    kept.push_back(at_most(variable, best[variable]));
    if (kind.hold == Hold::kValue) kept.push_back(at_least(variable, best[variable]));
  }
  return kept;
}

std::optional<Decision> Neighbourhoods::some_change(const NodeValues& best) {
  std::vector<Node> freed;
  std::ranges::copy_if(variables(), std::back_inserter(freed), [&](Node each) { return freed_[each]; });
  if (freed.empty()) return std::nullopt;
  const Node variable = freed[below(freed.size())];
  if (!model_.image().is_bound(variable)) return Decision{variable, best[variable], true};
  return below(2) == 0 ? at_most(variable, best[variable] - 1) : at_least(variable, best[variable] + 1);
}

/// The precedence literals: the conditions of the sums that lie wholly among the held variables.
void Neighbourhoods::append_precedences(const NodeValues& best, Decisions& kept) const {
  const Image& image = model_.image();
  const auto is_freed = [&](ViewId view) { return freed_[image.views[view / 2].node]; };
  for (const format::Primitive& record : image.primitives) {
    const Node precedence = image.views[record.condition / 2].node;
    if (record.kind == format::Primitive::Kind::kLinearLessEqual && image.node_sizes[precedence] == 2 &&
        !freed_[precedence] && std::ranges::none_of(image.operands_of(record), is_freed))
      kept.push_back({precedence, best[precedence], false});
  }
}

Value Neighbourhoods::value_of(Node variable, const NodeValues& best) const {
  const Image& image = model_.image();
  if (image.is_bound(variable)) return best[variable];
  return image.values_of(image.variables[model_.declared_as[variable]])[static_cast<size_t>(best[variable])];
}

void Neighbourhoods::free_some(size_t count, const NodeValues& best) {
  const Choice choice = kinds_[current_].choice;
  if (choice == Choice::kPlanned) return free_as_planned(*kinds_[current_].planned);
  if (choice == Choice::kConnected) return free_connected(count);
  std::vector<Node> order = choice == Choice::kAlongTheRoute ? route_in(best) : variables();
  if (choice != Choice::kSegment && choice != Choice::kAlongTheRoute) {
    for (size_t left = order.size(); left > 1; --left) std::swap(order[left - 1], order[below(left)]);
  }
  if (choice == Choice::kCloseInValue)
    std::ranges::stable_sort(order, {}, [&](Node variable) { return value_of(variable, best); });
  // One stretch can only be rearranged; two can trade.
  const size_t stretches = 1 + below(choice == Choice::kAlongTheRoute ? params.lns_route_stretches : 2);
  for (size_t stretch = 0; stretch < stretches; ++stretch) {
    const size_t first = below(order.size());
    for (size_t step = 0; step * stretches < count; ++step)
      freed_[order[(first + step) % order.size()]] = true;
  }
}

void Neighbourhoods::free_as_planned(const RandomNeighbourhood& planned) {
  freed_.assign(freed_.size(), true);
  for (const size_t number : planned.variables) {
    const Node node = model_.image().variable(number).node;
    if (node != kNone && 100 * std::ldexp(static_cast<double>(random_()), -64) < planned.percent_kept)
      freed_[node] = false;
  }
}

/// Grows from random variables through their constraints, the small ones rather than the large.
void Neighbourhoods::free_connected(size_t count) {
  const Image& image = model_.image();
  std::vector<Node> reached;
  for (size_t trials = params.lns_trials_per_variable * count, stuck = 0; count > 0 && trials > 0; --trials) {
    Node next = variables()[below(variables().size())];
    if (!reached.empty() && ++stuck < params.lns_trials_per_variable) {
      const auto constraints = model_.constraints_on[reached[below(reached.size())]];
      if (constraints.empty()) continue;
      const auto scope = std::min(image.scope(constraints[below(constraints.size())]),
                                  image.scope(constraints[below(constraints.size())]),
                                  [](auto a, auto b) { return a.size() < b.size(); });
      next = scope[below(scope.size())];
    }
    if (freed_[next]) continue;
    freed_[next] = true;
    reached.push_back(next);
    stuck = 0;
    count -= model_.declared_as[next] != kNone ? 1 : 0;
  }
}

void Neighbourhoods::record(Outcome outcome, uint64_t work) {
  for (Kind& each : kinds_) {
    each.wins = 1 + (each.wins - 1) * params.lns_memory;
    each.work = 1 + (each.work - 1) * params.lns_memory;
  }
  Kind& kind = kinds_[current_];
  kind.work += static_cast<double>(work);
  if (outcome == Outcome::kImproved) {
    ++kind.wins;
    return;
  }
  // In odds, so that it moves as readily near all as near none.
  const double step = 1 + std::max(1 / std::sqrt(++kind.trials), params.lns_min_size_step);
  const double odds = kind.share / (1 - kind.share) * (outcome == Outcome::kExhausted ? step : 1 / step);
  kind.share = std::clamp(odds / (1 + odds), 1e-4, params.lns_max_size);
}

}  // namespace becc::rt
