#include "backend/known_solution.hpp"

#include "backend/emit.hpp"
#include "frontend/instance/semantics.hpp"
#include "passes/tables/passes.hpp"
#include "runtime/checks/checks.hpp"

namespace becc {
namespace {

/// The IR as it stands, as a file that the runtime can search.
Problem problem_of(const Unit& unit) {
  const CompileOptions options{.encoding = Encoding::kHidden};
  if (!std::holds_alternative<std::monostate>(unit.ir)) return Problem::from_memory(emit(unit, options));
  Unit copy{unit.instance, std::monostate(), unit.primitives};
  try {
    passes::normalize(copy, options);
  } catch (const Refuted&) {
    copy = {unit.instance, Refuted()};
  }
  return Problem::from_memory(emit(copy, options));
}

/// The line of a constraint that the values violate by its definition. It passes over those with other
/// variables.
std::optional<uint32_t> violated_line(const Instance& instance, const std::vector<Assumption>& values) {
  std::vector<Value> assignment(instance.variables.size(), kUndefined);
  for (const Assumption& each : values) assignment[each.variable] = each.value;
  for (const Constraint& constraint : instance.constraints) {
    const auto is_known = [&](VarId variable) { return assignment[variable] != kUndefined; };
    if (std::ranges::all_of(variables_of(constraint), is_known) && !holds(constraint, assignment))
      return constraint.line;
  }
  return std::nullopt;
}

}  // namespace

void check_known_solution(const Pass& pass, const Unit& unit, const std::vector<std::string>& values) {
  const Problem declarations = Problem::from_memory(emit({unit.instance, Refuted()}, {}));
  std::vector<Assumption> known;
  known.reserve(values.size());
  for (const std::string& text : values) known.push_back(declarations.assumption(text));
  const std::string fault = "the pass " + std::string(pass.name) + " cuts off the known solution";
  if (const std::optional<uint32_t> line = violated_line(unit.instance, known)) {
    const std::string place = "the constraint on " + unit.instance.place_text(*line);
    throw rt::CheckFailure(pass.name == "parse" ? "the known solution violates " + place
                                                : fault + ", in " + place);
  }
  const bool is_lowered = pass.name != "parse" && pass.name != "presolve";
  if (!is_lowered && !std::holds_alternative<Refuted>(unit.ir)) return;
  Solver solver(problem_of(unit), {.propagation = Propagation::kAc3Bit, .learning = Learning::kOff});
  for (const Assumption& assumption : known) solver.assume(assumption);
  if (solver.solve().status == Status::kUnsatisfiable) throw rt::CheckFailure(fault);
}

}  // namespace becc
