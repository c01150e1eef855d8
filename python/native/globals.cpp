#include "python/native/globals.hpp"

#include <algorithm>

#include "runtime/parameters/parameters.hpp"

namespace becc::python {
namespace {

std::vector<Value> constants_of(const Terms& terms) {
  std::vector<Value> values(terms.size());
  std::ranges::transform(terms, values.begin(), &Expr::value);
  return values;
}

Constraint::Form cardinality(const TermRows& lists) {
  Cardinality form{lists[0], lists[1], {}};
  for (size_t value = 0; value < form.values.size(); ++value) {
    const Expr& least = lists[2][value];
    const Expr& most = lists[3][value];
    if (least.is_constant() && least.value > most.value) return Intension{constant(0)};
    const bool is_a_range = least.is_constant() && least != most;
    form.occurs.push_back(is_a_range ? Condition{Op::kIn, Expr::set(ValueSet::range(least.value, most.value))}
                                     : Condition{Op::kEq, least});
  }
  return form.values.empty() ? Constraint::Form(Intension{constant(1)}) : std::move(form);
}

/// The start is the state 0.
Regular regular(const TermRows& lists) {
  const std::vector<Value> sources = constants_of(lists[1]);
  const std::vector<Value> targets = constants_of(lists[3]);
  Value last = 0;
  for (size_t arc = 0; arc < sources.size(); ++arc) last = std::max({last, sources[arc], targets[arc]});
  Automaton automaton;
  automaton.transitions.resize(static_cast<size_t>(last) + 1);
  automaton.is_final.resize(automaton.transitions.size());
  for (size_t arc = 0; arc < sources.size(); ++arc) {
    automaton.transitions[static_cast<size_t>(sources[arc])].push_back(
        {ValueSet::of({lists[2][arc].value}), static_cast<uint32_t>(targets[arc])});
  }
  for (const Value state : constants_of(lists[4])) automaton.is_final[static_cast<size_t>(state)] = true;
  return {lists[0], std::make_shared<const Automaton>(std::move(automaton))};
}

Constraint::Form bin_packing(const TermRows& lists) {
  if (lists[2].empty()) return Intension{constant(lists[0].empty() ? 1 : 0)};
  BinPacking form{lists[0], lists[1], {}, true};
  for (const Expr& capacity : lists[2]) form.conditions.push_back({Op::kLe, capacity});
  return form;
}

/// The resource finds edges, and the pairs give search precedences to branch on.
void post_optional_tasks(const Terms& present, const Terms& starts, const Terms& lengths,
                         TermBuilder& builder) {
  builder.post(Cumulative{starts, lengths, present, {Op::kLe, constant(1)}});
  for (size_t second = 0; second < starts.size() && starts.size() <= params.precedence_literals_max_tasks;
       ++second) {
    for (size_t first = 0; first < second; ++first) {
      Terms options;
      for (const auto& [own, other] : {std::pair(first, second), std::pair(second, first)}) {
        options.push_back(call(Op::kNot, present[own]));
        options.push_back(call(Op::kEq, lengths[own], constant(0)));
        options.push_back(call(Op::kLe, call(Op::kAdd, starts[own], lengths[own]), starts[other]));
      }
      builder.post(Intension{Expr::call(Op::kOr, std::move(options))});
    }
  }
}

/// After the presences come the starts and the lengths along each axis. An absent box has no size.
void post_no_overlap(const TermRows& lists, TermBuilder& builder) {
  const Terms& present = lists[0];
  if (present.size() < 2) return;
  if (lists.size() == 3 && std::ranges::count(present, constant(1)) < std::ssize(present))
    return post_optional_tasks(present, lists[1], lists[2], builder);
  NoOverlap form{TermRows(present.size()), TermRows(present.size())};
  for (size_t box = 0; box < present.size(); ++box) {
    for (size_t axis = 1; axis < lists.size(); axis += 2) {
      const Expr& length = lists[axis + 1][box];
      form.origins[box].push_back(lists[axis][box]);
      form.lengths[box].push_back(present[box] == constant(1) ? length
                                                              : call(Op::kMul, present[box], length));
    }
  }
  builder.post(std::move(form));
}

Constraint::Form form_of(std::string_view name, TermRows lists) {
  if (name == "all_different") return AllDifferent{std::move(lists[0]), ValueSet::of(constants_of(lists[1]))};
  if (name == "cardinality") return cardinality(lists);
  if (name == "inverse") return Channel{std::move(lists[0]), std::move(lists[1])};
  if (name == "regular") return regular(lists);
  if (name == "bin_packing") return bin_packing(lists);
  if (name == "cumulative") return Cumulative{lists[0], lists[1], lists[2], {Op::kLe, lists[3][0]}};
  if (name == "circuit") {
    const bool is_whole = lists[1][0].value == std::ssize(lists[0]);
    return Circuit{std::move(lists[0]), {is_whole ? Op::kEq : Op::kGe, lists[1][0]}};
  }
  if (name == "value_precedence") {
    if (lists[1].size() < 2) return Intension{constant(1)};
    return Precedence{std::move(lists[0]), constants_of(lists[1])};
  }
  if (name == "lex_increasing") return Lex{std::move(lists), Op::kLe};
  if (name == "lex_strictly_increasing") return Lex{std::move(lists), Op::kLt};
  unsupported("there is no global constraint " + quote(name));
}

}  // namespace

void post_global(std::string_view name, TermRows lists, TermBuilder& builder) {
  name == "no_overlap" ? post_no_overlap(lists, builder) : builder.post(form_of(name, std::move(lists)));
}

}  // namespace becc::python
