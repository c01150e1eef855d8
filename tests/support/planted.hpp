// Seeded instances around a planted solution, too large for brute force and tight enough to need learning.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace becc::test {

struct Planted {
  std::string text;
  std::vector<int64_t> solution;
};

/// Between them the seeds use every primitive, tables and clauses, on enumerated domains and bounds
/// variables.
Planted planted_instance(uint64_t seed, bool has_objective = false);

}  // namespace becc::test
