#include "runtime/search/cores.hpp"

#include <algorithm>
#include <utility>

namespace becc::rt {
namespace {

/// All the assumptions, if propagation alone does not refute them.
Decisions core_by_propagation(Engine& engine) {
  if (engine.is_refuted()) return {};
  const Decisions& assumptions = engine.assumptions();
  engine.backtrack(std::min(engine.branch().size(), assumptions.size()));
  while (engine.branch().size() < assumptions.size()) {
    const Decision next = assumptions[engine.branch().size()];
    const bool possible = is_possible(engine.domains(), next);
    engine.open_level(next);
    if (!possible || !engine.propagate()) return engine.analyze_final_conflict();
  }
  return assumptions;
}

}  // namespace

/// In another order, propagation often fails sooner.
Decisions small_core(Engine& engine) {
  Decisions core = core_by_propagation(engine);
  for (size_t before = SIZE_MAX; core.size() > 2 && std::exchange(before, core.size()) > core.size();) {
    std::ranges::reverse(core);
    if (!engine.establish(core)) core = core_by_propagation(engine);
  }
  return core;
}

}  // namespace becc::rt
