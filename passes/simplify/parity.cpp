// Gauss-Jordan elimination modulo 2, over the exclusive ors that clauses spell out and over the equations.
// Resolution can take exponential time on these (Urquhart, JACM 1987).
#include <algorithm>
#include <bit>
#include <bitset>

#include "frontend/text/stop.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::simplification {
namespace {

/// An exclusive or of more Booleans takes too many clauses to be written that way.
constexpr size_t kMaxSpelledOut = 6;

/// The sum of the variables is odd, or even.
struct Parity {
  std::vector<VarId> variables;
  bool is_odd;
  uint32_t line;
};

/// The one assignment that a clause over Booleans rules out.
struct Forbidden {
  std::array<VarId, kMaxSpelledOut> variables;  // ascending, then kNone
  uint32_t values;                              // a bit for each
  uint32_t line;
};

std::optional<Forbidden> forbidden_by(const LoweredModel& model, const Clause& clause) {
  if (clause.literals.size() < 2 || clause.literals.size() > kMaxSpelledOut) return std::nullopt;
  Forbidden own{{}, 0, clause.line};
  own.variables.fill(kNone);
  for (size_t place = 0; const auto& [variable, values] : clause.literals) {
    if (!model.is_boolean(variable) || values.contains(0) == values.contains(1) ||
        (place > 0 && variable <= own.variables[place - 1]))
      return std::nullopt;
    own.values |= values.contains(0) ? 1U << place : 0;
    own.variables[place++] = variable;
  }
  return own;
}

void append_exclusive_ors(const LoweredModel& model, std::vector<Parity>& parities) {
  std::vector<Forbidden> all;
  for (const Clause& clause : model.clauses()) {
    if (const std::optional<Forbidden> own = forbidden_by(model, clause)) all.push_back(*own);
  }
  heed_stop();
  std::ranges::sort(all, {}, &Forbidden::variables);
  for (auto next = all.begin(); next != all.end();) {
    const Forbidden& first = *next;
    std::array<std::bitset<1U << kMaxSpelledOut>, 2> by_parity;
    for (; next != all.end() && next->variables == first.variables; ++next)
      by_parity[std::popcount(next->values) % 2 == 0 ? 0 : 1].set(next->values);
    const std::span scope(first.variables.begin(), std::ranges::find(first.variables, kNone));
    for (const size_t ruled_out : {0U, 1U}) {
      if (2 * by_parity[ruled_out].count() == size_t{1} << scope.size())
        parities.push_back({{scope.begin(), scope.end()}, ruled_out == 0, first.line});
    }
  }
}

std::optional<Parity> parity_of_equation(const LoweredModel& model, const Primitive& row) {
  Parity parity{{}, row.parameters.back() % 2 != 0, row.line};
  for (size_t term = 0; const ViewId operand : row.operands) {
    if (row.parameters[term++] % 2 == 0) continue;
    const ViewDefinition& view = model.view(operand);
    if (view.kind != ViewDefinition::Kind::kShifted) return std::nullopt;
    if (view.variable != kNone) parity.variables.push_back(view.variable);
    parity.is_odd ^= view.argument % 2 != 0;
  }
  return parity;
}

/// A row for each parity, and a column for each variable. Column 0 is the right side.
class ParityMatrix {
 public:
  explicit ParityMatrix(std::span<const Parity> parities) {
    for (const Parity& parity : parities) std::ranges::copy(parity.variables, std::back_inserter(variables_));
    std::ranges::sort(variables_);
    variables_.erase(std::unique(variables_.begin(), variables_.end()), variables_.end());
    const size_t words = variables_.size() / kBits + 1;
    if (parities.size() * std::max(words, parities.size()) > params.parity_effort) return;
    for (const Parity& parity : parities) {
      Row& row = rows_.emplace_back(words);
      row[0] = parity.is_odd ? 1 : 0;
      for (const VarId variable : parity.variables) {
        const auto column =
            static_cast<size_t>(std::ranges::upper_bound(variables_, variable) - variables_.begin());
        row[column / kBits] ^= uint64_t{1} << column % kBits;
      }
    }
  }

  /// The last columns go first, since auxiliary variables come last.
  void eliminate() {
    uint64_t work = 0;
    for (auto pivot = rows_.begin(); pivot != rows_.end() && work < params.parity_effort; ++pivot) {
      heed_stop();
      size_t word = pivot->size() - 1;
      while (word > 0 && (*pivot)[word] == 0) --word;
      const uint64_t leading = std::bit_floor((*pivot)[word]);
      if (word == 0 && leading <= 1) continue;
      for (Row& row : rows_) {
        if (&row == &*pivot || (row[word] & leading) == 0) continue;
        for (size_t index = 0; index <= word; ++index) row[index] ^= (*pivot)[index];
        work += word + 1;
      }
    }
  }

  /// The rows with at most two variables. `parities` are those it was built from.
  [[nodiscard]] std::vector<Parity> short_rows(std::span<const Parity> parities) const {
    std::vector<Parity> found;
    for (size_t number = 0; const Row& row : rows_) {
      Parity parity{{}, row[0] % 2 == 1, parities[number++].line};
      for (size_t word = 0; word < row.size() && parity.variables.size() <= 2; ++word) {
        for (uint64_t bits = word == 0 ? row[0] & ~uint64_t{1} : row[word]; bits != 0; bits &= bits - 1)
          parity.variables.push_back(
              variables_[word * kBits + static_cast<size_t>(std::countr_zero(bits)) - 1]);
      }
      if (parity.variables.size() <= 2) found.push_back(std::move(parity));
    }
    return found;
  }

 private:
  using Row = std::vector<uint64_t>;
  static constexpr size_t kBits = 64;

  std::vector<VarId> variables_;
  std::vector<Row> rows_;  // none if there would be too many
};

void add_as_clauses(LoweredModel& model, const Parity& parity) {
  for (uint32_t values = 0; values < 1U << parity.variables.size(); ++values) {
    if ((std::popcount(values) % 2 == 1) == parity.is_odd) continue;
    Clause clause{{}, parity.line};
    for (size_t place = 0; const VarId variable : parity.variables) {
      const Value other = (values >> place++) % 2 == 0 ? 1 : 0;
      clause.literals.push_back({variable, ValueSet::range(other, other)});
    }
    model.add_clause(std::move(clause));
  }
}

}  // namespace

void eliminate_parities(LoweredModel& model) {
  std::vector<Parity> parities;
  append_exclusive_ors(model, parities);
  for (size_t number = 0; number < model.primitives().size(); ++number) {
    if (!model.starts_an_equation(number)) continue;
    if (auto parity = parity_of_equation(model, model.primitives()[number]))
      parities.push_back(std::move(*parity));
  }
  // Equivalences alone are found more cheaply.
  if (std::ranges::none_of(parities, [](const Parity& parity) { return parity.variables.size() > 2; }))
    return;
  ParityMatrix matrix(parities);
  matrix.eliminate();
  for (const Parity& parity : matrix.short_rows(parities)) {
    if (std::ranges::all_of(parity.variables, [&](VarId variable) { return model.is_boolean(variable); }))
      add_as_clauses(model, parity);
  }
}

}  // namespace becc::simplification
