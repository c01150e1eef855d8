#include "runtime/configuration/projected.hpp"

#include <map>
#include <set>

#include "runtime/configuration/choice.hpp"
#include "runtime/counting/sampler.hpp"
#include "runtime/questions/counts.hpp"
#include "runtime/questions/solve.hpp"

namespace becc::rt {
namespace {

struct FreeValues {
  std::vector<ValueRange> ranges;
  uint64_t count = 0;

  void add(Value low, Value high) {
    if (low > high) return;
    ranges.push_back({low, high});
    count += static_cast<uint64_t>(high) - static_cast<uint64_t>(low) + 1;
  }

  /// By rejection, and so the same with every standard library.
  [[nodiscard]] Value draw(std::mt19937_64& random) const {
    uint64_t rank = random();
    while (rank < (0 - count) % count) rank = random();
    rank %= count;
    for (const auto [low, high] : ranges) {
      const uint64_t others = static_cast<uint64_t>(high) - static_cast<uint64_t>(low);
      if (rank <= others) return static_cast<Value>(static_cast<uint64_t>(low) + rank);
      rank -= others + 1;
    }
    return ranges.back().high;
  }
};

FreeValues free_values_of(const Image& image, const Subproblem& assumed, size_t variable) {
  const auto extreme = [&](Sense sense) { return extreme_allowed(image, assumed, {variable, sense}); };
  FreeValues values;
  const std::optional<Value> least = extreme(Sense::kMinimize);
  if (!least) return values;
  const Value greatest = extreme(Sense::kMaximize).value();
  std::set<Value> excluded;
  for (const auto& [number, value, equal] : assumed.assumptions) {
    if (number == variable && !equal && *least < value && value < greatest) excluded.insert(value);
  }
  for (auto [low, high] : image.declared(image.variables[variable])) {
    for (auto hole = excluded.lower_bound(low); hole != excluded.end() && *hole <= high; ++hole)
      values.add(std::max(std::exchange(low, *hole + 1), *least), *hole - 1);
    values.add(std::max(low, *least), std::min(high, greatest));
  }
  return values;
}

/// Those without a node.
std::map<size_t, FreeValues> free_among(const Image& image, const Subproblem& assumed,
                                        std::span<const size_t> variables) {
  std::map<size_t, FreeValues> free;
  for (const size_t variable : variables) {
    if (image.variable(variable).node == kNone) free[variable] = free_values_of(image, assumed, variable);
  }
  return free;
}

/// Null if it hides nothing, since the count is then an ordinary one.
const Projection* if_it_hides(const Projection& projection, const Image& image) {
  const auto is_hidden = [&](const format::Variable& each) {
    return each.node != kNone && !projection.contains(each.node);
  };
  return std::ranges::any_of(image.variables, is_hidden) ? &projection : nullptr;
}

}  // namespace

CountAnswer projected_count(Portfolio& portfolio, const Subproblem& assumed,
                            std::span<const size_t> variables) {
  const Image& image = portfolio.model().image();
  const Projection projection(image, variables);
  const CountAnswer answer =
      count_by_search(portfolio.model(), portfolio, assumed, if_it_hides(projection, image));
  Integer total;
  for (size_t word = answer.solutions.words.size(); word-- > 0;)
    (total <<= kWordBits) += answer.solutions.words[word];
  for (const auto& [variable, values] : free_among(image, assumed, variables)) total *= values.count;
  return {to_natural(total), answer.complete};
}

Status projected_samples(Portfolio& portfolio, const Subproblem& assumed, std::span<const size_t> variables,
                         uint64_t seed, const Solver::SolutionCallback& on_sample) {
  const Image& image = portfolio.model().image();
  const Projection projection(image, variables);
  const Tracing tracing = trace_solutions(portfolio.model(), portfolio, assumed, UINT64_MAX, &projection);
  if (tracing.end == Tracing::End::kTooLarge)
    throw Error(Error::Kind::kUsage, "the decision graph needs more than the memory allowed for counting");
  if (tracing.end == Tracing::End::kStopped) return Status::kUnknown;
  Sweep sweep(tracing.graph.sections(), image.variable_nodes());
  const std::optional<Translated> plain = translate(image, assumed);
  if (!plain || !sweep.restrict_to(filter_of(image, *plain))) return Status::kUnsatisfiable;
  sweep.count();
  const std::map<size_t, FreeValues> free = free_among(image, assumed, variables);
  Translated prepared = portfolio.prepare(assumed).value();
  std::mt19937_64 random(seed);
  Positions positions(image.variable_nodes());
  while (true) {
    sample_solution(sweep, random, positions);
    Decisions drawn = prepared.decisions;
    for (const size_t variable : variables) {
      if (const Node node = image.variables[variable].node; node != kNone)
        Choice{node, image.is_bound(node), positions[node]}.append_to(drawn);
    }
    if (solve_alone(portfolio, drawn) != Status::kSatisfiable) return Status::kUnknown;
    read_solution(image, portfolio.leader().domains(), prepared.values);
    for (const auto& [variable, values] : free) prepared.values[variable] = values.draw(random);
    if (!on_sample(prepared.values)) return Status::kSatisfiable;
  }
}

}  // namespace becc::rt
