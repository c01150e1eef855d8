#include "frontend/instance/objective.hpp"

namespace becc {

Value SourceObjective::cost_of(std::span<const Value> assignment) const {
  std::vector<Value> values;
  values.reserve(terms.size());
  for (const Expr& term : terms) {
    if (values.emplace_back(evaluate(term, assignment)) == kUndefined) return kUndefined;
  }
  return counts_values ? static_cast<Value>(ValueSet::of(values).size()) : values.front();
}

}  // namespace becc
