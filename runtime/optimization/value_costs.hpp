// Which values make the objective better.
#pragma once

#include "runtime/file/model.hpp"
#include "runtime/optimization/objective_view.hpp"
#include "runtime/search/value_order.hpp"

namespace becc::rt {

/// Follows the sums, extrema and elements that define the objective's variable down to their operands. It is
/// only a hint for search, so it need not be exact.
ValueCosts value_costs(const Model& model, const ObjectiveView& objective_view);

}  // namespace becc::rt
