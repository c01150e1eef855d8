// What a user can choose about compiling.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <string>

#include "frontend/text/stop.hpp"

namespace becc {

enum class Encoding { kBipartite, kHidden, kDual, kDouble, kTable, kDiagram, kSmartDiagram };

/// What the constraints that are not tables become.
enum class Lowering { kAuto, kTables, kPrimitives };

/// When the pass `order` plans a walk. `kAlways` is wherever the file can hold one.
enum class Walking { kAuto, kNever, kAlways };

/// When the file also holds the source's rules, so that a conflict can name them. `kAuto` is for product
/// lines.
enum class KeptRules { kAuto, kNever, kAlways };

/// The words for either of those two.
constexpr std::array<std::string_view, 3> kWhenNames = {"auto", "never", "always"};

/// The limits on storing the decision graph.
struct Precount {
  double seconds = 60;
  uint64_t bytes = uint64_t{4} << 30;
};

struct CompileOptions {
  /// Keep to the published algorithms.
  bool paper = false;
  Encoding encoding = Encoding::kBipartite;
  uint64_t memory_limit = uint64_t{8} << 30;
  Lowering lowering = Lowering::kAuto;
  /// Whether the passes `relax` and `price` run.
  bool relaxes = true;
  bool shifts_costs = true;
  Walking walking = Walking::kAuto;
  KeptRules rules = KeptRules::kAuto;
  std::optional<Precount> precount = {};
  const std::atomic<bool>* stop = nullptr;
  /// The file will be asked only for one solution, or for one that is optimal by its own objective.
  bool wants_one_solution = false;
  /// With `Encoding::kTable`: constraints are lowered and presolved as by default.
  bool keeps_primitives = false;

  /// The paper and its rivals know only tables.
  [[nodiscard]] bool keeps_tables() const {
    return paper || (encoding != Encoding::kBipartite && !keeps_primitives) || lowering == Lowering::kTables;
  }
  [[nodiscard]] bool drops_solutions() const { return wants_one_solution && !keeps_tables(); }
  /// Refuses the input if `what` would take more than the memory limit.
  void require_memory(double bytes, const std::string& what, uint32_t line = 0) const;
};

}  // namespace becc
