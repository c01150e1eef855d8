#include "runtime/optimization/objective_search.hpp"

namespace becc::rt {
namespace {

/// Clauses that rest on symmetry breaking would cut off the neighbourhoods of most solutions.
bool may_share(const SharedState& shared, const Model& model, ObjectiveSearch::Wants wants) {
  return &model == &shared.model &&
         (wants == ObjectiveSearch::Wants::kBetter || model.image().symmetry_breakers.empty());
}

}  // namespace

ObjectiveSearch::ObjectiveSearch(SharedState& shared, const Model& model, const SolverOptions& options,
                                 std::function<bool()> should_stop, Wants wants)
    : shared_(shared),
      should_stop_(std::move(should_stop)),
      wants_(wants),
      search_(model, options, may_share(shared, model, wants) ? &shared.exchange : nullptr, shared.stop) {
  if (wants == Wants::kNoWorse) search_.engine().allow_symmetric_solutions();
  for (const Decisions& premise : shared.premises) search_.engine().add_premise(premise);
  if (shared.strategies.favoured_values) search_.brancher().values().favour(&shared.costs);
}

bool ObjectiveSearch::catch_up() {
  is_suspended_ = false;
  if (shared_.incumbent.is_over() || should_stop_()) return false;
  const ObjectiveView& objective_view = shared_.objective_view;
  const Domains& domains = search_.domains();
  version_ = shared_.incumbent.version();
  const Int128 old_upper = std::exchange(bounds_, shared_.incumbent.objective_bounds()).upper;
  bool is_open = search_.engine().establish({});
  if (is_open && bounds_.upper < old_upper) {
    const std::optional<Decision> better =
        objective_view.at_most(domains, bounds_.upper - (wants_ == Wants::kBetter ? 1 : 0));
    search_.engine().add_premise(better ? Decisions{*better} : Decisions());
    is_open = search_.engine().establish({});
    if (shared_.strategies.guidance) search_.brancher().values().follow(bounds_.best.get());
  }
  // Another worker may have proved more than this root shows.
  if (is_open && bounds_.lower > objective_view.least(domains) && bounds_.lower < bounds_.upper) {
    search_.engine().add_consequence({objective_view.at_most(domains, bounds_.lower - 1).value().opposite()});
    is_open = search_.engine().establish({});
  }
  bounds_.lower = std::max(bounds_.lower, is_open ? objective_view.least(domains) : Incumbent::kUnbounded);
  report_lower_bound(bounds_.lower);
  return !shared_.incumbent.is_over();
}

void ObjectiveSearch::report_lower_bound(Int128 lower) {
  Engine& engine = search_.engine();
  if (engine.auditor() != nullptr && !engine.is_refuted()) {
    if (const std::optional<Decision> below = shared_.objective_view.at_most(engine.domains(), lower - 1)) {
      std::vector<Literal> clause;
      append_literals(engine.domains(), below->opposite(), clause);
      engine.auditor()->on_consequence(clause, "a bound on the objective");
    }
  }
  shared_.incumbent.set_lower_bound(lower);
}

Search::End ObjectiveSearch::run(const Decisions& assumptions, const std::function<bool()>& is_spent) {
  const Incumbent& incumbent = shared_.incumbent;
  search_.engine().meter().add(params.work_node);
  const auto should_stop = [&] {
    return is_spent() || incumbent.version() != version_ || incumbent.is_over() || should_stop_();
  };
  const Search::Hooks hooks{[] { return false; }, should_stop, suggest_};
  const Search::End end =
      std::exchange(is_suspended_, false) ? search_.resume(hooks) : search_.run(assumptions, hooks);
  if (end != Search::End::kEnough) return end;
  search_.engine().meter().add(params.work_operand * shared_.model.decidable.size());
  shared_.incumbent.offer(shared_.objective_view.least(search_.domains()), search_.domains());
  return end;
}

Search::End ObjectiveSearch::search_briefly(const Decisions& assumptions, uint64_t fails) {
  const uint64_t limit = search_.statistics().fails + fails;
  return run(assumptions, [&] { return search_.statistics().fails >= limit; });
}

/// Only a failure ends it, or a long first descent would never be finished.
Search::End ObjectiveSearch::search_under(const Decisions& assumptions, uint64_t work) {
  const uint64_t limit = search_.work() + work;
  const uint64_t fails = search_.statistics().fails;
  return run(assumptions, [&] { return search_.work() > limit && search_.statistics().fails > fails; });
}

Search::End ObjectiveSearch::probe(Int128 objective, uint64_t work) {
  Decisions assumptions;
  if (objective < bounds_.upper - 1)
    assumptions.push_back(
        shared_.objective_view.at_most(search_.domains(), std::max(objective, bounds_.lower)).value());
  const Search::End end = search_under(assumptions, work);
  if (end == Search::End::kExhausted)
    search_.engine().add_consequence(assumptions.empty() ? Decisions()
                                                         : Decisions{assumptions[0].opposite()});
  return end;
}

Search::End ObjectiveSearch::probe_from_below(uint64_t work) {
  step_up_ = std::min(step_up_, (bounds_.upper - bounds_.lower) / 2);
  const Search::End end = probe(bounds_.lower + step_up_, work);
  step_up_ = end == Search::End::kExhausted ? 2 * step_up_ + 1 : step_up_ / params.probing_retreat_below;
  return end;
}

Search::End ObjectiveSearch::search_until_restart(uint64_t work) {
  const uint64_t limit = search_.work() + work;
  const uint64_t restarts = search_.statistics().restarts;
  bool is_out_of_work = false;
  const Search::End end = run({}, [&] {
    return search_.statistics().restarts != restarts || (is_out_of_work = search_.work() > limit);
  });
  if (end == Search::End::kExhausted) search_.engine().add_consequence({});
  is_suspended_ = end == Search::End::kStopped && is_out_of_work;
  return end;
}

Search::End ObjectiveSearch::explore(const Decisions& assumptions, uint64_t fails) {
  if (!search_.engine().try_to_assume(assumptions, should_stop_)) return Search::End::kStopped;
  return search_briefly(Decisions(search_.engine().assumptions()), fails);
}

}  // namespace becc::rt
