// .bcsp files, with the size and checksum repaired so that changes get past them, and then a short solve.
#include <cstring>

#include "becc/becc.hpp"
#include "runtime/file/format.hpp"
#include "tests/fuzz/common.hpp"

namespace becc::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  format::Header header{};
  if (size < sizeof header) return 0;
  std::vector<std::byte> file(size);
  std::memcpy(file.data(), data, size);
  std::memcpy(&header, data, sizeof header);
  header.file_size = size;
  std::memcpy(file.data(), &header, sizeof header);
  header.checksum = format::checksum(file);
  std::memcpy(file.data(), &header, sizeof header);
  try {
    const Problem problem = Problem::from_memory(file);
    check(!problem.describe().empty());
    // The checksum serves as a source of options.
    Solver solver(problem, {.propagation =
                                static_cast<Propagation>(header.checksum % 12 < 6 ? header.checksum % 12 : 0),
                            .var_order = static_cast<VarOrder>(header.checksum / 12 % 6),
                            .learning = static_cast<Learning>(header.checksum / 72 % 3)});
    solver.set_limits({.seconds = 1, .nodes = 200});
    if (problem.sense()) solver.optimize();
    solver.enumerate([&](std::span<const Value> values) {
      for (size_t variable = 0; variable < values.size(); ++variable)
        check(!problem.value_text(variable, values[variable]).empty());
      return true;
    });
    solver.count();
    const ValueCounts counts = solver.value_counts();
    for (size_t variable = 0; variable < problem.variable_count(); ++variable)
      static_cast<void>(counts.of(variable));
    solver.sample(0, [](std::span<const Value> /*values*/) { return false; });
    solver.cheapest({});
    solver.valid_ranges();
    if (problem.has_rules()) solver.rules_against({});
    solver.set_limits({.seconds = 0.01});  // a limit on nodes would rule out the walk
    solver.solve();
  } catch (const Error&) {
  }
  return 0;
}

}  // namespace becc::fuzz
