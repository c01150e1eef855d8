#include "runtime/relaxation/deductions.hpp"

#include <cmath>

namespace becc::rt {

void Deductions::propose(const SparseVector& weights, std::span<const Row* const> rows) {
  // A term's range is up to twice its magnitude, and so is the slack.
  constexpr int kBits = 122;
  const double scale = scale_for(weights, rows, kBits);
  for (const auto [row, weight] : weights) {
    if (scale > 0) accumulator_.add_row(*rows[row], std::llround(weight * scale));
    steps_ += rows[row]->terms.size();
  }
  sum_ = accumulator_.take();
}

void Deductions::forget_undone(const PropagationContext& context) {
  for (; !stack_.empty(); stack_.pop_back()) {
    const uint32_t event = stack_.back().first_event;
    const auto* const inference =
        event < context.domains().event_count() ? context.inference(event) : nullptr;
    if (inference != nullptr && inference->author == this) return;
  }
}

Deductions::Deduction Deductions::deduce(uint32_t first_event) const {
  const auto term_of = [&](const WideInequality::Term& term) {
    const int sign = term.coefficient > 0 ? 1 : -1;
    const auto least_in = [&](const ColumnBox& box) {
      return sign > 0 ? box[term.column].low : -box[term.column].high;
    };
    const Int128 weight = sign * term.coefficient;
    return Term{weight, weight * (least_in(current_) - least_in(root_)), least_in(current_), term.column,
                sign};
  };
  Deduction deduction{first_event, sum_.limit};
  for (const auto& [column, coefficient] : sum_.terms)
    deduction.slack -= coefficient * (coefficient > 0 ? current_[column].low : current_[column].high);
  for (size_t place = 0; place < sum_.terms.size() && deduction.slack >= 0; ++place) {
    const auto& [column, coefficient] = sum_.terms[place];
    const Int128 reach =
        (coefficient > 0 ? coefficient : -coefficient) * (current_[column].high - current_[column].low);
    if (reach > deduction.slack && columns_[column].kind != Column::Kind::kTuple)
      deduction.pruned.push_back(term_of(sum_.terms[place]));
  }
  if (deduction.slack >= 0 && deduction.pruned.empty()) return deduction;
  for (const WideInequality::Term& each : sum_.terms) {
    if (const Term term = term_of(each); term.gain > 0) deduction.causes.push_back(term);
  }
  return deduction;
}

bool Deductions::propagate(PropagationContext& context) {
  context.charge(std::exchange(steps_, 0) + 2 * sum_.terms.size());
  forget_undone(context);
  const Deduction& deduction = stack_.emplace_back(deduce(context.domains().event_count()));
  const auto number = static_cast<int64_t>(stack_.size() - 1);
  conflicts_ += deduction.slack < 0 ? 1 : 0;
  if (deduction.slack < 0) return context.fail({kNone, number});
  for (uint32_t place = 0; const Term& term : deduction.pruned) {
    const int64_t most = term.bound + static_cast<int64_t>(deduction.slack / term.weight);
    if (!columns_[term.column].tighten(context, -term.sign, -most, {place++, number})) return false;
  }
  return true;
}

/// The surplus drops whole causes, the small ones first, and what is left of it weakens the next.
void Deductions::explain(Explanation& why) const {
  const Deduction& deduction = stack_[static_cast<size_t>(why.reason.first)];
  if (!std::exchange(deduction.is_sorted, true)) std::ranges::stable_sort(deduction.causes, {}, &Term::gain);
  Int128 surplus = -deduction.slack - 1;
  uint32_t own = kNone;
  if (why.reason.code != kNone) {
    const Term& term = deduction.pruned[why.reason.code];
    own = term.column;
    surplus += term.weight *
               (columns_[own].kind == Column::Kind::kView ? Int128{1} - why.needed.bound - term.bound : 1);
  }
  for (const Term& cause : deduction.causes) {
    if (cause.column == own) continue;
    if (cause.gain <= surplus) {
      surplus -= cause.gain;
      continue;
    }
    const auto steps = static_cast<int64_t>(surplus < cause.weight ? 0 : surplus / cause.weight);
    surplus -= steps * cause.weight;
    columns_[cause.column].add_cause(why, cause.sign, cause.bound - steps);
  }
}

}  // namespace becc::rt
