#include "runtime/questions/model_counter.hpp"

#include "runtime/counting/sampler.hpp"
#include "runtime/counting/value_counts.hpp"
#include "runtime/questions/prices.hpp"
#include "runtime/questions/queries.hpp"

namespace becc::rt {
namespace {

bool includes(const Subproblem& assumed, const Subproblem& fewer) {
  const auto is_assumed = [&](const Assumption& each) {
    return std::ranges::count(assumed.assumptions, each) > 0;
  };
  const auto is_kept = [&](const Restriction& each) {
    return std::ranges::any_of(assumed.restrictions, [&](const Restriction& own) {
      return own.variable == each.variable && own.low >= each.low && own.high <= each.high;
    });
  };
  return std::ranges::all_of(fewer.assumptions, is_assumed) &&
         std::ranges::all_of(fewer.restrictions, is_kept);
}

void read_positions(const Image& image, const Positions& positions, std::vector<Value>& values) {
  for (size_t number = 0; number < values.size(); ++number) {
    const format::Variable& variable = image.variables[number];
    if (variable.node == kNone) continue;
    const int64_t position = positions[variable.node];
    values[number] =
        image.is_bound(variable.node) ? position : image.values_of(variable)[static_cast<size_t>(position)];
  }
}

/// Calls `visit(low, high)` with the values at those positions, ascending.
template <class Visit>
void for_each_range(const Image& image, const format::Variable& variable, format::Interval positions,
                    const Visit& visit) {
  if (image.is_bound(variable.node)) return visit(positions.low, positions.high);
  for (const Value value : image.values_of(variable).subspan(
           static_cast<size_t>(positions.low), static_cast<size_t>(positions.high - positions.low) + 1))
    visit(value, value);
}

}  // namespace

struct ModelCounter::Held {
  Sweep sweep;
  Subproblem traced_under;
  ValueCounter value_counter = {};
};

ModelCounter::ModelCounter(const Model& model, Portfolio& portfolio) : model_(model), portfolio_(portfolio) {}
ModelCounter::~ModelCounter() = default;

bool ModelCounter::has_graph_for(const Subproblem& assumed) {
  const Image& image = model_.image();
  if (!held_ && !image.graph.gates.empty())
    held_.reset(new Held{Sweep(image.graph, image.variable_nodes()), {}});
  return held_ && includes(assumed, held_->traced_under);
}

Tracing::End ModelCounter::obtain_graph(const Subproblem& assumed, uint64_t max_work) {
  if (has_graph_for(assumed)) return Tracing::End::kDone;
  held_.reset();
  const Tracing tracing = trace_solutions(model_, portfolio_, assumed, max_work);
  if (tracing.end == Tracing::End::kDone)
    held_.reset(new Held{Sweep(tracing.graph.sections(), model_.image().variable_nodes()), assumed});
  return tracing.end;
}

Status ModelCounter::require_graph(const Subproblem& assumed) {
  const Tracing::End end = obtain_graph(assumed, UINT64_MAX);
  if (end == Tracing::End::kTooLarge)
    throw Error(Error::Kind::kUsage, "the decision graph needs more than the memory allowed for counting");
  return end == Tracing::End::kDone ? Status::kSatisfiable : Status::kUnknown;
}

std::optional<Translated> ModelCounter::sweep_under(const Subproblem& assumed) {
  std::optional<Translated> translated = translate(model_.image(), assumed);
  if (translated && !held_->sweep.restrict_to(filter_of(model_.image(), *translated))) translated.reset();
  return translated;
}

CountAnswer ModelCounter::count(const Subproblem& assumed) {
  if (portfolio_.options().paper || !has_graph_for(assumed))
    return count_by_search(model_, portfolio_, assumed);
  return {sweep_under(assumed) ? to_natural(held_->sweep.count()) : Natural(), true};
}

ModelCounter::PerValue ModelCounter::value_counts(const Subproblem& assumed) {
  if (require_graph(assumed) == Status::kUnknown) return {Status::kUnknown};
  if (!sweep_under(assumed)) return {Status::kUnsatisfiable};
  Natural total = to_natural(held_->sweep.count());
  return {Status::kSatisfiable, std::move(total), held_->value_counter.run(held_->sweep)};
}

Status ModelCounter::sample(const Subproblem& assumed, uint64_t seed,
                            const Solver::SolutionCallback& on_sample) {
  if (require_graph(assumed) == Status::kUnknown) return Status::kUnknown;
  std::optional<Translated> translated = sweep_under(assumed);
  if (!translated) return Status::kUnsatisfiable;
  held_->sweep.count();
  std::mt19937_64 random(seed);
  Positions positions(model_.image().variable_nodes());
  for (SearchThread::StatisticsScope scope(portfolio_.main_thread()); !scope.should_stop({});) {
    sample_solution(held_->sweep, random, positions);
    read_positions(model_.image(), positions, translated->values);
    if (!on_sample(translated->values)) return Status::kSatisfiable;
  }
  return Status::kUnknown;
}

Optimum ModelCounter::cheapest(const Subproblem& assumed, std::span<const Price> prices) {
  // Where counting is hard, branch and bound has the better chance.

  const PriceList list(model_.image(), prices);
  Optimum optimum =
      has_graph_for(assumed) ? Optimum{Status::kUnsatisfiable} : list.any_solution(portfolio_, assumed);
  const bool is_too_large =
      too_large_under_ && includes(*too_large_under_, assumed) && !has_graph_for(assumed);
  const Tracing::End end =
      is_too_large ? Tracing::End::kTooLarge
                   : obtain_graph(assumed, list.has_priced_bounds_variable() ? UINT64_MAX
                                                                             : params.cheapest_tracing_work);
  if (end == Tracing::End::kTooLarge) {
    too_large_under_ = assumed;
    if (Optimum best = list.minimize_by_search(portfolio_, assumed); best.status != Status::kUnknown)
      optimum = std::move(best);
  } else if (std::optional<Translated> translated =
                 end == Tracing::End::kDone ? sweep_under(assumed) : std::nullopt) {
    Positions positions(model_.image().variable_nodes());
    const Value cost = cheapest_solution(held_->sweep, list.by_node(), positions);
    read_positions(model_.image(), positions, translated->values);
    optimum = {Status::kSatisfiable, std::move(translated->values), cost, cost};
  }
  list.settle_free_variables(assumed, optimum);
  return optimum;
}

RangesAnswer ModelCounter::valid_ranges(const Subproblem& assumed) {
  if (portfolio_.options().paper || !has_graph_for(assumed))
    return valid_domains(model_, portfolio_, assumed);
  if (!sweep_under(assumed)) return {Status::kUnsatisfiable, {}, {}};
  const Image& image = model_.image();
  const CompressedRows<format::Interval> valid = held_->sweep.valid_positions();
  RangesAnswer answer{Status::kSatisfiable, {}, std::vector<bool>(image.variables.size(), true)};
  answer.ranges.reserve(image.variables.size());
  for (const format::Variable& variable : image.variables) {
    std::vector<ValueRange>& ranges = answer.ranges.emplace_back();
    if (variable.node == kNone) continue;
    for (const format::Interval run : valid[variable.node]) {
      for_each_range(image, variable, run, [&](Value low, Value high) { append_range(ranges, low, high); });
    }
  }
  return answer;
}

std::vector<CountedRange> counts_of(const Image& image, const CountTable& table, size_t variable) {
  const format::Variable& record = image.variable(variable);
  std::vector<CountedRange> counts;
  if (record.node == kNone) return counts;
  const auto append = [&](Value low, Value high, Natural each) {
    if (counts.empty() || counts.back().high != low - 1 || counts.back().each != each)
      counts.push_back({low, high, std::move(each)});
    counts.back().high = high;
  };
  const std::span<const format::Interval> declared = image.declared(record);
  auto gap = declared.begin();
  const auto append_zeros_up_to = [&](Value last) {
    for (; gap != declared.end() && gap->low <= last; ++gap) {
      const Value high = std::min(gap->high, last);
      if (counts.empty() || counts.back().high < high)
        append(counts.empty() ? gap->low : std::max(gap->low, counts.back().high + 1), high, {});
      if (gap->high > last) return;
    }
  };
  for (size_t index = table.starts[record.node]; index < table.starts[record.node + 1]; ++index) {
    const CountTable::Run& run = table.runs[index];
    const auto words = std::span(table.words).subspan(run.first_word, run.words);
    for_each_range(image, record, {run.low, run.high}, [&](Value low, Value high) {
      if (low > INT64_MIN) append_zeros_up_to(low - 1);
      append(low, high, {{words.begin(), words.end()}});
    });
  }
  append_zeros_up_to(INT64_MAX);
  return counts;
}

}  // namespace becc::rt
