#include "tests/support/random_instances.hpp"

#include <cmath>
#include <numeric>

#include "tests/support/support.hpp"

namespace becc::test {
namespace {

std::string array_of(int variables, int values) {
  return "<array id='x' size='[" + std::to_string(variables) + "]'>0.." + std::to_string(values - 1) +
         "</array>";
}

std::string scope_of(const std::vector<int>& variables) {
  std::string scope;
  for (const int variable : variables) scope += " x[" + std::to_string(variable) + "]";
  return scope;
}

template <class Cell>
std::string tuples_of(int rows, int arity, const Cell& cell) {
  std::string tuples;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < arity; ++column) tuples += (column == 0 ? "(" : ",") + cell();
    tuples += ")";
  }
  return tuples;
}

/// `density` is the number of rows drawn per possible tuple.
std::string random_table(Random& random, const std::vector<int>& scope, int values, double density,
                         bool supports = true) {
  const auto arity = static_cast<int>(scope.size());
  const int rows = static_cast<int>(std::pow(values, arity) * density) + 1;
  return extension(scope_of(scope),
                   tuples_of(rows, arity, [&] { return std::to_string(random.between(0, values - 1)); }),
                   supports);
}

}  // namespace

std::vector<int> Random::sample(int bound, int count) {
  std::vector<int> numbers(static_cast<size_t>(bound));
  std::iota(numbers.begin(), numbers.end(), 0);
  for (size_t index = 0; index < numbers.size(); ++index)
    std::swap(numbers[index], numbers[index + below(numbers.size() - index)]);
  numbers.resize(static_cast<size_t>(count));
  return numbers;
}

std::string odd_instance(uint64_t seed) {
  Random random(seed);
  const int variables = random.between(2, 6);
  std::string declarations = "<array id='x' size='[" + std::to_string(variables) + "]'>";
  for (int variable = 0; variable < variables; ++variable) {
    declarations += "<domain for='x[" + std::to_string(variable) + "]'>";
    for (const int value : random.sample(5, random.between(variable == 0 ? 1 : 3, 5)))
      declarations += " " + std::to_string(value - 1);
    declarations += "</domain>";
  }
  std::string constraints;
  for (int count = random.between(1, 4); count > 0; --count) {
    const int arity = random.between(1, variables);
    std::vector<int> scope = random.sample(variables, arity);
    if (random.percent(15)) scope.back() = scope.front();
    const bool supports = random.percent(55);
    const int stars = random.percent(50) ? random.between(10, 70) : 0;
    const int rows = supports ? std::min(200, 3 << (2 * arity - 2)) / (stars > 0 ? 3 : 1) + 2
                              : random.between(0, 2 * arity);
    const auto cell = [&] {
      return random.percent(stars) ? std::string("*") : std::to_string(random.between(-1, 3));
    };
    constraints += extension(scope_of(scope), tuples_of(rows, arity, cell), supports);
  }
  return xcsp(declarations + "</array>", constraints);
}

std::string overlapping_instance(uint64_t seed) {
  Random random(seed);
  const int variables = random.between(6, 8);
  const int values = random.between(2, 3);
  std::string constraints;
  for (int count = random.between(3, 7); count > 0; --count) {
    constraints += random_table(random, random.sample(variables, random.between(2, 5)), values,
                                random.between(5, 12) / 10.0);
  }
  return xcsp(array_of(variables, values), constraints);
}

std::string large_table_instance(uint64_t seed) {
  Random random(seed);
  std::string constraints;
  for (int count = 0; count < 4; ++count) {
    constraints +=
        random_table(random, random.sample(6, random.between(3, 5)), 5, random.between(2, 4) / 10.0);
  }
  return xcsp(array_of(6, 5), constraints);
}

std::string wide_domain_instance(uint64_t seed) {
  Random random(seed);
  const int values = random.percent(50) ? random.between(66, 90) : random.between(129, 135);
  const double rows = random.between(600, 800);
  return xcsp(array_of(4, values),
              random_table(random, {0, 1}, values, 2.0 / values) +
                  random_table(random, {0, 1, 2}, values, 2 * rows / std::pow(values, 3), false) +
                  random_table(random, {1, 2, 3}, values, rows / std::pow(values, 3)) +
                  random_table(random, {3, 0}, values, 0.05, false));
}

