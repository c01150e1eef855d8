// The linear relaxation, as a propagator of the lowest priority (Perron, Didier and Gay, CP 2023).
#pragma once

#include "runtime/relaxation/cuts/separator.hpp"
#include "runtime/relaxation/deductions.hpp"
#include "runtime/relaxation/row_pool.hpp"

namespace becc::rt {

/// Its cuts rest on the root's domains, so like learned clauses they follow from the problem and the
/// premises.
class Relaxation final : public LastResort {
 public:
  /// Sees each row and cut, if it is set.
  using RowCheck = std::function<void(const Row&, std::span<const Column>)>;

  /// The engine must be at its root.
  Relaxation(Linearization program, const Domains& domains, const Bounds& bounds, WorkMeter& meter,
             RowCheck check);

  Primitive* prepare() override;
  /// From now on it may take that much work, and during search one solve more. Past that it deduces nothing.
  void allow(uint64_t work) { deadline_ = meter_.work() + work; }
  /// At the root: solves, and then adds a round of cuts. Returns false once further rounds are not worth it.
  /// Until then propagation only uses what this has found.
  bool tighten_root();
  /// While it is paused, it deduces nothing.
  void set_paused(bool is_paused) { is_paused_ = is_paused; }

  [[nodiscard]] std::span<const Column> columns() const { return program_.columns; }
  /// These are as of the last propagation.
  [[nodiscard]] const ColumnBox& box() const { return current_; }
  [[nodiscard]] bool is_solved() const { return status_ == DualSimplex::Status::kOptimal; }
  [[nodiscard]] Point solution() const { return solution_; }
  /// The objective, but for a constant.
  [[nodiscard]] double goal_value() const { return simplex_.goal_value(); }
  /// The most that the domains allow it to be.
  [[nodiscard]] double goal_limit() const;

  /// Whether the domains bound the objective no better than it does.
  [[nodiscard]] bool is_tight() const;
  [[nodiscard]] uint32_t goal() const { return program_.goal; }

  [[nodiscard]] uint64_t conflicts() const { return deductions_.conflicts(); }

 private:
  /// Returns whether the last solution may no longer be optimal.
  bool read_bounds();
  void solve(uint64_t end, bool adds_all_rows);
  bool run_round_of_cuts();
  bool add_cuts(bool is_root);
  [[nodiscard]] bool has_time_for(uint64_t spent, double share) const;

  Linearization program_;  // its box is that of the root
  const Domains& domains_;
  const Bounds& bounds_;
  WorkMeter& meter_;
  RowCheck check_;
  ColumnBox current_;
  DualSimplex simplex_;
  RowPool pool_;
  Separator separator_;
  Deductions deductions_;
  DualSimplex::Status status_ = DualSimplex::Status::kUnfinished;
  std::vector<double> solution_;
  SparseVector certificate_;
  bool is_paused_ = false;
  bool has_news_ = false;  // the simplex has run since the last deduction

  bool is_tightening_ = true;
  uint64_t start_;
  uint64_t deadline_ = UINT64_MAX / 2;
  uint64_t scanning_work_ = 0;
  uint64_t cutting_work_ = 0;
  uint32_t idle_rounds_ = 0;
  bool do_cuts_pay_ = false;
  double root_value_ = -std::numeric_limits<double>::infinity();
  double first_root_value_ = 0;
};

}  // namespace becc::rt
