// An answer, in whichever form it is printed.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "becc/becc.hpp"
#include "runtime/text/decimal.hpp"

namespace becc::cli {

/// How a question ended.
struct Ending {
  Natural found;
  bool complete = false;     // there are no other solutions, or no better ones
  bool is_answered = false;  // it is all that was asked
  bool is_a_count = false;

  static Ending of(const Enumeration& result, bool is_answered, bool is_a_count = false) {
    return {result.solutions > 0 ? Natural{{result.solutions}} : Natural(), result.complete,
            is_answered || result.complete, is_a_count};
  }
  [[nodiscard]] std::string_view status() const {
    return !found.words.empty() ? "SATISFIABLE" : complete ? "UNSATISFIABLE" : "UNKNOWN";
  }
};

/// What is made small or large: the model's objective, a variable, or prices.
struct Aim {
  Sense sense = Sense::kMinimize;
  std::optional<size_t> variable = {};
  bool is_the_models_own = false;
  unsigned places = 0;  // of the cost, after the decimal point

  [[nodiscard]] std::string text_of(Value cost) const { return Decimal{cost, places}.text(); }
};

inline std::string price_of(const DecimalPrices& list, std::span<const Value> values) {
  Decimal total{0, list.places};
  for (const auto [variable, value, amount] : list.prices) {
    if (values[variable] == value && __builtin_add_overflow(total.digits, amount, &total.digits))
      throw Error(Error::Kind::kUsage, "the prices add up to more than 64 bits");
  }
  return total.text();
}

/// One row of a sheet of orders.
struct Order {
  uint32_t line = 0;
  ConflictAnswer conflict = {};
  std::string fault = {};  // if a cell is no value
};

inline std::string_view status_of(const Optimum& optimum) {
  if (optimum.status != Status::kSatisfiable)
    return optimum.status == Status::kUnknown ? "UNKNOWN" : "UNSATISFIABLE";
  return optimum.is_proved() ? "OPTIMUM FOUND" : "SATISFIABLE";
}

/// Calls `visit(low, high, digits)` for each value, or for a long range of values with the same count.
template <class Visit>
void for_each_count(const Problem& problem, const ValueCounts& counts, size_t variable, const Visit& visit) {
  constexpr uint64_t kLongestSpelledOut = 1000;
  for (const auto& [low, high, each] : counts.of(variable)) {
    const std::string digits = each.text();
    if (static_cast<uint64_t>(high) - static_cast<uint64_t>(low) >= kLongestSpelledOut &&
        !problem.is_symbolic(variable)) {
      visit(low, high, digits);
      continue;
    }
    for (Value offset = 0; offset <= high - low; ++offset) visit(low + offset, low + offset, digits);
  }
}

/// Calls `visit(low, high)` for a run of integers, or for each of its symbols.
template <class Visit>
void for_each_run(const Problem& problem, const Restriction& run, const Visit& visit) {
  if (!problem.is_symbolic(run.variable)) return visit(run.low, run.high);
  for (Value code = run.low; code <= run.high; ++code) visit(code, code);
}

/// Each call flushes what it prints, and notes what a forced exit would still have to add.
class Report {
 public:
  Report() = default;
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;
  virtual ~Report() = default;

  /// Only the first status is printed.
  virtual void status(std::string_view word) = 0;
  /// False if the output cannot be written.
  virtual bool solution(std::span<const Value> values) = 0;
  /// Of an optimisation: what is asked, each better solution (false if it cannot be written), and the end.
  virtual void aim(const Aim& aim) = 0;
  virtual bool better(const Optimum& best) = 0;
  virtual void optimum(const Optimum& optimum) = 0;
  virtual void domains(const RangesAnswer& answer) = 0;
  virtual void value_counts(const ValueCounts& counts) = 0;
  virtual void conflict(const ConflictAnswer& answer) = 0;
  virtual void rules(const RulesAnswer& answer) = 0;
  virtual void correction(const ConflictAnswer& answer) = 0;
  virtual void health(const HealthReport& report) = 0;
  virtual void orders(std::span<const Order> orders) = 0;
  /// The status, if it is still due, and the statistics; more of them with `search_seconds`.
  virtual void finish(const Ending& ending, const Statistics& statistics,
                      std::optional<double> search_seconds) = 0;
};

}  // namespace becc::cli
