#include <Clp_C_Interface.h>
#include <gtest/gtest.h>

#include "runtime/simplex/dual_simplex.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using rt::DualSimplex;
using rt::SparseVector;

SparseVector random_entries(Random& random, int size, int most) {
  SparseVector entries;
  for (const int index : random.sample(size, random.between(1, std::min(size, most))))
    entries.push_back({static_cast<uint32_t>(index),
                       random.percent(50) ? 1.0 : random.between(1, 9) * (random.percent(50) ? 1.0 : -1.0)});
  return entries;
}

/// `basis` has the column in each position.
void expect_an_inverse(const rt::Factorization& factorization, const std::vector<SparseVector>& basis) {
  for (uint32_t position = 0; position < basis.size(); ++position) {
    std::vector<double> column(basis.size());
    for (const auto [row, value] : basis[position]) column[row] = value;
    factorization.solve(column);
    std::vector<double> inverse_row(basis.size());
    inverse_row[position] = 1;
    factorization.solve_transposed(inverse_row);
    for (uint32_t other = 0; other < basis.size(); ++other) {
      double product = 0;
      for (const auto [row, value] : basis[other]) product += inverse_row[row] * value;
      ASSERT_NEAR(column[other], other == position ? 1 : 0, 1e-6);
      ASSERT_NEAR(product, other == position ? 1 : 0, 1e-6);
    }
  }
}

TEST(Simplex, TheFactorizationInvertsItsBasis) {
  rt::Factorization factorization;
  int dependent = 0;
  for (uint64_t seed = 0; seed < seed_count(200); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int size = random.between(1, 14);
    std::vector<bool> is_unit;
    std::vector<SparseVector> basis;
    std::vector<SparseVector> columns;
    for (uint32_t row = 0; std::ssize(basis) < size; ++row) {
      is_unit.push_back(random.percent(25));
      basis.push_back({{row, 1}});
      if (random.percent(80)) columns.push_back(random_entries(random, size, 5));
    }
    std::vector<const SparseVector*> pointers;
    pointers.reserve(columns.size());
    for (const SparseVector& column : columns) pointers.push_back(&column);
    for (size_t number = 0; const uint32_t position : factorization.factorize(pointers, is_unit)) {
      position == rt::Factorization::kDependent ? void(++dependent) : void(basis[position] = columns[number]);
      ++number;
    }
    expect_an_inverse(factorization, basis);

    const SparseVector entering = random_entries(random, size, 5);
    std::vector<double> dense(basis.size());
    for (const auto [row, value] : entering) dense[row] = value;
    factorization.solve(dense);
    SparseVector solved;
    for (uint32_t row = 0; row < dense.size(); ++row) solved.push_back({row, dense[row]});
    const uint32_t position =
        std::ranges::max(solved, {}, [](rt::Nonzero each) { return std::abs(each.value); }).index;
    factorization.update(position, solved);
    basis[position] = entering;
    expect_an_inverse(factorization, basis);
  }
  EXPECT_GT(dependent, 20);
}

struct PlainProgram {
  std::vector<DualSimplex::Bounds> columns;
  std::vector<std::pair<SparseVector, DualSimplex::Bounds>> rows;

  /// The least value of column 0, or nothing if there is no solution.
  [[nodiscard]] std::optional<double> optimum_by_clp() const {
    const std::unique_ptr<Clp_Simplex, decltype(&Clp_deleteModel)> model(Clp_newModel(), Clp_deleteModel);
    Clp_setLogLevel(model.get(), 0);
    std::vector<CoinBigIndex> starts = {0};
    std::vector<int> indices;
    std::vector<double> values;
    std::array<std::vector<double>, 4> bounds;
    for (uint32_t column = 0; column < columns.size(); ++column) {
      for (int number = 0; const auto& row : rows) {
        if (const auto entry = std::ranges::find(row.first, column, &rt::Nonzero::index);
            entry != row.first.end()) {
          indices.push_back(number);
          values.push_back(entry->value);
        }
        ++number;
      }
      starts.push_back(static_cast<CoinBigIndex>(indices.size()));
      bounds[0].push_back(columns[column].lower);
      bounds[1].push_back(columns[column].upper);
    }
    for (const auto& row : rows) {
      bounds[2].push_back(row.second.lower);
      bounds[3].push_back(row.second.upper);
    }
    std::vector<double> costs(columns.size());
    costs[0] = 1;
    Clp_loadProblem(model.get(), static_cast<int>(columns.size()), static_cast<int>(rows.size()),
                    starts.data(), indices.data(), values.data(), bounds[0].data(), bounds[1].data(),
                    costs.data(), bounds[2].data(), bounds[3].data());
    Clp_dual(model.get(), 0);
    return Clp_isProvenOptimal(model.get()) != 0 ? std::optional(Clp_getObjValue(model.get())) : std::nullopt;
  }
};

void change_at_random(Random& random, PlainProgram& program, DualSimplex& simplex) {
  const auto size = static_cast<int>(program.columns.size());
  if (program.rows.size() > 1 && random.percent(20)) {
    std::vector<bool> is_removed(program.rows.size());
    const int row = random.between(1, static_cast<int>(program.rows.size()) - 1);
    is_removed[static_cast<size_t>(row)] = true;
    program.rows.erase(program.rows.begin() + row);
    simplex.remove_rows(is_removed);
  } else if (random.percent(50)) {
    const auto column = static_cast<uint32_t>(random.between(1, size - 1));
    const double lower = random.between(-2, 0);
    simplex.set_bounds(column, program.columns[column] = {lower, lower + random.between(0, 5)});
  } else {
    const double upper = random.between(-1, 4);
    program.rows.push_back({random_entries(random, size, 6), {random.percent(20) ? upper : -10000, upper}});
    simplex.add_row(program.rows.back().first, program.rows.back().second);
  }
}

/// Small integers make most of these degenerate.
TEST(Simplex, AgreesWithClpAfterEveryChange) {
  std::array<int, 2> outcomes = {0, 0};
  for (uint64_t seed = 0; seed < seed_count(25); ++seed) {
    Random random(seed);
    const ScopedParameters settings(seed % 3 == 0 ? "simplex_max_updates=2" : "");
    PlainProgram program{{static_cast<size_t>(random.between(4, 25)), {-1, 3}}, {}};
    program.columns[0] = {-1000, 1000};
    SparseVector cost = {{0, -1}};
    for (uint32_t column = 1; column < program.columns.size(); ++column)
      cost.push_back({column, random.between(-9, 9) + 0.5});
    program.rows.push_back({cost, {0, 0}});
    DualSimplex simplex(program.columns, 0, 1, [](uint64_t) {});
    simplex.add_row(cost, {0, 0});
    for (int step = 0; step < 40; ++step) {
      change_at_random(random, program, simplex);
      const std::optional<double> expected = program.optimum_by_clp();
      ASSERT_EQ(simplex.solve({10'000'000}),
                expected ? DualSimplex::Status::kOptimal : DualSimplex::Status::kInfeasible)
          << seed << " " << step;
      ASSERT_NEAR(simplex.goal_value(), expected.value_or(simplex.goal_value()), 2e-3) << seed << " " << step;
      ++outcomes[expected ? 1 : 0];
    }
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 50);
}

}  // namespace
}  // namespace becc::test
