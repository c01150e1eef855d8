#include "runtime/search/value_order.hpp"

#include <cmath>
#include "runtime/parameters/parameters.hpp"
#include "runtime/state/causes.hpp"

namespace becc::rt {
namespace {

/// How many values of the arc's target support each value of its source.
std::vector<uint32_t> support_counts(const Network& network, const Arc& arc) {
  const Image& image = network.image();
  const format::Matrix& matrix = network.matrix_of(arc.edge);
  std::vector<uint32_t> counts(image.node_sizes[arc.source]);
  if (arc.kind == Arc::Kind::kSeek || arc.kind == Arc::Kind::kWordSeek) {
    image.for_each_pair(matrix, [&](uint32_t /*row*/, uint32_t column) { ++counts[column]; });
    return counts;
  }
  for (uint32_t value = 0; value < counts.size(); ++value) {
    if (arc.kind == Arc::Kind::kSparse) {
      counts[value] = static_cast<uint32_t>(network.partners(arc.edge, arc.source)[value].size());
    } else {
      for (const Word word : std::span(image.dense_row(matrix, value), words_for(matrix.columns)))
        counts[value] += count(word);
    }
  }
  return counts;
}

}  // namespace

ValueOrder::ValueOrder(const Network& network, const Domains& domains, bool lexical, uint64_t seed)
    : network_(network),
      domains_(domains),
      lexical_(lexical),
      noise_(seed == 0 ? 0 : static_cast<float>(params.value_noise)),
      random_(seed),
      smallest_first_(seed == 0),
      phases_(network.image().variable_nodes(), kNoPhase),
      thresholds_(network.image().has_only_tables() ? 0 : phases_.size(), kNoPhase),
      promise_(network.image().variable_nodes()) {}

/// The logarithm of the product of its support counts (Geelen, ECAI 1992), in the file's domains.
std::vector<float> ValueOrder::promise_of(Node variable) {
  std::vector<float> promise(domains_.full_size(variable));
  for (float& score : promise) score = noise_ * std::ldexp(static_cast<float>(random_()), -64);
  for (const Arc& arc : network_.arcs_from(variable)) {
    if (domains_.full_size(arc.target) > kWordBits && network_.reverse(arc).wake_size <= 1 &&
        arc.wake_size <= 1)
      continue;  // as in x != y: all alike
    const std::vector<uint32_t> counts = support_counts(network_, arc);
    for (size_t value = 0; value < counts.size(); ++value)
      promise[value] += std::log(static_cast<float>(counts[value]) + 0.5F);
  }
  return promise;
}

void ValueOrder::save_phases(uint32_t first) {
  if (!saves_phases()) return;
  for (uint32_t index = first; index < domains_.event_count(); ++index) {
    const Node node = domains_.event(index).node;
    if (node >= phases_.size() || domains_.width(node) != 1) continue;
    if (domains_.is_bound(node)) {
      phases_[node & ~1U] = domains_.lower(node & ~1U);
    } else {
      phases_[node] = domains_.first_value(node);
    }
  }
}

void ValueOrder::on_learned(std::span<const Literal> literals) {
  if (thresholds_.empty()) return;
  for (const auto [values, word, node] : literals) {
    if (domains_.is_bound(node)) {
      thresholds_[domains_.variable_of(node)] = node % 2 == 0 ? as_bound(values) : 1 - as_bound(values);
    } else if (word == node) {
      const Word others = full_word(domains_.full_size(node), 0) & ~values;
      const bool is_inner_bound = count(values) > 1 && count(others) > 1 &&
                                  (highest(values) < lowest(others) || highest(others) < lowest(values));
      thresholds_[node] = is_inner_bound ? std::max(lowest(values), lowest(others)) : kNoPhase;
    }
  }
}

Decision ValueOrder::choose(Node variable) {
  if (const std::optional<Decision> learned = split_at_threshold(variable)) return *learned;
  return domains_.is_bound(variable) ? split(variable) : Decision{variable, choose_index(variable), false};
}

/// The side with the value that would have been tried goes first.
std::optional<Decision> ValueOrder::split_at_threshold(Node variable) {
  if (thresholds_.empty() || !saves_phases() || flags_ != nullptr) return std::nullopt;
  const int64_t threshold = thresholds_[variable];
  if (!domains_.is_bound(variable)) {
    if (threshold == kNoPhase || threshold <= domains_.first_value(variable) ||
        threshold > domains_.last_value(variable))
      return std::nullopt;
    return Decision{variable, threshold, choose_index(variable) < threshold, true};
  }
  if (threshold <= domains_.lower(variable) || threshold > domains_.upper(variable)) return std::nullopt;
  const int64_t phase = phase_of_bound(variable);
  return (phase == kNoPhase ? favours_high(variable) : phase >= threshold) ? at_least(variable, threshold)
                                                                           : at_most(variable, threshold - 1);
}

int64_t ValueOrder::phase_of_bound(Node bound) const {
  return guide_ != nullptr && bound < guide_->size() ? (*guide_)[bound] : phases_[bound];
}

bool ValueOrder::favours_high(Node bound) const {
  return costs_ != nullptr && bound < costs_->size() && (*costs_)[bound].slope < 0;
}

Decision ValueOrder::split(Node bound) {
  const int64_t low = domains_.lower(bound);
  const int64_t high = domains_.upper(bound);
  const int64_t phase = phase_of_bound(bound);
  const int64_t middle = low + (high - low) / 2;
  const bool wants_high = favours_high(bound);
  if (strategy_ == BranchingStrategy::Values::kSmallest)
    return wants_high ? at_least(bound, high) : at_most(bound, low);
  if (strategy_ == BranchingStrategy::Values::kLargest) return at_least(bound, middle + 1);
  if (strategy_ == BranchingStrategy::Values::kRandom)
    return random_() % 2 == 0 ? at_most(bound, middle) : at_least(bound, middle + 1);
  if (wants_high && phase == kNoPhase) return at_least(bound, middle + 1);
  if (phase <= low) return at_most(bound, phase == low ? low : middle);
  return at_least(bound, phase <= high ? phase : middle + 1);
}

uint32_t ValueOrder::cheapest_index(Node variable) const {
  const ValueCost& cost = (*costs_)[variable];
  uint32_t best = cost.slope < 0 ? domains_.last_value(variable) : domains_.first_value(variable);
  if (cost.per_index.empty()) return best;
  const auto cost_of = [&](uint32_t index) { return cost.slope * index + cost.per_index[index]; };
  domains_.for_each_value(variable,
                          [&](uint32_t index) { best = cost_of(index) < cost_of(best) ? index : best; });
  return best;
}

uint32_t ValueOrder::choose_index(Node variable) {
  uint32_t best = domains_.first_value(variable);
  if (flags_ != nullptr && variable < flags_->size()) {
    domains_.for_each_value(variable,
                            [&](uint32_t value) { best = (*flags_)[variable][best] ? value : best; });
    if (!(*flags_)[variable][best]) return best;
  }
  if (lexical_) return best;
  const bool has_costs =
      costs_ != nullptr && ((*costs_)[variable].slope != 0 || !(*costs_)[variable].per_index.empty());
  if (strategy_ == BranchingStrategy::Values::kSmallest) return has_costs ? cheapest_index(variable) : best;
  if (strategy_ == BranchingStrategy::Values::kLargest) return domains_.last_value(variable);
  if (strategy_ == BranchingStrategy::Values::kRandom)
    return domains_.nth_value(variable, static_cast<uint32_t>(random_() % domains_.size(variable)));
  if (guide_ != nullptr && domains_.contains(variable, static_cast<uint32_t>((*guide_)[variable])))
    return static_cast<uint32_t>((*guide_)[variable]);
  const auto phase = static_cast<uint32_t>(phases_[variable]);
  if (phases_[variable] != kNoPhase && domains_.contains(variable, phase)) return phase;
  if (has_costs) return cheapest_index(variable);
  if (smallest_first_) return best;
  std::vector<float>& promise = promise_[variable];
  if (promise.empty()) promise = promise_of(variable);
  domains_.for_each_value(variable,
                          [&](uint32_t value) { best = promise[value] > promise[best] ? value : best; });
  return best;
}

}  // namespace becc::rt
