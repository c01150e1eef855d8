#include "runtime/relaxation/relaxation.hpp"

#include <cmath>

namespace becc::rt {
namespace {

using SimplexStatus = DualSimplex::Status;

DualSimplex::Bounds as_reals(format::Interval bounds) {
  return {static_cast<double>(bounds.low), static_cast<double>(bounds.high)};
}

/// The goal keeps its bounds from the file. At a tighter one the duals would all be zero, and say nothing.
std::vector<DualSimplex::Bounds> first_bounds(const Linearization& program, const Views& views) {
  std::vector<DualSimplex::Bounds> all;
  std::ranges::transform(program.box, std::back_inserter(all), as_reals);
  if (program.goal == kNone) return all;
  const ViewId view = program.columns[program.goal].subject;
  all[program.goal] = as_reals({views[view].min, views.max(view)});
  return all;
}

}  // namespace

Relaxation::Relaxation(Linearization program, const Domains& domains, const Bounds& bounds, WorkMeter& meter,
                       RowCheck check)
    : program_(std::move(program)),
      domains_(domains),
      bounds_(bounds),
      meter_(meter),
      check_(std::move(check)),
      current_(program_.box),
      simplex_(first_bounds(program_, bounds.views()), program_.goal, program_.goal_sign,
               [&meter](uint64_t steps) { meter.charge(params.work_simplex * steps / 2); }),
      pool_(simplex_, meter),
      separator_(program_, bounds, meter),
      deductions_(program_.columns, program_.box, current_),
      solution_(program_.columns.size()),
      start_(meter.work()) {
  std::ranges::move(cardinality_rows(program_), std::back_inserter(program_.rows));
  for (Row& row : std::exchange(program_.rows, {})) {
    if (check_) check_(row, program_.columns);
    pool_.add(std::move(row), false);
  }
}

double Relaxation::goal_limit() const {
  if (program_.goal == kNone) return std::numeric_limits<double>::infinity();
  return static_cast<double>(program_.goal_sign > 0 ? current_[program_.goal].high
                                                    : -current_[program_.goal].low);
}

bool Relaxation::is_tight() const {
  if (program_.goal == kNone || !is_solved()) return false;
  return goal_value() + 1 > static_cast<double>(program_.goal_sign > 0 ? current_[program_.goal].low
                                                                       : -current_[program_.goal].high);
}

bool Relaxation::read_bounds() {
  constexpr double kSlight = 1e-6;
  const double limit = goal_limit();
  bool has_changed = false;
  for (uint32_t column = 0; column < current_.size(); ++column) {
    const format::Interval now = program_.columns[column].bounds_in(domains_, bounds_);
    const format::Interval before = current_[column];
    if (now.low == before.low && now.high == before.high) continue;
    current_[column] = now;
    if (column == program_.goal) continue;
    const DualSimplex::Bounds reals = as_reals(now);
    simplex_.set_bounds(column, reals);
    has_changed |= now.low < before.low || now.high > before.high ||
                   solution_[column] < reals.lower - kSlight || solution_[column] > reals.upper + kSlight;
  }
  if (domains_.level() == 0) program_.box = current_;
  meter_.add(3 * current_.size());
  return has_changed || limit != goal_limit();
}

bool Relaxation::has_time_for(uint64_t spent, double share) const {
  return static_cast<double>(spent) <= share * static_cast<double>(meter_.work() - start_);
}

void Relaxation::solve(uint64_t end, bool adds_all_rows) {
  constexpr double kSurelyPast = 0.02;
  for (bool has_new_rows = true; has_new_rows;) {
    status_ = SimplexStatus::kUnfinished;  // in case it is stopped
    status_ = simplex_.solve(
        {end - std::min(end, meter_.work()), goal_limit() + kSurelyPast + 1e-9 * std::abs(goal_limit())});
    if (status_ != SimplexStatus::kOptimal) break;
    for (uint32_t column = 0; column < solution_.size(); ++column) solution_[column] = simplex_.value(column);
    if (!adds_all_rows && !has_time_for(scanning_work_, params.relaxation_scanning_share)) break;
    const uint64_t before = meter_.work();
    has_new_rows = pool_.activate_violated(solution_);
    if (has_new_rows) pool_.deactivate_old();
    if (!adds_all_rows)
      scanning_work_ += meter_.work() - before + (has_new_rows ? 50 * simplex_.row_count() : 0);
  }
  certificate_ = simplex_.certificate();
  pool_.age(certificate_);
  has_news_ = true;
}

bool Relaxation::add_cuts(bool is_root) {
  for (Row& cut : separator_.separate({solution_, simplex_, pool_.active()}, is_root)) {
    if (check_) check_(cut, program_.columns);
    pool_.add(std::move(cut), true);
  }
  const bool has_new_rows = pool_.activate_violated(solution_);
  if (has_new_rows) {
    pool_.deactivate_old();
    status_ = SimplexStatus::kUnfinished;
    has_news_ = false;  // the rows have new numbers
  }
  return has_new_rows;
}

bool Relaxation::tighten_root() { return is_tightening_ = is_tightening_ && run_round_of_cuts(); }

bool Relaxation::run_round_of_cuts() {
  read_bounds();
  solve(deadline_, true);
  if (!is_solved()) return status_ == SimplexStatus::kUnfinished;
  if (std::isinf(root_value_)) first_root_value_ = goal_value();
  const double gap = goal_limit() + 1 - first_root_value_;
  const bool has_paid = goal_value() - std::exchange(root_value_, goal_value()) > params.cuts_min_gain * gap;
  idle_rounds_ = has_paid ? 0 : idle_rounds_ + 1;
  if (idle_rounds_ <= params.cuts_max_idle_rounds && add_cuts(true)) return true;
  // Without subtour cuts, nothing says that a circuit is one.
  do_cuts_pay_ =
      !program_.circuits.empty() || goal_value() - first_root_value_ > params.cuts_min_total_gain * gap;
  if (!do_cuts_pay_) {
    pool_.forget_cuts();
    status_ = SimplexStatus::kUnfinished;
    has_news_ = false;
  }
  return false;
}

Primitive* Relaxation::prepare() {
  if (is_paused_) return nullptr;
  if (read_bounds() && is_solved()) status_ = SimplexStatus::kUnfinished;
  const uint64_t end =
      std::min(meter_.work(), deadline_) + params.relaxation_node_work * (simplex_.row_count() + 100);
  if (!is_solved() && !is_tightening_ && meter_.work() < end) {
    solve(end, false);
    if (is_solved() && do_cuts_pay_ && has_time_for(cutting_work_, params.cuts_share)) {
      const uint64_t before = meter_.work();
      if (add_cuts(domains_.level() == 0)) solve(end, false);
      cutting_work_ += meter_.work() - before;
    }
  }
  if (!std::exchange(has_news_, false)) return nullptr;
  deductions_.propose(certificate_, pool_.active());
  return &deductions_;
}

}  // namespace becc::rt
