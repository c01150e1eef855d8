#include "frontend/flatzinc/arguments.hpp"

namespace becc::flatzinc {

Expr counted_from(Expr position, Value first) {
  if (first == 0) return position;
  return position.is_constant() ? constant(checked_add(position.value, -first))
                                : call(Op::kSub, std::move(position), constant(first));
}

void CallArguments::require(bool holds, const char* what) const {
  if (!holds) malformed(std::string(predicate_) + " needs " + what);
}

void CallArguments::require_type(bool holds, size_t index, const char* type) const {
  if (!holds)
    malformed("argument " + std::to_string(index + 1) + " of " + std::string(predicate_) + " is not " + type);
}

Atom CallArguments::atom(size_t index) const {
  require_type(!arguments_[index].collection, index, "an integer or a Boolean");
  return arguments_[index].atom;
}

Value CallArguments::integer(size_t index) const {
  require_type(!atom(index).is_variable, index, "a constant");
  return atom(index).value;
}

const ValueSet& CallArguments::set(size_t index) const {
  require_type(arguments_[index].collection && !arguments_[index].collection->is_array, index,
               "a constant set");
  return arguments_[index].collection->sets.front();
}

const Collection& CallArguments::array(size_t index) const {
  require_type(arguments_[index].collection && arguments_[index].collection->is_array, index, "an array");
  return *arguments_[index].collection;
}

Terms CallArguments::terms(size_t index, Value first) const {
  require_type(array(index).sets.empty(), index, "an array of integers or Booleans");
  Terms list;
  list.reserve(array(index).atoms.size());
  for (const Atom each : array(index).atoms) list.push_back(counted_from(meanings_.of(each), first));
  return list;
}

std::vector<Value> CallArguments::integers(size_t index) const {
  require_type(array(index).sets.empty(), index, "an array of constants");
  std::vector<Value> list;
  list.reserve(array(index).atoms.size());
  for (const Atom each : array(index).atoms) {
    require_type(!each.is_variable, index, "an array of constants");
    list.push_back(each.value);
  }
  return list;
}

const std::vector<ValueSet>& CallArguments::sets(size_t index) const {
  require_type(array(index).atoms.empty(), index, "an array of sets");
  return array(index).sets;
}

Sum CallArguments::linear_sum(Op op) const {
  Sum sum{terms(1), terms(0), {op, term(2)}};
  require(sum.list.size() == sum.coefficients.size(), "a coefficient for each term");
  return sum;
}

}  // namespace becc::flatzinc
