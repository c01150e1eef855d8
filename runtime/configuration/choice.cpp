#include "runtime/configuration/choice.hpp"

#include "runtime/questions/solve.hpp"
#include "runtime/search/wishes.hpp"

namespace becc::rt {

bool solve_with_wishes(Portfolio& portfolio, const Decisions& assumptions, const Decisions& wishes) {
  const Status status = solve_alone(portfolio, assumptions, suggest_in_turn(portfolio.leader(), wishes));
  if (status == Status::kUnknown) throw Stopped();
  return status == Status::kSatisfiable;
}

}  // namespace becc::rt
