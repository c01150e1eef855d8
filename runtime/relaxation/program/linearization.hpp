// The problem as a linear program over integers.
#pragma once

#include "runtime/relaxation/program/columns.hpp"
#include "runtime/relaxation/program/rows.hpp"

namespace becc::rt {

/// Every solution satisfies it. Circuits and resources have too many rows to list, so cuts are made from
/// them.
struct Linearization {
  /// A sum of columns, plus a constant.
  struct Form {
    std::vector<Row::Term> terms;
    int64_t constant = 0;

    [[nodiscard]] double value_at(Point point) const;
    void add_to(Accumulator& sum, Int128 factor) const;
  };
  /// An arc is 1 if the circuit takes it.
  struct Arc {
    uint32_t tail;
    uint32_t head;
    Form form;
  };
  struct Circuit {
    uint32_t vertices;
    std::vector<Arc> arcs;
  };
  struct Task {
    std::array<ViewId, 3> views;  // start, length and height, which may be kNone
    Form start;
    Form energy;  // at most its length times its height
  };
  struct Resource {
    ViewId capacity;  // kNone for 1
    std::vector<Task> tasks;
  };

  std::vector<Column> columns;
  ColumnBox box;
  std::vector<Row> rows;
  /// The objective is this column, times the sign, plus a constant. kNone if there is none.
  uint32_t goal = kNone;
  int goal_sign = 1;
  std::vector<Circuit> circuits;
  std::vector<Resource> resources;
};

}  // namespace becc::rt