std::string hard_instance(uint64_t seed) {
  Random random(seed);
  const int values = random.between(2, 4);
  const int variables = 26 - 4 * values;
  const int constraints_wanted = values == 2 ? 58 : 30;
  std::string constraints;
  for (int count = 0; count < constraints_wanted; ++count) {
    constraints += random_table(random, random.sample(variables, 3), values, values == 2 ? 0 : 0.35, false);
  }
  return xcsp(array_of(variables, values), constraints);
}

std::string uniform_instance(uint64_t seed, const TableShape& shape) {
  Random random(seed);
  std::string constraints;
  for (int count = 0; count < shape.tables; ++count)
    constraints +=
        random_table(random, random.sample(shape.variables, shape.arity), shape.values, shape.density);
  return xcsp(array_of(shape.variables, shape.values), constraints);
}

std::string pigeons(int holes, bool fits) {
  const int count = fits ? holes : holes + 1;
  std::string same;
  for (int hole = 0; hole < holes; ++hole)
    same += "(" + std::to_string(hole) + "," + std::to_string(hole) + ")";
  std::string group = "<group>" + extension("%0 %1", same, false);
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < a; ++b)
      group += "<args>p[" + std::to_string(a) + "] p[" + std::to_string(b) + "]</args>";
  }
  return xcsp(
      "<array id='p' size='[" + std::to_string(count) + "]'>0.." + std::to_string(holes - 1) + "</array>",
      group + "</group>");
}

std::string endless_instance() {
  constexpr int kVariables = 600;
  Random random(1);
  std::string clauses;
  for (int clause = 0; clause < kVariables * 9 / 2; ++clause) {
    std::string scope;
    std::string row;
    for (const int variable : random.sample(kVariables, 3)) {
      scope += " x[" + std::to_string(variable) + "]";
      row += (row.empty() ? "(" : ",") + std::to_string(random.below(2));
    }
    clauses += extension(scope, row + ")", false);
  }
  return xcsp(array_of(kVariables, 2), clauses);
}

std::string any_instance(uint64_t seed) {
  if (seed % 40 == 0) return wide_domain_instance(seed);
  if (seed % 20 == 10) return large_table_instance(seed);
  if (seed % 10 == 5) return hard_instance(seed);
  return seed % 2 == 0 ? overlapping_instance(seed) : odd_instance(seed);
}

std::string random_cost_network(Random& random, size_t variables, int values, Sense sense) {
  std::string tables;
  size_t costs = 0;
  const auto cell = [](const std::string& array, size_t index) {
    return array + "[" + std::to_string(index) + "] ";
  };
  const auto cost = [&] { return std::to_string(random.between(0, 30)) + ")"; };
  for (size_t second = 0; second < variables; ++second) {
    for (size_t first = 0; first < second; ++first) {
      std::string rows;
      for (int pair = 0; pair < values * values; ++pair) {
        if (pair == 0 || random.percent(90))
          rows += "(" + std::to_string(pair / values) + "," + std::to_string(pair % values) + "," + cost();
      }
      tables += extension(cell("x", first) + cell("x", second) + cell("c", costs++), rows);
    }
  }
  std::string rows;
  for (int value = 0; value < values; ++value) rows += "(" + std::to_string(value) + "," + cost();
  tables += extension("x[0] " + cell("c", costs++), rows);
  const std::string tag = sense == Sense::kMinimize ? "minimize" : "maximize";
  return with_objective(
      xcsp("<array id='x' size='[" + std::to_string(variables) + "]'>0.." + std::to_string(values - 1) +
               "</array><array id='c' size='[" + std::to_string(costs) + "]'>0..30</array>",
           tables),
      "<" + tag + " type='sum'>c[]</" + tag + ">");
}

}  // namespace becc::test
