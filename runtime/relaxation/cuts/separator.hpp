// Runs the families of cuts.
#pragma once

#include "runtime/relaxation/cuts/cuts.hpp"
#include "runtime/simplex/dual_simplex.hpp"

namespace becc::rt {

class Separator {
 public:
  struct Optimum {
    Point point;
    DualSimplex& simplex;
    std::span<const Row* const> rows;
  };

  /// The program must still have its rows.
  Separator(const Linearization& program, const Bounds& bounds, WorkMeter& meter)
      : program_(program), bounds_(bounds), meter_(meter), conflicts_(program) {}

  /// Away from the root the tableau rests on bounds that cuts may not use, so only the other families run.
  std::vector<Row> separate(const Optimum& optimum, bool is_root);

 private:
  const Linearization& program_;
  const Bounds& bounds_;
  WorkMeter& meter_;
  ColumnConflicts conflicts_;
  Accumulator sum_;
};

}  // namespace becc::rt
