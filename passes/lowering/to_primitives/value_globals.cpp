// The constraints that speak of single values and of positions in lists.
#include "passes/lowering/to_primitives/globals.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {
namespace {

using Kind = Primitive::Kind;

/// How many values a bit set for the term would have.
double enumerated_size(const Flattener& flattener, const Expr& term) {
  const Extent extent = flattener.extent(term);
  const VarId variable = lone_variable(term);
  return static_cast<double>(variable != kNone ? flattener.value_set(variable).size()
                                               : extent.high - extent.low + 1);
}

bool can_enumerate(const Flattener& flattener, const Terms& items) {
  double all = 0;
  return std::ranges::all_of(items, [&](const Expr& item) {
    const double size = enumerated_size(flattener, item);
    return size <= params.all_different_max_values && (all += size) <= params.all_different_max_total;
  });
}

/// An operand whose every value is a position below `size`.
ViewId position_operand(Flattener& flattener, const Expr& term, size_t size) {
  ModelBuilder& model = flattener.model();
  flattener.require(is_index(term, size));
  const LinearForm value = flattener.form(term);
  const auto [low, high] = model.extent(value);
  const ValueSet positions = ValueSet::range(0, static_cast<Value>(size) - 1);
  const bool is_narrow = value.terms.size() <= 1 || high - low < 2 * Int128{size};
  const ViewId operand =
      is_narrow ? flattener.enumerated(term) : model.shifted(model.add_variable({0, Int128{size} - 1}));
  model.enumerate_domain(model.view(operand).variable);
  if (!is_narrow) model.add_zero(value.minus(model.form_of(operand)));
  model.add_clause({model.literal_on(operand, positions)});
  return operand;
}

std::vector<ViewId> position_operands(Flattener& flattener, const Terms& terms, size_t size) {
  flattener.model().expect_values(static_cast<double>(terms.size()) * static_cast<double>(size));
  std::vector<ViewId> operands;
  operands.reserve(terms.size());
  for (const Expr& term : terms) operands.push_back(position_operand(flattener, term, size));
  return operands;
}

/// In a permutation each value must also be taken.
void require_different(ModelBuilder& model, const std::vector<ViewId>& items, const ValueSet& except) {
  Primitive by_value{Kind::kAllDifferent, items};
  for (const auto& [low, high] : except.intervals())
    by_value.parameters.insert(by_value.parameters.end(), {low, high});
  model.add(std::move(by_value));
  if (!except.empty()) return;
  std::vector<Interval> intervals;
  for (const ViewId item : items)
    std::ranges::copy(ValueSet(model.values_of(item)).intervals(), std::back_inserter(intervals));
  const ValueSet values(std::move(intervals));
  if (values.size() < items.size()) throw Refuted();
  model.add({Kind::kMatching, items});
  if (values.size() > std::min(items.size(), params.permutation_max_clauses)) return;
  for (const Value value : values.values()) {
    std::vector<DomainLiteral> takers;
    takers.reserve(items.size());
    for (const ViewId item : items) takers.push_back(model.literal_on(item, ValueSet::range(value, value)));
    model.add_clause(std::move(takers));
  }
}

/// The position in the matrix, row after row. Tables tie it to both indices, value by value.
ViewId flat_index(Flattener& flattener, const Lookup& form) {
  if (form.indices.size() == 1) return position_operand(flattener, form.indices[0], form.list.size());
  const Value width = form.extents[1];
  for (size_t axis = 0; axis < 2; ++axis)
    flattener.require(is_index(form.indices[axis], static_cast<size_t>(form.extents[axis])));
  const Expr flat = call(Op::kAdd, call(Op::kMul, form.indices[0], constant(width)), form.indices[1]);
  if (form.indices[0].is_constant() || form.indices[1].is_constant())
    return position_operand(flattener, flat, form.list.size());
  const VarId variable = flattener.model().add_variable({0, std::ssize(form.list) - 1});
  for (size_t axis = 0; axis < 2; ++axis) {
    std::vector<Value> cells;
    for (Value at = 0; at < std::ssize(form.list); ++at)
      cells.insert(cells.end(), {at, axis == 0 ? at / width : at % width});
    flattener.builder().add({{variable, flattener.variable_for(form.indices[axis])},
                             std::make_shared<const Tuples>(Tuples::of(2, cells))});
  }
  return flattener.model().shifted(variable);
}

/// The terms with a variable for each that has several, which the builder might not be able to split.
Terms with_variables(Flattener& flattener, Terms terms) {
  for (Expr& term : terms) {
    const VarId variable = lone_variable(term);
    if (!term.is_constant() && (variable == kNone || !flattener.choice().may_enumerate(variable)))
      term = Expr::variable(flattener.variable_for(term));
  }
  return terms;
}

}  // namespace

void lower(Flattener& flattener, const BooleanClause& form) {
  std::vector<DomainLiteral> literals;
  literals.reserve(form.literals.size());
  for (const auto [variable, value] : form.literals)
    literals.push_back({variable, ValueSet::range(value ? 1 : 0, value ? 1 : 0)});
  flattener.model().add_clause(std::move(literals));
}

