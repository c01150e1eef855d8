#include "runtime/relaxation/pseudo_costs.hpp"

#include <cmath>

namespace becc::rt {
namespace {

constexpr double kIntegral = 1e-5;

}  // namespace

/// A branch that failed has gained the whole gap, as far as we know.
void PseudoCosts::learn_from_last_branch(uint32_t level, uint64_t fails) {
  const Branch branch = std::exchange(last_, {});
  if (branch.column == kNone ||
      (fails == branch.fails && (level != branch.level + 1 || !relaxation_.is_solved())))
    return;
  const double reached = fails == branch.fails ? relaxation_.goal_value() : relaxation_.goal_limit() + 1;
  const double gain = std::isfinite(reached)
                          ? std::max(reached - branch.goal_before, 0.0) / std::max(branch.distance, 0.05)
                          : 1;
  for (Mean* const mean : {&costs_[branch.column][branch.is_up ? 1 : 0], &overall_[branch.is_up ? 1 : 0]}) {
    mean->total += gain;
    ++mean->count;
  }
}

double PseudoCosts::estimate(uint32_t column, bool is_up) const {
  const Mean& own = costs_[column][is_up ? 1 : 0];
  const Mean& all = overall_[is_up ? 1 : 0];
  const double usual = (all.total + 1e-3) / (all.count + 1);
  return (own.total + params.pseudo_cost_prior * usual) / (own.count + params.pseudo_cost_prior);
}

uint32_t PseudoCosts::best_fractional_column() const {
  std::pair<double, uint32_t> best{0, kNone};
  for (uint32_t column = 0; column < costs_.size(); ++column) {
    const auto [low, high] = relaxation_.box()[column];
    if (low == high) continue;
    const double value = relaxation_.solution()[column];
    const double fraction = value - std::floor(value);
    if (fraction < kIntegral || fraction > 1 - kIntegral || value < static_cast<double>(low) ||
        value > static_cast<double>(high) || column == relaxation_.goal())
      continue;
    // Rounding a wide column seldom settles anything.
    const double score = fraction * estimate(column, false) * (1 - fraction) * estimate(column, true) *
                         (high - low > 1 ? params.pseudo_cost_wide_factor : 1);
    if (score > best.first && relaxation_.columns()[column].at_least(views_, high)) best = {score, column};
  }
  return best.second;
}

Decision PseudoCosts::fix_next_column() {
  for (size_t left = costs_.size(); left > 0;
       --left, next_to_fix_ = (next_to_fix_ + 1) % static_cast<uint32_t>(costs_.size())) {
    const auto [low, high] = relaxation_.box()[next_to_fix_];
    const Column& column = relaxation_.columns()[next_to_fix_];
    const double value = relaxation_.solution()[next_to_fix_];
    if (low == high || next_to_fix_ == relaxation_.goal() || !(std::abs(value) < 0x1p62)) continue;
    const int64_t whole = std::clamp<int64_t>(std::llround(value), low, high);

    if (const std::optional<Decision> decision = column.at_least(views_, std::max(whole, low + 1)))
      return whole > low ? *decision : decision->opposite();
  }
  return {kNone, 0, false};
}

Decision PseudoCosts::choose(uint32_t level, uint64_t fails, WorkMeter& meter) {
  learn_from_last_branch(level, fails);
  if (!relaxation_.is_solved()) return {kNone, 0, false};
  meter.add(3 * costs_.size());
  const uint32_t number = best_fractional_column();
  if (number == kNone) return fix_next_column();
  const Column& column = relaxation_.columns()[number];
  const double value = relaxation_.solution()[number];
  const double fraction = value - std::floor(value);
  const bool is_binary = relaxation_.box()[number].low + 1 == relaxation_.box()[number].high;
  const bool is_up = fraction > (is_binary ? params.pseudo_cost_up_from : 0.5);
  last_ = {number, is_up, is_up ? 1 - fraction : fraction, relaxation_.goal_value(), level, fails};
  const Decision up =
      column
          .at_least(views_, std::clamp(static_cast<int64_t>(std::ceil(value)),
                                       relaxation_.box()[number].low + 1, relaxation_.box()[number].high))
          .value();
  return is_up ? up : up.opposite();
}

}  // namespace becc::rt
