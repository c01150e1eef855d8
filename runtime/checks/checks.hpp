// The engine's checks of itself. A checked build (-DBECC_CHECKED=ON) has them on; in any build, tests can
// turn them on.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <stdexcept>

#include "becc/becc.hpp"
#include "runtime/file/format.hpp"

namespace becc::rt {

#if defined(BECC_CHECKED)
constexpr bool kIsCheckedBuild = true;
#else
constexpr bool kIsCheckedBuild = false;
#endif

/// A fault of the engine.
struct CheckFailure : std::logic_error {
  explicit CheckFailure(const std::string& message) : std::logic_error("check failed: " + message) {}
};

/// Nothing that the engine derives may cut it off. It applies to the files with that many variables.
struct KnownSolution {
  size_t variable_count;
  /// Variables may be left out, and are then filled in by a search that does not learn.
  std::vector<Assumption> values;
  /// A premise, such as the cost to beat, has ruled it out. Threads share clauses, so that holds for them
  /// all.
  std::atomic<bool> is_excluded = false;
};

/// What has been checked, so that a test can tell that it was something.
struct CheckCounts {
  static constexpr size_t kKinds = static_cast<size_t>(format::Primitive::Kind::kDistinctLists) + 1;

  std::array<std::atomic<uint64_t>, kKinds> explanations_of_primitives{};
  std::atomic<uint64_t> explanations_of_edges = 0;
  std::atomic<uint64_t> explanations_of_clauses = 0;
  std::atomic<uint64_t> clauses_against_the_solution = 0;
  std::atomic<uint64_t> rows_against_the_solution = 0;  // of the linear relaxation, and cuts
};

struct CheckSettings {
  std::shared_ptr<KnownSolution> known_solution = {};
  std::shared_ptr<CheckCounts> counts = std::make_shared<CheckCounts>();
};

/// For the engines that are made from now on. They then throw `CheckFailure`. No other thread may be making
/// one.
void enable_checks(CheckSettings settings = {});

}  // namespace becc::rt
