// The base of the propagators that work on whole tables.
#pragma once

#include <optional>
#include <utility>

#include "runtime/file/model.hpp"
#include "runtime/tables/spreader.hpp"

namespace becc::rt {

/// A queue of tables, each of which catches up with all its changed variables and then filters the others. A
/// table's live rows are its factor's domain. Binary tables go through the same code as in AC-BE, so that a
/// comparison is about the others alone.
class TablePropagator : public Propagator {
 public:
  bool propagate(WorkMeter& meter) final;
  void backtracked() override;

 protected:
  struct Column {
    Arc into_table;
    Arc from_table;
    uint32_t since = kNone;  // the variable's first event that the table has not seen, or kIdle

    [[nodiscard]] Node variable() const { return from_table.target; }
  };

  TablePropagator(const Model& model, Domains& domains);

  /// False on a wipe-out. The entry's `since` is kNone the first time.
  virtual bool revise(const NodeQueue::Entry& entry) = 0;
  /// A `revise` from the algorithm's `update(column, since)` and `filter(column, since)`.
  template <class Algorithm>
  bool update_and_filter(Algorithm& algorithm, const NodeQueue::Entry& entry);
  /// Marks the columns of the variables that have changed, and queues their tables.
  void read_events();

  [[nodiscard]] Domains& domains() const { return domains_; }
  [[nodiscard]] Reviser& reviser() { return spreader_.reviser(); }
  [[nodiscard]] std::span<Column> columns(Node table) { return columns_[table]; }
  void count_reads(uint64_t reads) { reads_ += reads; }

 private:
  void clear_queues();
  void clear_changes(Node table);

  Domains& domains_;
  std::optional<Fans> own_fans_;  // if the model's reach into the factors
  Spreader spreader_;
  CompressedRows<Column> columns_;      // per table
  CompressedRows<Column*> columns_on_;  // per variable
  uint32_t next_event_ = 0;
  NodeQueue variables_;
  NodeQueue tables_;
  uint64_t reads_ = 0;
};

template <class Algorithm>
bool TablePropagator::update_and_filter(Algorithm& algorithm, const NodeQueue::Entry& entry) {
  const uint32_t first_event = domains_.event_count();
  const Column* changed = nullptr;
  for (Column& column : columns_[entry.node]) {
    if (column.since == kIdle) continue;
    changed = &column;
    if (!algorithm.update(column, std::exchange(column.since, kIdle))) return false;
  }
  const bool first_time = entry.since == kNone;
  const uint32_t updates = domains_.event_count() - first_event;
  if (updates == 0 && !first_time) return true;
  // A variable that alone removed rows keeps the supports of all its values.
  const bool alone =
      !first_time && updates == 1 && domains_.event(first_event).reason == changed->into_table.edge;
  for (Column& column : columns_[entry.node]) {
    if (domains_.size(column.variable()) == 1 || (alone && &column == changed)) continue;
    if (!algorithm.filter(column, first_time ? kNone : first_event)) return false;
  }
  return true;
}

}  // namespace becc::rt
