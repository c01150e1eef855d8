// Counting, by whichever way gets on faster.
#pragma once

#include "runtime/counting/filter.hpp"
#include "runtime/counting/trace.hpp"
#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

Filter filter_of(const Image& image, const Translated& assumed);

/// Enumeration and counting by components take turns.
CountAnswer count_by_search(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                            const Projection* projection = nullptr);

struct Tracing {
  enum class End { kDone, kStopped, kTooLarge };

  End end;
  GraphRecords graph = {};
};

/// The decision graph under those assumptions. Past `most_work` it counts as too large.
Tracing trace_solutions(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                        uint64_t max_work = UINT64_MAX, const Projection* projection = nullptr);

}  // namespace becc::rt
