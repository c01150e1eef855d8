#include "frontend/flatzinc/unbounded/small_solutions.hpp"

#include <numeric>

#include "frontend/text/stop.hpp"

namespace becc::flatzinc {
namespace {

Int128 saturating_product(Int128 a, Int128 b) { return (Extent{a, a} * Extent{b, b}).high; }
Int128 saturating_sum(Int128 a, Int128 b) { return std::min(a + b, Extent::kInfinite); }

/// The rows that a relation gives over its open variables, which are those with an infinite side.
struct Rows {
  /// Rows such as x - y make a totally unimodular matrix. Each other row multiplies the bound on its
  /// subdeterminants by the sum of its coefficients.
  Int128 factor = 1;
  Int128 constant = 0;
  size_t hidden_variables = 0;
};

constexpr Rows kNotLinear{Extent::kInfinite};

Rows rows_of_sum(const Relation& sum, std::span<const Extent> variables) {
  const auto finite = [](Int128 end) { return is_finite({end, end}) ? Extent{end, end}.magnitude() : 0; };
  Int128 constant = std::max(finite(sum.sum.low), finite(sum.sum.high));
  std::vector<Value> open;
  for (size_t index = 0; index < sum.atoms.size(); ++index) {
    const Extent own = range_of(sum.atoms[index], variables);
    if (is_finite(own)) {
      constant =
          saturating_sum(constant, saturating_product(own.magnitude(), std::abs(sum.coefficients[index])));
    } else if (sum.coefficients[index] != 0) {
      open.push_back(sum.coefficients[index]);
    }
  }
  if (open.size() < 2 || (open.size() == 2 && open[0] == -open[1])) return {1, constant};
  Value divisor = 0;
  Int128 norm = 0;
  for (const Value coefficient : open) {
    divisor = std::gcd(divisor, coefficient);
    norm += std::abs(coefficient);
  }
  return {norm / divisor, constant};
}

Rows rows_of(const Relation& relation, std::span<const Extent> variables) {
  using enum Relation::Kind;
  if (relation.kind == kLinear) return rows_of_sum(relation, variables);
  const auto size = [&](size_t index) { return range_of(relation.atoms[index], variables).magnitude(); };
  const auto is_open = [&](size_t index) { return size(index) == Extent::kInfinite; };
  Int128 largest = 0;
  Int128 total = relation.sum.magnitude();
  for (size_t index = 0; index < relation.atoms.size(); ++index) {
    if (is_open(index)) continue;
    largest = std::max(largest, size(index));
    total = saturating_sum(total, size(index));
  }
  switch (relation.kind) {
    case kProduct: {
      const Int128 factor = std::min(size(1), size(2));
      const bool has_open_factor = is_open(1) || is_open(2);
      return {saturating_sum(factor, 1), has_open_factor ? largest : saturating_product(size(1), size(2))};
    }
    case kQuotient:
    case kRemainder:
      // Against a bounded dividend, only the small divisors differ.
      if (!is_open(1)) return {1, largest};
      return {saturating_sum(size(2), 1), saturating_product(largest + 1, size(2)), 1};
    case kAbsolute: return {2, largest};
    case kMaximum:
    case kMinimum:
    case kElement: return {1, largest};
    case kComparison: return {1, total};
    default: return kNotLinear;
  }
}

/// The open variables that relations link, and their rows.
struct Component {
  size_t variables = 0;
  std::vector<Int128> factors;
  Int128 constant = 0;

  /// A square submatrix has no more rows than there are variables.
  [[nodiscard]] Int128 radius() {
    std::ranges::sort(factors, std::greater<>());
    factors.resize(std::min(factors.size(), variables));
    // Strict inequalities add 1 to a constant.
    return std::accumulate(factors.begin(), factors.end(),
                           saturating_product(Int128{variables}, constant + 2), saturating_product);
  }
};

}  // namespace

std::vector<Int128> small_solution_radii(std::span<const Relation> relations,
                                         std::span<const Extent> variables, Int128 min_constant) {
  std::vector<size_t> parents(variables.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](size_t variable) {
    while (parents[variable] != variable) variable = parents[variable] = parents[parents[variable]];
    return variable;
  };
  const auto is_open = [&](Atom atom) { return !is_finite(range_of(atom, variables)); };
  for (const Relation& relation : relations) {
    const auto first = std::ranges::find_if(relation.atoms, is_open);
    for (const Atom atom : relation.atoms) {
      if (is_open(atom)) parents[root_of(atom.number())] = root_of(first->number());
    }
  }
  std::vector<Component> components(variables.size(), {.constant = min_constant});
  for (size_t variable = 0; variable < variables.size(); ++variable)
    ++components[root_of(variable)].variables;
  for (const Relation& relation : relations) {
    heed_stop();
    const auto first = std::ranges::find_if(relation.atoms, is_open);
    if (first == relation.atoms.end()) continue;
    const Rows rows = rows_of(relation, variables);
    Component& component = components[root_of(first->number())];
    component.variables += rows.hidden_variables;
    component.constant = std::max(component.constant, rows.constant);
    if (rows.factor > 1) component.factors.push_back(rows.factor);
  }
  std::vector<Int128> radii(variables.size());
  for (size_t variable = 0; variable < variables.size(); ++variable) {
    if (root_of(variable) == variable) radii[variable] = components[variable].radius();
  }
  for (size_t variable = 0; variable < variables.size(); ++variable)
    radii[variable] = radii[root_of(variable)];
  return radii;
}

}  // namespace becc::flatzinc