void lower(Flattener& flattener, const AllDifferent& form) {
  const bool enumerated = can_enumerate(flattener, form.list) && !flattener.choice().suits_bounds(form);
  if (enumerated && form.list.size() > params.all_different_pairs_enumerated) {
    std::vector<ViewId> items;
    items.reserve(form.list.size());
    for (const Expr& item : form.list) items.push_back(flattener.enumerated(item));
    return require_different(flattener.model(), items, form.except);
  }
  if (!enumerated && form.except.empty()) return require_apart(flattener, form.list);
  flattener.expect(pairs_among(form.list.size()), 0);
  for (size_t second = 0; second < form.list.size(); ++second) {
    for (const Expr& first : std::span(form.list).first(second)) {
      const Expr differ = call(Op::kNe, first, form.list[second]);
      flattener.require(form.except.empty() ? differ : call(Op::kOr, is_in(first, form.except), differ));
    }
  }
}

void lower(Flattener& flattener, const DistinctLists& form) {
  Terms items;
  for (const Terms& list : form.lists) items.insert(items.end(), list.begin(), list.end());
  const auto is_plain = [&](const Expr& item) {
    return item.is_constant() || (item.is_variable() && flattener.choice().may_enumerate(item.id()));
  };
  if (!form.except.empty() || items.empty() || !std::ranges::all_of(items, is_plain))
    return lower(static_cast<Lowerer&>(flattener), form);
  Primitive distinct{Kind::kDistinctLists, {}, {std::ssize(form.lists.front())}};
  for (const Expr& item : items) distinct.operands.push_back(flattener.enumerated(item));
  flattener.model().add(std::move(distinct));
}

void lower(Flattener& flattener, const Channel& form) {
  const size_t size = form.list.size();
  if (size != form.inverse.size()) return lower(static_cast<Lowerer&>(flattener), form);
  if (size == 0) return;
  std::vector<ViewId> operands = position_operands(flattener, form.list, size);
  flattener.model().add({Kind::kMatching, operands});
  std::ranges::copy(position_operands(flattener, form.inverse, size), std::back_inserter(operands));
  flattener.model().add({Kind::kInverse, std::move(operands)});
}

void lower(Flattener& flattener, const Circuit& form) {
  const std::vector<ViewId> next = position_operands(flattener, form.list, form.list.size());
  require_different(flattener.model(), next, {});
  flattener.model().add({Kind::kCircuit, next});
  flattener.model().add({Kind::kReachability, next});
  Terms is_member;
  for (size_t node = 0; node < next.size(); ++node)
    is_member.push_back(call(Op::kNe, form.list[node], position(node)));
  flattener.require(Expr::call(Op::kOr, is_member));
  flattener.require_sum(std::move(is_member), form.size);
}

void lower(Flattener& flattener, const Lookup& form) {
  const Condition& condition = form.condition;
  if (form.indices.empty())
    return flattener.require(Expr::call(Op::kOr, compare_each(condition.op, form.list, condition.operand)));
  ModelBuilder& model = flattener.model();
  const ViewId index = flat_index(flattener, form);
  const ValueSet positions = model.values_of(index);
  if (positions.size() == 1)
    return flattener.require(condition.on(form.list[static_cast<size_t>(positions.min())]));

  // An item that cannot be chosen repeats one that can, so that it loosens nothing.
  std::vector<LinearForm> items(form.list.size(),
                                flattener.form(form.list[static_cast<size_t>(positions.min())]));
  for (const Value at : positions.values())
    items[static_cast<size_t>(at)] = flattener.form(form.list[static_cast<size_t>(at)]);
  if (std::ranges::all_of(items, [](const LinearForm& item) { return item.terms.empty(); })) {
    const ViewDefinition view = model.view(index);
    std::vector<Value> outputs;
    for (const Value input : *flattener.builder().values(view.variable))
      outputs.push_back(items[static_cast<size_t>(std::abs(view.at(input)))].constant);
    return flattener.require(model.form_of(model.mapped(view.variable, std::move(outputs))), condition);
  }
  if (const std::optional<ValueSet> members = condition.operand.constant_members()) {
    for (const Value at : positions.values()) {
      const LinearForm& item = items[static_cast<size_t>(at)];
      model.add_clause(
          {model.literal_on(index, ValueSet::range(at, at).complement()),
           model.literal_on(model.operand_for(item), values_allowed_by(condition.op, *members))});
    }
  } else if (condition.op == Op::kEq) {
    flattener.element(index, items, flattener.form(condition.operand));
  } else {
    flattener.require(model.form_of(flattener.element(index, items)), condition);
  }
}

void lower(Flattener& flattener, const Lex& form) {
  const bool descends = form.op == Op::kGe || form.op == Op::kGt;
  for (size_t second = 1; second < form.lists.size(); ++second) {
    Primitive lex{Kind::kLex, {}, {form.op == Op::kLt || form.op == Op::kGt ? 1 : 0}};
    for (const size_t list : {descends ? second : second - 1, descends ? second - 1 : second}) {
      for (const Expr& item : form.lists[list]) lex.operands.push_back(flattener.operand(item));
    }
    flattener.model().add(std::move(lex));
  }
}

