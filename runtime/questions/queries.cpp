#include "runtime/questions/queries.hpp"

#include "runtime/parameters/parameters.hpp"
#include "runtime/questions/solve.hpp"
#include "runtime/questions/valid_ranges.hpp"

namespace becc::rt {
namespace {

using Flags = std::vector<std::vector<bool>>;  // per original node and value

Flags flags_of(const Image& image, const Domains& domains) {
  Flags flags;
  for (Node node = 0; node < image.meta.originals; ++node) {
    flags.emplace_back(domains.full_size(node));
    domains.for_each_value(node, [&](uint32_t value) { flags[node][value] = true; });
  }
  return flags;
}

/// Of a bounds variable it takes the bounds from `domains`.
RangesAnswer answer_with(Status status, const Image& image, const Flags& flags, const Domains& domains) {
  RangesAnswer answer{status, {}, std::vector<bool>(image.variables.size(), status == Status::kSatisfiable)};
  answer.ranges.reserve(image.variables.size());
  for (const format::Variable& variable : image.variables) {
    std::vector<ValueRange>& ranges = answer.ranges.emplace_back();
    if (image.is_bound(variable.node)) {
      for (const auto [low, high] : image.declared(variable)) {
        const ValueRange part{std::max(low, domains.lower(variable.node)),
                              std::min(high, domains.upper(variable.node))};
        if (part.low <= part.high) ranges.push_back(part);
      }
    }
    for (size_t index = 0; variable.node < flags.size() && index < flags[variable.node].size(); ++index) {
      if (!flags[variable.node][index]) continue;
      const Value value = image.values_of(variable)[index];
      append_range(ranges, value, value);
    }
  }
  return answer;
}

Status status_under(Portfolio& portfolio, const Subproblem& assumed) {
  const std::optional<Translated> translated = portfolio.prepare(assumed);
  return translated ? solve_alone(portfolio, translated->decisions) : Status::kUnsatisfiable;
}

/// Decides the values that no solution has had yet before all else, as backbone solvers do. After some
/// failures it leaves the order to search.
class UnseenValues {
 public:
  UnseenValues(Search& search, const Flags& possible, const Flags& valid) : search_(search), valid_(valid) {
    for (Node node = 0; node < possible.size(); ++node) {
      nodes_.push_back(node);
      unsettled_.push_back(static_cast<size_t>(std::ranges::count(possible[node], true)));
    }
  }

  void settle(Node node) { --unsettled_[node]; }
  void start_query() {
    std::erase_if(nodes_, [&](Node node) { return unsettled_[node] == 0; });
    first_fails_ = seen_fails_ = search_.statistics().fails;
    next_ = 0;
  }
  Decision suggest() {
    const uint64_t fails = search_.statistics().fails;
    if (std::exchange(seen_fails_, fails) != fails)
      next_ = fails - first_fails_ < params.unseen_values_fails ? 0 : nodes_.size();
    while (next_ < nodes_.size()) {
      const Node node = nodes_[next_++];
      if (search_.domains().size(node) == 1) continue;
      if (const Decision decision = search_.brancher().values().choose(node); !valid_[node][decision.index()])
        return decision;
    }
    return {kNone, 0, false};
  }

