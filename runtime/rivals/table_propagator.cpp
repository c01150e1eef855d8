#include "runtime/rivals/table_propagator.hpp"

namespace becc::rt {

TablePropagator::TablePropagator(const Model& model, Domains& domains)
    : domains_(domains),
      spreader_(model.network,
                model.image().meta.encoding == format::Encoding::kHidden
                    ? own_fans_.emplace(model.network, Fans::Reach::kBetweenVariables)
                    : model.plan.fans,
                domains),
      variables_(model.image().variable_nodes()),
      tables_(model.image().node_count()) {
  const Network& network = model.network;
  const Node first_table = model.image().variable_nodes();
  const Node end = model.image().node_count();
  columns_ = CompressedRows<Column>(end, [&](const auto& add) {
    for (Node table = first_table; table < end; ++table) {
      for (const Arc& arc : network.arcs_from(table)) {
        require(!network.is_factor(arc.target), "no edge between two tables");
        add(table, Column{network.reverse(arc), arc});
      }
    }
  });
  columns_on_ = CompressedRows<Column*>(first_table, [&](const auto& add) {
    for (Node table = first_table; table < end; ++table) {
      for (Column& column : columns_[table]) add(column.variable(), &column);
    }
  });
  for (Node node = 0; node < end; ++node)
    (node < first_table ? variables_ : tables_).push({node, kNone, kDecided});
}

bool TablePropagator::propagate(WorkMeter& meter) {
  for (bool consistent = true; consistent;) {
    read_events();
    if (variables_.empty() && tables_.empty()) return true;
    meter.charge_run(params.work_table_step + spreader_.take_work() +
                     params.work_scan * std::exchange(reads_, 0));
    if (!variables_.empty()) {
      consistent = spreader_.spread(variables_.pop());
    } else if (const NodeQueue::Entry entry = tables_.pop_smallest(domains_); !revise(entry)) {
      clear_changes(entry.node);
      consistent = false;
    }
  }
  clear_queues();
  return false;
}

void TablePropagator::backtracked() {
  if (next_event_ <= domains_.event_count()) return;
  next_event_ = domains_.event_count();
  clear_queues();
}

void TablePropagator::read_events() {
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

void TablePropagator::clear_queues() {
  variables_.clear();
  while (!tables_.empty()) clear_changes(tables_.pop().node);
}

void TablePropagator::clear_changes(Node table) {
  for (Column& column : columns_[table]) column.since = kIdle;
}

}  // namespace becc::rt
