#include "runtime/questions/counts.hpp"

#include "runtime/counting/component_counter.hpp"

namespace becc::rt {
namespace {

/// Gives the counter its turns during an enumeration: a small share of the work, or nearly all while it
/// accounts for solutions faster.
class CounterTurns {
 public:
  CounterTurns(const Model& model, Portfolio& portfolio, Translated assumed)
      : model_(model), portfolio_(portfolio), assumed_(std::move(assumed)), account_(portfolio) {}

  /// Returns whether the enumeration should end.
  bool take(uint64_t solutions) {
    // With few solutions the work is refutation, at which search is better.
    constexpr uint64_t kFewSolutions = 32;
    if (solutions <= kFewSolutions) {
      first_work_ = enumeration_work();
      next_turn_ = first_work_ + set_up_work();
    }
    if (enumeration_work() < next_turn_) return false;
    if (run_a_slice()) return true;
    next_turn_ =
        enumeration_work() + static_cast<uint64_t>(static_cast<double>(last_slice_) / odds(solutions));
    return false;
  }

  /// The first is long enough to reach some solutions.
  bool run_a_slice() try {
    constexpr uint64_t kSlice = 10'000;
    const uint64_t length = counter_ ? kSlice : set_up_work();
    if (!counter_)
      counter_.emplace(model_, portfolio_.options(), assumed_.decisions, filter_of(model_.image(), assumed_),
                       false, portfolio_.stop());
    for (const uint64_t start = counter_->work(); (last_slice_ = counter_->work() - start) < length;) {
      counter_->step();
      if (account_.should_stop(counter_->statistics()) || counter_->is_done()) return true;
    }
    return false;
  } catch (const Stopped&) {
    return true;
  }

  [[nodiscard]] bool is_done() const { return counter_ && counter_->is_done(); }
  [[nodiscard]] Integer count() const { return counter_ ? counter_->count() : 0; }

 private:
  /// Roughly what it takes to start a counter.
  [[nodiscard]] uint64_t set_up_work() const {
    const Image& image = model_.image();
    return 4 * (1000 + image.node_count() + image.literals.size() + image.scope_nodes.size());
  }

  [[nodiscard]] uint64_t enumeration_work() const {
    constexpr uint64_t kWorkPerNode = 4;
    return portfolio_.leader().work() + kWorkPerNode * portfolio_.leader().statistics().nodes;
  }

  /// The counter's work for each unit of the enumeration's.
  [[nodiscard]] double odds(uint64_t solutions) const {
    constexpr unsigned kMargin = 2;
    constexpr double kLong = 64;
    constexpr double kShort = 8;
    const Integer to_beat = Integer(solutions) * counter_->work() * kMargin * portfolio_.options().threads /
                            (enumeration_work() - first_work_ + 1);
    if (counter_->count() > to_beat) return kLong;
    if (counter_->promise() > to_beat) return kShort;
    // Solutions that come so cheaply differ in variables that nothing restricts, which the counter will
    // multiply.
    constexpr uint64_t kWorkPerFreeSolution = 12;
    return enumeration_work() - first_work_ < kWorkPerFreeSolution * solutions ? 1 : 1 / kLong;
  }

  const Model& model_;
  Portfolio& portfolio_;
  Translated assumed_;
  Portfolio::LimitAccount account_;
  std::optional<ComponentCounter> counter_;
  uint64_t first_work_ = 0;
  uint64_t next_turn_ = 0;
  uint64_t last_slice_ = 0;
};

}  // namespace

Filter filter_of(const Image& image, const Translated& assumed) {
  Filter filter(image.variable_nodes());
  for (const Decision& decision : assumed.decisions) filter.apply(decision, image);
  for (const auto [bound, value] : assumed.exclusions) filter.exclude(bound, value);
  return filter;
}

CountAnswer count_by_search(const Model& model, Portfolio& portfolio, const Subproblem& assumed) {
  const std::optional<Translated> prepared = portfolio.prepare(assumed);
  if (!prepared) return {{}, true};
  CounterTurns turns(model, portfolio, translate(model.image(), assumed).value());
  const Portfolio::Interleaved interleaved = [&](std::optional<uint64_t> solutions) {
    return solutions ? turns.take(*solutions) : turns.run_a_slice();
  };
  const Enumeration visited = portfolio.enumerate(
      prepared->decisions, {}, portfolio.options().paper ? Portfolio::Interleaved() : interleaved);
  if (visited.complete) return {to_natural(visited.solutions), true};
  return {to_natural(std::max<Integer>(turns.count(), visited.solutions)), turns.is_done()};
}

Tracing trace_solutions(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                        uint64_t max_work) try {
  const std::optional<Translated> prepared = portfolio.prepare(assumed);
  const Status status = prepared ? portfolio.solve_alone(prepared->decisions) : Status::kUnsatisfiable;
  if (status == Status::kUnknown) return {Tracing::End::kStopped};
  if (status == Status::kUnsatisfiable) return {Tracing::End::kDone, GraphRecords::of_nothing()};
  const Translated plain = translate(model.image(), assumed).value();
  ComponentCounter counter(model, portfolio.options(), plain.decisions, filter_of(model.image(), plain), true,
                           portfolio.stop());
  for (Portfolio::LimitAccount account(portfolio); !counter.is_done(); counter.step()) {
    if (account.should_stop(counter.statistics())) return {Tracing::End::kStopped};
    if (counter.is_out_of_room() || counter.work() > max_work) return {Tracing::End::kTooLarge};
  }
  return {Tracing::End::kDone, std::move(counter).graph()};
} catch (const Stopped&) {
  return {Tracing::End::kStopped};
}

}  // namespace becc::rt
