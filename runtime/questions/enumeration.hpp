// Visiting all solutions.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

/// How far the main thread's enumeration is.
struct EnumerationProgress {
  uint64_t solutions = 0;
  uint64_t work = 0;
  bool only_waits = false;  // for the other threads
};

/// A worker that interleaves with it, and finishes the stop condition if it has the answer first.
struct EnumerationCompanion {
  Share share;
  std::function<Progress(uint64_t, const EnumerationProgress&)> advance;
};

/// Threads take parts from a common list. `visit` may be empty, and `projection` null.
Enumeration enumerate_solutions(Portfolio& portfolio, const Decisions& assumptions,
                                const SolutionVisitor& visit, const Projection* projection = nullptr,
                                std::span<const EnumerationCompanion> companions = {});

}  // namespace becc::rt
