// minizinc/library says what each of these means. Positions come with the number of the first.
#include <algorithm>
#include <unordered_map>

#include "frontend/flatzinc/predicates.hpp"

namespace becc::flatzinc {
namespace {

using Form = Constraint::Form;

Form truth(bool holds) { return Intension{constant(holds ? 1 : 0)}; }

Form table(const CallArguments& in, SharedTuples& known) {
  const Terms list = in.terms(0);
  in.require(!list.empty() && in.array(1).atoms.size() % list.size() == 0,
             "whole rows of at least one column");
  std::shared_ptr<const Tuples>& tuples = known[{&in.array(1), list.size()}];
  if (!tuples) tuples = std::make_shared<const Tuples>(Tuples::of(list.size(), in.integers(1)));
  if (!std::ranges::all_of(list, &Expr::is_variable)) return TableOfTerms{list, tuples};
  std::vector<VarId> scope(list.size());
  std::ranges::transform(list, scope.begin(), &Expr::id);
  return Extension{std::move(scope), tuples};
}

/// States count from 1, and each edge has a set of letters.
Form automaton(const CallArguments& in) {
  const Value states = in.integer(1);
  const std::vector<Value> from = in.integers(2);
  const std::vector<ValueSet>& labels = in.sets(3);
  const std::vector<Value> to = in.integers(4);
  const auto is_state = [&](Value state) { return state >= 1 && state <= states; };
  in.require(states <= 10'000'000 && labels.size() == from.size() && to.size() == from.size() &&
                 is_state(in.integer(5)) && std::ranges::all_of(from, is_state) &&
                 std::ranges::all_of(to, is_state),
             "edges between its states, of which there are at most 10,000,000");
  Automaton machine;
  machine.transitions.resize(static_cast<size_t>(states));
  machine.start = static_cast<uint32_t>(in.integer(5) - 1);
  for (Value state = 1; state <= states; ++state) machine.is_final.push_back(in.set(6).contains(state));
  for (size_t edge = 0; edge < from.size(); ++edge)
    machine.transitions[static_cast<size_t>(from[edge] - 1)].push_back(
        {labels[edge], static_cast<uint32_t>(to[edge] - 1)});
  if (in.array(0).atoms.empty()) return truth(machine.is_final[machine.start]);
  return Regular{in.terms(0), std::make_shared<const Automaton>(std::move(machine))};
}

Form element(const CallArguments& in) {
  const Terms list = in.terms(1);
  if (list.empty()) return truth(false);
  return Lookup{list, {counted_from(in.term(0), 1)}, {std::ssize(list)}, {Op::kEq, in.term(2)}};
}

template <Op kOp>
Form extremum(const CallArguments& in) {
  Terms list = in.terms(1);
  return list.empty() ? truth(false) : Extremum{kOp, std::move(list), {Op::kEq, in.term(0)}};
}

Form inverse(const CallArguments& in) {
  Channel form{in.terms(0, in.integer(3)), in.terms(2, in.integer(1))};
  return form.list.size() == form.inverse.size() ? Form(std::move(form)) : truth(false);
}

Form cardinality(const CallArguments& in) {
  Cardinality form{in.terms(0), in.terms(1), {}, in.integer(3) != 0};
  for (Expr& count : in.terms(2)) form.occurs.push_back({Op::kEq, std::move(count)});
  in.require(form.occurs.size() == form.values.size(), "a count for each value");
  return form;
}

Form cardinality_within(const CallArguments& in) {
  Cardinality form{in.terms(0), in.terms(1), {}, in.integer(4) != 0};
  const std::vector<Value> least = in.integers(2);
  const std::vector<Value> most = in.integers(3);
  in.require(least.size() == form.values.size() && most.size() == least.size(), "two bounds for each value");
  for (size_t value = 0; value < least.size(); ++value) {
    if (least[value] > most[value]) return truth(false);
    form.occurs.push_back({Op::kIn, Expr::set(ValueSet::range(least[value], most[value]))});
  }
  return form;
}

template <Op kOp>
Form count(const CallArguments& in) {
  if (in.array(0).atoms.empty()) return Intension{call(kOp, constant(0), in.term(2))};
  return Count{in.terms(0), {in.term(1)}, {kOp, in.term(2)}};
}

Form distinct_values(const CallArguments& in) {
  if (in.array(1).atoms.empty()) return Intension{call(Op::kEq, constant(0), in.term(0))};
  return NValues{in.terms(1), {}, {Op::kEq, in.term(0)}};
}

Form precedence(const CallArguments& in) {
  Precedence form{in.terms(0), in.integers(1)};
  in.require(ValueSet::of(form.values).size() == form.values.size(), "values that differ");
  return form.list.empty() || form.values.size() < 2 ? truth(true) : Form(std::move(form));
}

Form cumulative(const CallArguments& in) {
  Cumulative form{in.terms(0), in.terms(1), in.terms(2), {Op::kLe, in.term(3)}};
  in.require(form.lengths.size() == form.origins.size() && form.heights.size() == form.origins.size(),
             "arrays of one length");
  return form;
}

/// The origins along each axis, then the lengths, and whether a box of size 0 may lie within another.
Form no_overlap(const CallArguments& in) {
  const size_t axes = in.size() / 2;
  const size_t boxes = in.array(0).atoms.size();
  NoOverlap form{TermRows(boxes), TermRows(boxes), in.integer(2 * axes) != 0};
  for (size_t index = 0; index < 2 * axes; ++index) {
    const Terms column = in.terms(index);
    in.require(column.size() == boxes, "arrays of one length");
    for (size_t box = 0; box < boxes; ++box)
      (index < axes ? form.origins : form.lengths)[box].push_back(column[box]);
  }
  return boxes < 2 ? truth(true) : Form(std::move(form));
}

Form circuit(const CallArguments& in) {
  return in.terms(0).empty() ? truth(true) : Circuit{in.terms(0, in.integer(1)), {Op::kGe, in.term(2)}};
}

template <Op kOp>
Form bin_packing(const CallArguments& in) {
  BinPacking form{in.terms(0, in.integer(3)), in.terms(1), {}, true};
  in.require(form.sizes.size() == form.list.size(), "a size for each item");
  for (Expr& load : in.terms(2)) form.conditions.push_back({kOp, std::move(load)});
  if (form.list.empty()) {
    Terms are_empty = {constant(1), constant(1)};
    for (const Condition& load : form.conditions) are_empty.push_back(load.on(constant(0)));
    return Intension{Expr::call(Op::kAnd, std::move(are_empty))};
  }
  return form.conditions.empty() ? truth(false) : Form(std::move(form));
}

/// A list is less than a longer one that starts with it.
template <Op kOp>
Form lex(const CallArguments& in) {
  Lex form{{in.terms(0), in.terms(1)}, kOp};
  const size_t left = form.lists[0].size();
  const size_t right = form.lists[1].size();
  if (left != right) form.op = left < right ? Op::kLe : Op::kLt;
  for (Terms& list : form.lists) list.resize(std::min(left, right));
  return form.lists[0].empty() ? truth(form.op == Op::kLe) : Form(std::move(form));
}

template <Op kOp>
Form sum(const CallArguments& in) {
  Sum form = in.linear_sum(kOp);
  return form.list.empty() ? Intension{form.condition.on(constant(0))} : Form(std::move(form));
}

struct Global {
  size_t arguments;
  Form (*form)(const CallArguments&);
};

const std::unordered_map<std::string_view, Global>& globals() {
  static const std::unordered_map<std::string_view, Global> kAll = {
      {"int_lin_eq", {3, sum<Op::kEq>}},
      {"int_lin_le", {3, sum<Op::kLe>}},
      {"array_int_element", {3, element}},
      {"array_bool_element", {3, element}},
      {"array_var_int_element", {3, element}},
      {"array_var_bool_element", {3, element}},
      {"array_int_maximum", {2, extremum<Op::kMax>}},
      {"array_int_minimum", {2, extremum<Op::kMin>}},
      {"becc_all_different",
       {2,
        [](const CallArguments& in) -> Form {
          return AllDifferent{in.terms(0), in.set(1)};
        }}},
      {"becc_automaton", {7, automaton}},
      {"becc_inverse", {4, inverse}},
      {"becc_cardinality", {4, cardinality}},
      {"becc_cardinality_within", {5, cardinality_within}},
      {"becc_count_eq", {3, count<Op::kEq>}},
      {"becc_count_ne", {3, count<Op::kNe>}},
      {"becc_count_le", {3, count<Op::kLe>}},
      {"becc_count_lt", {3, count<Op::kLt>}},
      {"becc_count_ge", {3, count<Op::kGe>}},
      {"becc_count_gt", {3, count<Op::kGt>}},
      {"becc_nvalue", {2, distinct_values}},
      {"becc_cumulative", {4, cumulative}},
      {"becc_disjunctive", {3, no_overlap}},
      {"becc_diffn", {5, no_overlap}},
      {"becc_circuit", {3, circuit}},
      {"becc_bin_loads", {4, bin_packing<Op::kEq>}},
      {"becc_bin_capacities", {4, bin_packing<Op::kLe>}},
      {"becc_lex_less", {2, lex<Op::kLt>}},
      {"becc_lex_lesseq", {2, lex<Op::kLe>}},
      {"becc_precedence", {2, precedence}},
  };
  return kAll;
}

}  // namespace

std::optional<Form> global_form(const Call& call, const Meanings& meanings, SharedTuples& tuples) {
  const CallArguments in(call.predicate, call.arguments, meanings);
  if (call.predicate == "becc_table" && in.size() == 2) return table(in, tuples);
  const auto found = globals().find(call.predicate);
  if (found == globals().end() || found->second.arguments != in.size()) return std::nullopt;
  return found->second.form(in);
}

}  // namespace becc::flatzinc
