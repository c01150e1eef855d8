// Dispatching: a first schedule by a priority rule, without propagation.
#pragma once

#include "runtime/file/model.hpp"
#include "runtime/state/bounds.hpp"
#include "runtime/state/decision.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// Whether the model has a cumulative or a disjunctive resource.
bool has_resources(const Image& image);

/// The parallel schedule generation scheme (Kolisch, EJOR 1996), or the serial one where a resource has many
/// tasks. Each task starts as early as the unconditional precedences and the resources allow. The least
/// latest start goes first, which on a job shop is the rule of most work remaining. Without resources, all
/// variables of precedences are its tasks.
///
/// Returns decisions that fix the starts, or none if a task misses its window. It knows no other constraint,
/// and takes lengths and heights at their least, so search must check the result. `bounds` are at a fixpoint.
Decisions dispatch(const Model& model, const Bounds& bounds, WorkMeter& meter);

}  // namespace becc::rt
