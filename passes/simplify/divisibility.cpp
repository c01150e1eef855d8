// Whether the equations have a solution in integers, whatever the bounds. Search cannot tell that in a wide
// domain: it would try the values one by one. This is elimination by Euclid's algorithm (Knuth, TAOCP
// 2, 4.5.2).
#include <numeric>
#include <set>

#include "frontend/instance/extent.hpp"
#include "frontend/text/stop.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::simplification {
namespace {

/// The terms add up to the total. Each view is an unknown of its own.
struct Equation {
  std::map<ViewId, Value> terms;
  Value total = 0;
};

class Eliminator {
 public:
  explicit Eliminator(std::vector<Equation> equations) : equations_(std::move(equations)) {
    for (size_t number = 0; number < equations_.size(); ++number) {
      for (const auto& term : equations_[number].terms) users_[term.first].insert(number);
    }
  }

  /// Gives up without a word if the numbers or the work grow too large.
  void run() {
    for (; first_ < equations_.size(); ++first_) {
      heed_stop();
      while (!equations_[first_].terms.empty() || equations_[first_].total != 0) {
        if (!reduce_first()) return;
      }
    }
  }

 private:
  /// Changes one unknown so that the first equation keeps only remainders by its coefficient, or vanishes.
  bool reduce_first() {
    Equation step = equations_[first_];
    Value divisor = 0;
    for (const auto& term : step.terms) divisor = std::gcd(divisor, term.second);
    if (divisor == 0 || step.total % divisor != 0) throw Refuted();
    const auto [unknown, pivot] = *std::ranges::min_element(step.terms, {}, [&](const auto& term) {
      return std::pair(std::abs(term.second), users_[term.first].size());
    });
    for (auto& term : step.terms) term.second /= pivot;
    step.total /= pivot;
    if (std::abs(pivot) != divisor) step.terms.erase(unknown);
    return std::ranges::all_of(std::set(users_[unknown]), [&, own = unknown](size_t number) {
      const auto found = equations_[number].terms.find(own);
      return number < first_ || found == equations_[number].terms.end() ||
             subtract(number, found->second, step);
    });
  }

  bool subtract(size_t number, Value factor, const Equation& step) {
    const auto fits_after = [&](Value& own, Value other) {
      const Int128 result = own - Int128{factor} * other;
      own = static_cast<Value>(result);
      return Extent{result, result}.magnitude() < PrimitiveSet::kMaxMagnitude;
    };
    Equation& equation = equations_[number];
    for (const auto& [unknown, coefficient] : step.terms) {
      const auto [term, is_new] = equation.terms.try_emplace(unknown, 0);
      if (is_new) users_[unknown].insert(number);
      if (!fits_after(term->second, coefficient) || ++work_ > params.elimination_effort) return false;
      if (term->second == 0) equation.terms.erase(term);
    }
    return fits_after(equation.total, step.total);
  }

  std::vector<Equation> equations_;
  std::map<ViewId, std::set<size_t>> users_;  // may also list equations that have lost the unknown
  size_t first_ = 0;
  uint64_t work_ = 0;
};

/// Search settles the others soon enough.
bool has_a_wide_term(const LoweredModel& model, const Primitive& row) {
  return std::ranges::any_of(row.operands, [&](ViewId operand) {
    const auto [low, high] = model.bounds(operand);
    return high - low >= params.elimination_min_width;
  });
}

}  // namespace

void check_divisibility(const LoweredModel& model) {
  std::vector<Equation> equations;
  uint64_t terms = 0;
  for (size_t number = 0; number < model.primitives().size() && terms < params.elimination_effort; ++number) {
    const Primitive& row = model.primitives()[number];
    if (!model.starts_an_equation(number) || !has_a_wide_term(model, row)) continue;
    Equation& equation = equations.emplace_back(Equation{{}, row.parameters.back()});
    for (size_t term = 0; const ViewId operand : row.operands) {
      equation.terms[operand & ~1U] = operand % 2 == 0 ? row.parameters[term] : -row.parameters[term];
      ++term;
    }
    terms += row.operands.size();
  }
  Eliminator(std::move(equations)).run();
}

}  // namespace becc::simplification
