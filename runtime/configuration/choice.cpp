#include "runtime/configuration/choice.hpp"

#include "runtime/questions/solve.hpp"

namespace becc::rt {

bool solve_with_wishes(Portfolio& portfolio, const Decisions& assumptions, const Decisions& wishes) {
  const Search& search = portfolio.leader();
  const uint64_t first_fails = search.statistics().fails;
  uint64_t seen_fails = first_fails;
  size_t next = 0;
  const Status status = solve_alone(portfolio, assumptions, [&]() -> Decision {
    const uint64_t fails = search.statistics().fails;
    if (std::exchange(seen_fails, fails) != fails)
      next = fails - first_fails < params.unseen_values_fails ? 0 : wishes.size();
    while (next < wishes.size()) {
      const Decision& wish = wishes[next++];
      if (is_possible(search.domains(), wish) && is_possible(search.domains(), wish.opposite())) return wish;
    }
    return {kNone, 0, false};
  });
  if (status == Status::kUnknown) throw Stopped();
  return status == Status::kSatisfiable;
}

}  // namespace becc::rt
