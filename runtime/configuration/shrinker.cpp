#include "runtime/configuration/shrinker.hpp"

#include <cmath>

namespace becc::rt {

bool Shrinker::shrink(uint64_t max_steps) {
  constexpr size_t kShares = 1000;
  remove_a_product();
  for (uint64_t steps = 0; !uncovered_.empty() && steps < max_steps; ++steps, ++step_) {
    poll(set_.portfolio());
    if (static_cast<double>(set_.draw(kShares)) < params.cover_drift * kShares) {
      drift();
    } else {
      try_to_cover(uncovered_[set_.draw(uncovered_.size())].interaction);
    }
  }
  return uncovered_.empty();
}

Shrinker::Weight Shrinker::weight_of(const Interaction& interaction) const {
  const auto found = weights_.find(interaction.key());
  return found == weights_.end() ? 1 : found->second;
}

/// The one that alone covers the fewest interactions, among as many as there is time to look at.
void Shrinker::remove_a_product() {
  const size_t products = set_.products().size();
  const double each =
      std::pow(static_cast<double>(set_.column_count()), static_cast<double>(set_.strength()));
  const size_t first = set_.draw(products);
  size_t best = products;
  for (size_t tried = 0; tried < products && static_cast<double>(tried) * each < params.cover_removal_effort;
       ++tried) {
    const size_t product = (first + tried) % products;
    const std::span<const uint32_t> choices = set_.products()[product].choices;
    std::vector<Uncovered> own;
    const auto keep = [&](const Interaction& interaction) {
      own.push_back({interaction, 1});
      return best == products || own.size() < uncovered_.size();
    };
    size_t column = 0;
    for (; column < choices.size(); ++column) {
      poll(set_.portfolio());
      if (!set_.coverage().for_each_covered_only_by(product, choices[column], choices.subspan(column + 1),
                                                    keep))
        break;
    }
    if (column < choices.size()) continue;
    best = product;
    uncovered_ = std::move(own);
  }
  weights_.clear();
  set_.remove(best);
}

template <class Visit>
void Shrinker::for_each_lost(size_t product, const Visit& visit) const {
  for (const uint32_t choice : leaving_) {
    const auto was_visited = [&](uint32_t other) {
      return other < choice && std::ranges::binary_search(leaving_, other);
    };
    if (!set_.coverage().for_each_covered_only_by(
            product, choice, set_.products()[product].choices, [&](const Interaction& lost) {
              return std::ranges::any_of(lost.choices(), was_visited) || visit(lost);
            }))
      return;
  }
}

void Shrinker::aim_at(std::span<const uint32_t> choices) {
  is_excluded_.assign(set_.excluded_by(0).size(), 0);
  for (const uint32_t choice : choices)
    std::ranges::transform(is_excluded_, set_.excluded_by(choice), is_excluded_.begin(), std::bit_or());
  excluded_.clear();
  for_each_bit(is_excluded_, [&](uint32_t choice) { excluded_.push_back(choice); });
}

void Shrinker::find_excluded(size_t product) {
  leaving_.clear();
  std::ranges::copy_if(excluded_, std::back_inserter(leaving_),
                       [&](uint32_t choice) { return set_.coverage().has(product, choice); });
}

Shrinker::Weight Shrinker::estimated_gain(size_t product, Weight floor) {
  const std::vector<uint32_t>& choices = set_.products()[product].choices;
  const auto will_have = [&](uint32_t choice) {
    const uint32_t now = choices[set_.column_of(choice)];
    return !test(is_excluded_.data(), choice) && (now == choice || test(is_excluded_.data(), now));
  };
  Weight gain = 0;
  for (const auto& [interaction, weight] : uncovered_)
    gain += std::ranges::all_of(interaction.choices(), will_have) ? weight : 0;
  for_each_lost(product, [&](const Interaction& lost) { return (gain -= weight_of(lost)) >= floor; });
  return gain;
}

void Shrinker::try_to_cover(Interaction target) {
  aim_at(target.choices());
  const size_t products = set_.products().size();
  size_t best = products;
  Weight gain = INT64_MIN;
  for (size_t tried = 0, first = set_.draw(products); tried < products; ++tried) {
    const size_t product = (first + tried) % products;
    find_excluded(product);
    const auto is_tabu = [&](uint32_t choice) {
      return given_at_[product][set_.column_of(choice)] + params.cover_tabu_steps >= step_;
    };
    if (std::ranges::any_of(leaving_, is_tabu)) continue;
    if (const Weight own = estimated_gain(product, gain + 1); own > gain)
      std::tie(best, gain) = std::pair(product, own);
  }
  if (best == products) return;
  if (gain >= 0) gain = try_move(best, target.choices());
  if (gain >= 0) return;
  Weight& weight = std::ranges::find(uncovered_, target.key(), [](const Uncovered& each) {
                     return each.interaction.key();
                   })->weight;
  weights_[target.key()] = weight =
      std::min(weight + 1 - gain / params.cover_weight_divisor, Weight{INT32_MAX});
}

/// What changes for free may cover an interaction twice, and so free another choice.
void Shrinker::drift() {
  const size_t product = set_.draw(set_.products().size());
  const std::array choice{static_cast<uint32_t>(set_.draw(set_.choice_count()))};
  if (set_.coverage().has(product, choice[0])) return;
  aim_at(choice);
  find_excluded(product);
  if (estimated_gain(product, 0) >= 0) try_move(product, choice);
}

Shrinker::Weight Shrinker::try_move(size_t product, std::span<const uint32_t> needed) {
  const std::vector<uint32_t>& before = set_.products()[product].choices;
  std::vector<uint32_t> wished = before;
  std::ranges::rotate(wished, wished.begin() + static_cast<ptrdiff_t>(set_.draw(wished.size())));
  ProductSet::Product after = set_.find(needed, wished).value();
  leaving_.clear();
  std::ranges::set_difference(before, after.choices, std::back_inserter(leaving_));
  const auto is_covered = [&](const Uncovered& each) {
    return std::ranges::all_of(each.interaction.choices(), [&](uint32_t choice) {
      return after.choices[set_.column_of(choice)] == choice;
    });
  };
  Weight gain = 0;
  for (const Uncovered& each : uncovered_) gain += is_covered(each) ? each.weight : 0;
  std::vector<Uncovered> lost;
  for_each_lost(product, [&](const Interaction& each) {
    lost.push_back({each, weight_of(each)});
    return (gain -= lost.back().weight) >= 0;
  });
  if (gain < 0) return gain;
  std::erase_if(uncovered_, is_covered);
  uncovered_.insert(uncovered_.end(), lost.begin(), lost.end());
  for (const uint32_t choice : leaving_) given_at_[product][set_.column_of(choice)] = step_;
  set_.replace(product, std::move(after));
  return gain;
}

}  // namespace becc::rt
