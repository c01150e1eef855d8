// A linear program, solved by COIN-OR's Clp.
#pragma once

#include <limits>
#include <vector>

namespace becc::passes {

class LinearProgram {
 public:
  static constexpr double kInfinite = std::numeric_limits<double>::max();

  struct Duals {
    double min_cost;
    /// Per row: by how much the cost falls for each unit that its limits rise.
    std::vector<double> dual_values;
  };

  int add_column(double low, double high, double cost = 0);
  int add_row(double low, double high);
  /// Entries in the same place add up.
  void add(int row, int column, double coefficient);

  /// By the dual simplex method, so that even where it is cut short the result is a bound, up to rounding.
  [[nodiscard]] Duals minimize(int max_iterations) const;

 private:
  struct Entry {
    int row;
    double coefficient;
  };

  std::vector<std::vector<Entry>> columns_;
  std::vector<double> column_lows_;
  std::vector<double> column_highs_;
  std::vector<double> costs_;
  std::vector<double> row_lows_;
  std::vector<double> row_highs_;
};

}  // namespace becc::passes
