// The dual simplex method, for a linear program in which every column and every row has two finite bounds.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "runtime/simplex/factorization.hpp"

namespace becc::rt {

/// With finite bounds every basis is dual feasible, once each nonbasic variable is at the right one. So there
/// is no first phase, and it starts warm after any change of bounds. Its results are only as good as floating
/// point.
class DualSimplex {
 public:
  enum class Status { kOptimal, kCutOff, kInfeasible, kUnfinished, kUnstable };
  struct Bounds {
    double lower;
    double upper;
  };
  struct Limits {
    uint64_t steps;
    /// Of the goal. It stops once that is sure to be passed.
    double cutoff = std::numeric_limits<double>::infinity();
  };
  static constexpr uint32_t kNoGoal = UINT32_MAX;

  /// Minimises `sign` times the column `goal`. `charge` gets the steps of each iteration, and may throw.
  DualSimplex(std::span<const Bounds> columns, uint32_t goal, double sign,
              std::function<void(uint64_t)> charge);

  void add_row(SparseVector entries, Bounds bounds);
  /// The others keep their order. It starts warm best if the removed ones have no dual value.
  void remove_rows(const std::vector<bool>& is_removed);
  void set_bounds(uint32_t column, Bounds bounds) { variables_[column].bounds = bounds; }
  Status solve(const Limits& limits);

  [[nodiscard]] size_t row_count() const { return rows_.size(); }
  [[nodiscard]] double value(uint32_t column) const { return variables_[column].value; }
  /// A lower bound, unless the status is `kInfeasible`.
  [[nodiscard]] double goal_value() const { return goal_ == kNoGoal ? 0 : sign_ * value(goal_); }
  [[nodiscard]] bool is_basic(uint32_t column) const { return variables_[column].position != kNonbasic; }
  [[nodiscard]] bool is_slack(uint32_t row) const { return is_basic(slack_of(row)); }

  /// Weights of rows, positive for an upper bound and negative for a lower one. Their sum is the inequality
  /// that bounds the goal, or the one that shows infeasibility.
  [[nodiscard]] SparseVector certificate() const;
  /// The weights of the rows whose sum has that basic column, and no other.
  SparseVector tableau_row(uint32_t column);

 private:
  static constexpr uint32_t kNonbasic = UINT32_MAX;

  /// The columns, and then a slack for each row, which is the negation of the row's activity.
  struct Variable {
    Bounds bounds;
    double value = 0;
    double reduced_cost = 0;
    double cost = 0;
    double weight = 1;  // of dual steepest edge pricing
    uint32_t position = kNonbasic;
    bool is_at_upper = false;
  };
  /// A step of the ratio test.
  struct Breakpoint {
    double ratio;
    double slope;  // the magnitude of its entry in the pivot row
    uint32_t variable;
  };

  [[nodiscard]] uint32_t slack_of(uint32_t row) const { return static_cast<uint32_t>(columns_.size()) + row; }
  void add_column_to(std::span<double> dense, uint32_t variable, double factor) const;
  void refactorize();
  void compute_reduced_costs();
  void compute_values();
  [[nodiscard]] uint32_t choose_leaving() const;
  void compute_inverse_row(uint32_t position);
  void compute_pivot_row();
  void list_breakpoints(double direction);
  uint32_t choose_entering(double infeasibility);
  void flip_bounds();
  std::optional<Status> iterate(uint32_t position);
  void pivot(uint32_t position, uint32_t entering, bool leaves_at_upper);

  uint32_t goal_;
  double sign_;
  std::function<void(uint64_t)> charge_;
  std::vector<Variable> variables_;
  std::vector<SparseVector> rows_;  // scaled
  std::vector<double> scales_;
  std::vector<SparseVector> columns_;
  std::vector<uint32_t> basis_;  // the variable in each position
  Factorization factorization_;
  bool is_factorized_ = false;
  double ray_sign_ = 0;  // if `inverse_row_` shows infeasibility
  uint64_t steps_ = 0;   // not yet charged

  std::vector<double> dense_;  // per row
  std::vector<double> dense_inverse_row_;
  SparseVector inverse_row_;
  std::vector<double> dense_pivot_row_;  // per column, and zero between iterations
  SparseVector pivot_row_;               // its nonbasic variables
  SparseVector pivot_column_;
  std::vector<Breakpoint> breakpoints_;
  std::vector<uint32_t> flips_;
};

}  // namespace becc::rt
