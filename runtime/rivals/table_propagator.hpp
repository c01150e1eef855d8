// The base of the propagators that work on whole tables.
#pragma once

#include <utility>

#include "runtime/file/model.hpp"
#include "runtime/tables/spreader.hpp"

namespace becc::rt {

/// The scheduling that Compact-Table and STRbit share: a queue of tables, each of which catches up with all
/// its changed variables and then filters the others. A table's live rows are its factor's domain. Binary
/// tables go through the same code as in AC-BE, so that a comparison is about the others alone.
///
/// `Algorithm` has `bool update(Column&, since)` and `bool filter(Column&, since)`, false on a wipe-out.
template <class Algorithm>
class TablePropagator : public Propagator {
 public:
  bool propagate(WorkMeter& meter) final {
    for (bool consistent = true; consistent;) {
      read_events();
      if (variables_.empty() && tables_.empty()) return true;
      meter.charge_run(params.work_table_step + spreader_.take_work());
      consistent =
          variables_.empty() ? revise(tables_.pop_smallest(domains_)) : spreader_.spread(variables_.pop());
    }
    clear_queues();
    return false;
  }

  void backtracked() override {
    if (next_event_ <= domains_.event_count()) return;
    next_event_ = domains_.event_count();
    clear_queues();
  }

 protected:
  struct Column {
    Arc into_table;
    Arc from_table;
    uint32_t since = kNone;  // the variable's first event that the table has not seen, or kIdle
  };

  TablePropagator(const Model& model, Domains& domains)
      : domains_(domains),
        spreader_(model.network, model.plan.fans, domains),
        variables_(model.image().variable_nodes()),
        tables_(model.image().node_count()) {
    const Network& network = model.network;
    const Node first_table = model.image().variable_nodes();
    const Node end = model.image().node_count();
    columns_ = CompressedRows<Column>(end, [&](const auto& add) {
      for (Node table = first_table; table < end; ++table) {
        for (const Arc& arc : network.arcs_from(table)) add(table, Column{network.reverse(arc), arc});
      }
    });
    columns_on_ = CompressedRows<Column*>(first_table, [&](const auto& add) {
      for (Node table = first_table; table < end; ++table) {
        for (Column& column : columns_[table]) add(column.into_table.source, &column);
      }
    });
    for (Node node = 0; node < end; ++node)
      (node < first_table ? variables_ : tables_).push({node, kNone, kDecided});
  }

  [[nodiscard]] Domains& domains() const { return domains_; }
  [[nodiscard]] Reviser& reviser() { return spreader_.reviser(); }

 private:
  void clear_queues() {
    variables_.clear();
    while (!tables_.empty()) clear_changes(tables_.pop().node);
  }

  void read_events() {
    for (; next_event_ < domains_.event_count(); ++next_event_) {
      const Event& event = domains_.event(next_event_);
      if (event.node >= columns_on_.key_count()) continue;
      variables_.push({event.node, next_event_, event.reason});
      for (Column* const column : columns_on_[event.node]) {
        if (column->into_table.edge == event.reason || column->since != kIdle) continue;
        column->since = next_event_;
        tables_.push({column->into_table.target, next_event_, kDecided});
      }
    }
  }

  void clear_changes(Node table) {
    for (Column& column : columns_[table]) column.since = kIdle;
  }

  bool revise(const NodeQueue::Entry& entry) {
    auto& algorithm = static_cast<Algorithm&>(*this);
    const uint32_t first_event = domains_.event_count();
    const Column* changed = nullptr;
    for (Column& column : columns_[entry.node]) {
      if (column.since == kIdle) continue;
      changed = &column;
      if (!algorithm.update(column, std::exchange(column.since, kIdle))) {
        clear_changes(entry.node);
        return false;
      }
    }
    const bool first_time = entry.since == kNone;
    const uint32_t updates = domains_.event_count() - first_event;
    if (updates == 0 && !first_time) return true;
    // A variable that alone removed rows keeps the supports of all its values.
    const bool alone =
        !first_time && updates == 1 && domains_.event(first_event).reason == changed->into_table.edge;
    for (Column& column : columns_[entry.node]) {
      if (domains_.size(column.from_table.target) == 1 || (alone && &column == changed)) continue;
      if (!algorithm.filter(column, first_time ? kNone : first_event)) return false;
    }
    return true;
  }

  Domains& domains_;
  Spreader spreader_;
  CompressedRows<Column> columns_;      // per table
  CompressedRows<Column*> columns_on_;  // per variable
  uint32_t next_event_ = 0;
  NodeQueue variables_;
  NodeQueue tables_;
};

}  // namespace becc::rt
