// The reader for the file name in $BECC_FUZZED_FILE, and for small instances the whole compiler.
#include "backend/compile.hpp"
#include "becc/becc.hpp"
#include "frontend/text/error.hpp"
#include "tests/fuzz/common.hpp"

namespace becc::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const auto source = [&] {
    Source one;
    const char* const name = std::getenv("BECC_FUZZED_FILE");
    if (name != nullptr && std::string_view(name).ends_with(".rules"))
      one.files.push_back(
          {"a.csv", Bytes::copy_of("frame,frame_kg,motor,motor_kg\nCity,11.5,none,0\nCargo,22,hub,2\n")});
    one.files.push_back({name != nullptr ? name : "any.txt", Bytes::copy_of(text_of(data, size))});
    return one;
  };
  try {
    constexpr size_t kFew = 12;
    if (read_instance(source()).variables.size() > kFew) return 0;
    const Problem problem = Problem::from_memory(compile(source(), {}));
    Solver solver(problem);
    solver.set_limits({.nodes = 2000});
    const Enumeration visited = solver.enumerate();
    const ValueCounts counts = solver.value_counts();
    if (visited.complete && !problem.projection() && counts.status() != Status::kUnknown)
      check(counts.total().text() == std::to_string(visited.solutions));
  } catch (const InputError&) {
  }
  return 0;
}

}  // namespace becc::fuzz
