#include "runtime/optimization/improver.hpp"

namespace becc::rt {

Improver::Improver(Contest& contest, const Model& model, const SolverOptions& options,
                   std::function<bool()> should_stop, Wants wants)
    : contest_(contest),
      should_stop_(std::move(should_stop)),
      wants_(wants),
      search_(model, options, &model == &contest.model ? &contest.exchange : nullptr, contest.stop) {
  for (const Decisions& premise : contest.premises) search_.add_clause(premise);
  if (contest.strategies.favoured_values) search_.values().favour(&contest.costs);
}

bool Improver::catch_up() {
  if (contest_.incumbent.is_over() || should_stop_()) return false;
  const Goal& goal = contest_.goal;
  const Domains& domains = search_.domains();
  version_ = contest_.incumbent.version();
  const Wide old_ceiling = std::exchange(standing_, contest_.incumbent.standing()).ceiling;
  bool is_open = search_.establish({});
  if (is_open && standing_.ceiling < old_ceiling) {
    const std::optional<Decision> better =
        goal.at_most(domains, standing_.ceiling - (wants_ == Wants::kBetter ? 1 : 0));
    search_.add_clause(better ? Decisions{*better} : Decisions());
    is_open = search_.establish({});
    if (contest_.strategies.guidance) search_.values().follow(standing_.best.get());
  }
  standing_.floor = std::max(standing_.floor, is_open ? goal.least(domains) : Incumbent::kUnbounded);
  contest_.incumbent.raise_floor(standing_.floor);
  return !contest_.incumbent.is_over();
}

Search::End Improver::run(const Decisions& assumptions, const std::function<bool()>& is_spent) {
  const Incumbent& incumbent = contest_.incumbent;
  const Search::End end = search_.run(assumptions, {[] { return false; },
                                                    [&] {
                                                      return is_spent() || incumbent.version() != version_ ||
                                                             incumbent.is_over() || should_stop_();
                                                    }});
  if (end == Search::End::kEnough)
    contest_.incumbent.offer(contest_.goal.least(search_.domains()), search_.domains());
  return end;
}

Search::End Improver::search_briefly(const Decisions& assumptions, uint64_t fails) {
  const uint64_t limit = search_.statistics().fails + fails;
  return run(assumptions, [&] { return search_.statistics().fails >= limit; });
}

/// Only a failure ends it, or a long first descent would never be finished.
Search::End Improver::search_under(const Decisions& assumptions, uint64_t work) {
  const uint64_t limit = search_.work() + work;
  const uint64_t fails = search_.statistics().fails;
  return run(assumptions, [&] { return search_.work() > limit && search_.statistics().fails > fails; });
}

Search::End Improver::probe(Wide score, uint64_t work) {
  Decisions assumptions;
  if (score < standing_.ceiling - 1)
    assumptions.push_back(contest_.goal.at_most(search_.domains(), std::max(score, standing_.floor)).value());
  const Search::End end = search_under(assumptions, work);
  if (end == Search::End::kExhausted)
    search_.add_clause(assumptions.empty() ? Decisions() : Decisions{assumptions[0].opposite()});
  return end;
}

Search::End Improver::explore(const Decisions& wishes, uint64_t fails) {
  for (const Decision& wish : wishes) {
    if (should_stop_()) return Search::End::kStopped;
    search_.try_to_assume(wish);
  }
  return search_briefly(Decisions(search_.assumptions()), fails);
}

}  // namespace becc::rt
