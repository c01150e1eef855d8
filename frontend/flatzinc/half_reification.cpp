#include "frontend/flatzinc/half_reification.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace becc::flatzinc {
namespace {

/// Counts, for each Boolean, the places where its becoming true could break a constraint.
class Objections {
 public:
  explicit Objections(const Program& program)
      : boolean_of_(program.variables.size()), counts_(program.variables.size()) {
    std::iota(boolean_of_.begin(), boolean_of_.end(), 0);
    std::vector<const Call*> others;
    for (const Call& call : program.calls) {
      if (!try_as_twin(call, program)) others.push_back(&call);
    }
    for (const Call* const call : others) read(*call);
  }

  void add(std::span<const Atom> atoms) {
    for (const Atom atom : atoms) {
      if (atom.is_variable) ++counts_[boolean_of_[atom.number()]];
    }
  }
  [[nodiscard]] uint32_t against(Atom flag) const { return counts_[flag.number()]; }

 private:
  /// The integer of a `bool2int` counts as its Boolean.
  bool try_as_twin(const Call& call, const Program& program) {
    if (call.predicate != "bool2int" || call.arguments.size() != 2) return false;
    const Atom flag = call.arguments[0].atom;
    const Atom number = call.arguments[1].atom;
    if (!flag.is_variable || !number.is_variable || boolean_of_[number.number()] != number.number() ||
        !program.variables[flag.number()].is_boolean || program.variables[number.number()].is_boolean ||
        program.variables[number.number()].domain != ValueSet::range(0, 1))
      return false;
    boolean_of_[number.number()] = flag.number();
    return true;
  }

  void read(const Call& call) {
    const std::string_view name = call.predicate;
    std::span<const Argument> rest = call.arguments;
    const bool is_sum = (name == "int_lin_le" || name == "int_lin_le_imp") && rest.size() >= 3 &&
                        rest[0].atoms().size() == rest[1].atoms().size();
    const bool holds = rest.size() == 2 && rest[1].atom == Atom{1};
    if (is_sum) {
      for (size_t index = 0; const Atom coefficient : rest[0].atoms()) {
        const std::array term = {coefficient, rest[1].atoms()[index++]};
        if (coefficient.is_variable || coefficient.value > 0) add(term);
      }
      rest = rest.subspan(2);
    } else if (!rest.empty() &&
               (name == "bool_clause" || name == "bool_clause_imp" || name == "array_bool_or_imp" ||
                name == "array_bool_and_imp" || (name == "array_bool_or" && holds))) {
      rest = rest.subspan(1);
    }
    for (const Argument& argument : rest) add(argument.atoms());
  }

  std::vector<size_t> boolean_of_;
  std::vector<uint32_t> counts_;
};

}  // namespace

void reify_tests_fully(Program& program, std::span<const Atom> kept) {
  static const std::map<std::string_view, std::string_view> kFullForms = {{"int_eq_imp", "int_eq_reif"},
                                                                          {"int_ne_imp", "int_ne_reif"},
                                                                          {"int_le_imp", "int_le_reif"},
                                                                          {"int_lt_imp", "int_lt_reif"},
                                                                          {"set_in_imp", "set_in_reif"}};
  Objections objections(program);
  objections.add(kept);
  for (const Output& output : program.outputs) objections.add(output.cells);
  if (program.objective) objections.add({&*program.objective, 1});
  for (Call& call : program.calls) {
    if (!call.predicate.ends_with("_imp") || call.arguments.size() != 3) continue;
    const auto full = kFullForms.find(call.predicate);
    const Atom flag = call.arguments[2].atom;
    const bool is_test = !call.arguments[0].atom.is_variable || !call.arguments[1].atom.is_variable;
    // The one objection is this call's own.
    if (full != kFullForms.end() && is_test && flag.is_variable &&
        program.variables[flag.number()].is_boolean && program.variables[flag.number()].is_introduced &&
        objections.against(flag) == 1)
      call.predicate = full->second;
  }
}

}  // namespace becc::flatzinc