/// No item's rank among the values passes by more than one the highest before it.
void lower(Flattener& flattener, const Precedence& form) {
  double arcs = 0;
  for (const Expr& item : form.list)
    arcs += enumerated_size(flattener, item) * static_cast<double>(form.values.size() + 1);
  if (flattener.choice().allows_tables() && arcs <= params.value_precedence_max_arcs)
    return lower(flattener.builder(),
                 Precedence{with_variables(flattener, form.list), form.values, form.covered});
  ModelBuilder& model = flattener.model();
  std::map<Value, Value> ranks;
  for (const Value value : form.values) ranks.emplace(value, std::ssize(ranks) + 1);
  LinearForm highest;
  for (const Expr& item : form.list) {
    const VarId variable = flattener.variable_for(item);
    LinearForm rank;
    if (flattener.choice().may_enumerate(variable)) {
      std::vector<Value> outputs;
      for (const Value input : *flattener.builder().values(variable))
        outputs.push_back(ranks.contains(input) ? ranks.at(input) : 0);
      rank = model.form_of(model.mapped(variable, std::move(outputs)));
    } else {
      flattener.expect(3 * static_cast<double>(ranks.size() * form.list.size()), 0);
      for (const auto& [value, place] : ranks)
        rank.add(model.as_number({variable, ValueSet::range(value, value)}), place);
    }
    model.add_at_most_zero(rank.minus(highest).plus(-1));
    highest = model.form_of(flattener.maximum({highest, rank.tidy()}));
  }
  if (form.covered) flattener.require(highest, {Op::kGe, position(form.values.size())});
}

/// A variable that is too wide to enumerate is read through a new one, with a value for each run of letters
/// that the automaton cannot tell apart.
void lower(Flattener& flattener, const Regular& form) {
  Terms letters = with_variables(flattener, form.list);
  std::vector<Interval> runs;
  for (Expr& letter : letters) {
    if (!letter.is_variable() || can_enumerate(flattener, {letter})) continue;
    if (runs.empty()) runs = form.automaton->runs_of_letters();
    if (runs.empty()) throw Refuted();
    std::vector<Value> firsts(runs.size());
    std::ranges::transform(runs, firsts.begin(), &Interval::low);
    const Expr first = Expr::variable(flattener.builder().add_auxiliary(ValueSet::of(std::move(firsts))));
    for (const auto [low, high] : runs)
      flattener.require(
          call(Op::kIff, call(Op::kEq, first, constant(low)), is_in(letter, ValueSet::range(low, high))));
    letter = first;
  }
  lower(flattener.builder(), Regular{std::move(letters), form.automaton});
}

void lower(Flattener& flattener, const TableOfTerms& form) {
  lower(flattener.builder(), TableOfTerms{with_variables(flattener, form.list), form.tuples, form.supports});
}

/// A flag per value, or for wide items one per item that is the first with its value.
void lower(Flattener& flattener, const NValues& form) {
  const auto is_narrow = [&](const Expr& item) {
    return enumerated_size(flattener, item) <=
           std::max(128.0, params.n_values_per_item * static_cast<double>(form.list.size()));
  };
  if (std::ranges::all_of(form.list, is_narrow)) return lower(static_cast<Lowerer&>(flattener), form);
  flattener.expect(3 * pairs_among(form.list.size()), 0);
  Terms is_first;
  for (auto item = form.list.begin(); item != form.list.end(); ++item) {
    Terms needs = compare_each(Op::kNe, {form.list.begin(), item}, *item);
    needs.push_back(is_in(*item, form.except.complement()));
    is_first.push_back(Expr::call(Op::kAnd, std::move(needs)));
  }
  flattener.require_sum(std::move(is_first), form.condition);
}

/// The counts of distinct values also add up to the number of items that take any of them.
void lower(Flattener& flattener, const Cardinality& form) {
  lower(static_cast<Lowerer&>(flattener), form);
  const std::optional<ValueSet> values = Expr::call(Op::kSet, form.values).constant_members();
  if (!values || values->size() != form.values.size() || values->size() < 2) return;
  LinearForm least;
  LinearForm most;
  for (const auto& [op, times] : form.occurs) {
    const std::optional<ValueSet> members = times.constant_members();
    if (times.is_set() && (!members || members->empty())) return;
    least.add(members ? LinearForm{{}, std::max<Value>(members->min(), 0)} : flattener.form(times));
    most.add(members ? LinearForm{{}, std::min<Value>(members->max(), std::ssize(form.list))}
                     : flattener.form(times));
  }
  const LinearForm takers =
      flattener.form(Expr::call(Op::kAdd, compare_each(Op::kIn, form.list, Expr::set(*values))));
  flattener.model().add_at_most_zero(least.minus(takers));
  flattener.model().add_at_most_zero(takers.minus(most));
}

}  // namespace becc::lowering