 private:
  Search& search_;
  const Flags& valid_;
  std::vector<Node> nodes_;
  std::vector<size_t> unsettled_;  // values, per node
  uint64_t first_fails_ = 0;
  uint64_t seen_fails_ = 0;
  size_t next_ = 0;
};

/// Seeks a solution for each value that no earlier solution had. Search prefers such values, so that one
/// solution settles many.
Status find_valid_values(Portfolio& portfolio, Decisions& decisions, Flags& valid,
                         const std::function<void()>& on_solution) {
  Search& search = portfolio.leader();
  const Flags possible = valid;
  for (std::vector<bool>& values : valid) values.assign(values.size(), false);
  search.brancher().values().prefer_unflagged(&valid);
  const std::unique_ptr<ValueOrder, void (*)(ValueOrder*)> reset(
      &search.brancher().values(), [](ValueOrder* order) { order->prefer_unflagged(nullptr); });
  UnseenValues unseen(search, possible, valid);
  const auto query = [&] {
    unseen.start_query();
    const Status status = solve_alone(portfolio, decisions, [&] { return unseen.suggest(); });
    if (status != Status::kSatisfiable) return status;
    for (Node node = 0; node < valid.size(); ++node) {
      auto flag = valid[node][search.domains().first_value(node)];
      if (!flag) unseen.settle(node);
      flag = true;
    }
    on_solution();
    return status;
  };
  if (const Status status = query(); status != Status::kSatisfiable) return status;
  for (Node node = 0; node < valid.size(); ++node) {
    for (uint32_t value = 0; value < valid[node].size(); ++value) {
      if (!possible[node][value] || valid[node][value]) continue;
      decisions.push_back({node, value, false});
      const Status status = query();
      if (status == Status::kUnknown) return status;
      // A value without a solution stays excluded, which spares later queries the same work.
      decisions.back().negated = true;
      status == Status::kSatisfiable ? decisions.pop_back() : unseen.settle(node);
    }
  }
  return Status::kSatisfiable;
}

}  // namespace

RangesAnswer propagated_domains(const Model& model, Portfolio& portfolio, const Subproblem& assumed) {
  portfolio.start_limits();
  const std::optional<Translated> translated = portfolio.prepare(assumed);
  try {
    if (!translated || !portfolio.leader().engine().establish(translated->decisions))
      return {Status::kUnsatisfiable, {}, {}};
  } catch (const Stopped&) {
    // The domains so far still hold every valid value. An interruption that came later is left for a search.
    portfolio.stop().cancel_interrupt();
  }
  const Domains& domains = portfolio.leader().domains();
  return answer_with(Status::kUnknown, model.image(), flags_of(model.image(), domains), domains);
}

RangesAnswer valid_domains(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                           const std::function<void(const Domains&)>& on_solution) {
  const Image& image = model.image();
  std::optional<Translated> translated = portfolio.prepare(assumed);
  Search& search = portfolio.leader();
  if (!translated || !search.engine().establish(translated->decisions))
    return {Status::kUnsatisfiable, {}, {}};
  Flags valid = flags_of(image, search.domains());
  ValidRanges ranges(model, portfolio, *translated);
  const auto record = [&] {
    ranges.record();
    if (on_solution) on_solution(search.domains());
  };
  if (const Status status = find_valid_values(portfolio, translated->decisions, valid, record);
      status != Status::kSatisfiable)
    return {status, {}, {}};
  if (!image.bounds_variables.empty()) search.engine().establish(translated->decisions);
  RangesAnswer answer = answer_with(Status::kSatisfiable, image, valid, search.domains());
  for (size_t number = 0; number < image.variables.size(); ++number) {
    const Node node = image.variables[number].node;
    std::vector<ValueRange>& own = answer.ranges[number];
    if (!image.is_bound(node) || own.empty()) continue;
    if (!ranges.complete(node, {own.front().low, own.back().high})) return {};
    own = ranges.ranges_of(node);
    answer.exact[number] = ranges.is_exact(node);
  }
  return answer;
}

/// Drops each assumption in turn if the rest are still impossible; the last first, since the levels of the
/// earlier ones then stay propagated.
ConflictAnswer minimal_conflict(Portfolio& portfolio, const Subproblem& assumed) {
  if (const Status status = status_under(portfolio, assumed); status != Status::kUnsatisfiable)
    return {status, {}};
  Subproblem conflict = assumed;
  for (size_t index = conflict.assumptions.size(); index-- > 0;) {
    Subproblem rest = conflict;
    rest.assumptions.erase(rest.assumptions.begin() + static_cast<ptrdiff_t>(index));
    const Status status = status_under(portfolio, rest);
    if (status == Status::kUnknown) return {};
    if (status == Status::kUnsatisfiable) conflict = std::move(rest);
  }
  return {Status::kUnsatisfiable, conflict.assumptions};
}

}  // namespace becc::rt
