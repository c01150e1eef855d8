#include "frontend/xcsp/xcsp3_globals.hpp"

#include <algorithm>
#include <map>

#include "frontend/instance/shorthands.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/xcsp/global_element.hpp"

namespace becc {
namespace {

using Forms = std::vector<Constraint::Form>;

TermRows transposed(const TermRows& rows) {
  TermRows columns(rows.front().size());
  for (const Terms& row : rows) {
    for (size_t column = 0; column < row.size(); ++column) columns[column].push_back(row[column]);
  }
  return columns;
}

Expr counted_from_zero(const Expr& index, Value start) {
  return start == 0 ? index : call(Op::kSub, index, constant(start));
}

Terms counted_from_zero(Terms indices, Value start) {
  for (Expr& index : indices) index = counted_from_zero(index, start);
  return indices;
}

/// Whether the list differs from each of the others.
Expr is_none_of(const Terms& list, std::span<const Terms> others) {
  Terms differs;
  for (const Terms& other : others) differs.push_back(Expr::call(Op::kOr, differences(list, other)));
  return Expr::call(Op::kAnd, std::move(differs));
}

/// How many different lists there are, as a sum over those that are the first of their kind.
Sum count_lists(const TermRows& lists, const TermRows& except, Condition condition) {
  if (lists.front().empty()) malformed("the lists are empty");
  if (lists.size() * (lists.size() / 2 + except.size()) * lists.front().size() > limits::kListLength)
    unsupported("comparing these lists passes the limit of " + std::to_string(limits::kListLength) +
                " items");
  Sum sum{{}, Terms(lists.size(), constant(1)), std::move(condition)};
  for (size_t index = 0; index < lists.size(); ++index) {
    // The first operand only mentions the variables, which a lone list would not.
    sum.list.push_back(call(Op::kAnd, are_defined(lists[index]), is_none_of(lists[index], except),
                            is_none_of(lists[index], std::span(lists).first(index))));
  }
  return sum;
}

/// A method per constraint.
class GlobalReader : public GlobalElement {
 public:
  GlobalReader(const Element& element, const TermReader& terms, const Instance& instance)
      : GlobalElement(element, terms), instance_(instance) {}

  Forms intension() {
    return {Intension{terms().single(has("function") ? child("function").text() : own().text())}};
  }
  Forms clause() {
    Terms options = main_list();
    return {Intension{options.empty() ? constant(0) : Expr::call(Op::kOr, std::move(options))}};
  }
  Forms instantiation() { return {Intension{is_instantiated()}}; }
  Forms refutation() { return {Intension{call(Op::kNot, is_instantiated())}}; }

  Forms all_different() {
    if (has("matrix")) {
      const TermRows rows = matrix("matrix");
      Forms forms;
      for (const TermRows& lines : {rows, transposed(rows)}) {
        for (const Terms& line : lines) forms.emplace_back(AllDifferent{line, except(line)});
      }
      return forms;
    }
    if (has("set")) return distinct_sets();
    if (!has_several_lists()) {
      const Terms items = main_list();
      return {AllDifferent{items, except(items)}};
    }
    const TermRows lists = equal_lists();
    return {DistinctLists{lists, except(lists)}};
  }

  Forms all_equal() {
    if (!has_several_lists()) {
      const Terms items = main_list();
      return {AllEqual{items, except(items)}};
    }
    const TermRows lists = equal_lists();
    if (has("except")) return {count_lists(lists, except(lists), {Op::kLe, constant(1)})};
    Forms forms;
    for (const Terms& column : transposed(lists)) forms.emplace_back(AllEqual{column, {}});
    return forms;
  }

  Forms ordered() {
    if (has("matrix") || has_several_lists()) return lex();
    const Terms items = main_list();
    const size_t gaps = std::max<size_t>(items.size(), 1) - 1;
    return {Ordered{items, has("lengths") ? list("lengths", gaps) : Terms(gaps), order_operator()}};
  }

  Forms lex() {
    if (!has("matrix")) return {Lex{equal_lists(), order_operator()}};
    const TermRows rows = matrix("matrix");
    return {Lex{rows, order_operator()}, Lex{transposed(rows), order_operator()}};
  }

  Forms precedence() {
    const Terms items = main_list();
    if (has("values")) {
      std::vector<Value> order;
      for (const Expr& value : values(items)) {
        if (!value.is_constant()) child("values").fail("<values> takes constants here");
        order.push_back(value.value);
      }
      if (ValueSet::of(order).size() != order.size()) child("values").fail("<values> repeats a value");
      return {Precedence{items, order, flag(child("values"), "covered", false)}};
    }
    std::vector<Interval> all;
    for (const Expr& item : items) {
      if (!item.is_variable()) own().refuse("<precedence> over expressions needs <values>");
      const std::vector<Interval>& domain = instance_.variables[item.id()].domain->intervals();
      all.insert(all.end(), domain.begin(), domain.end());
    }
    return {Precedence{items, ValueSet(std::move(all)).values(), false}};
  }

  Forms sum() {
    const Terms items = main_list();
    return {Sum{items, has("coeffs") ? list("coeffs", items.size()) : Terms(items.size(), constant(1)),
                condition()}};
  }

  Forms count() {
    const Terms items = main_list();
    return {Count{items, values(items), condition()}};
  }

  Forms n_values() {
    if (has_several_lists()) {
      const TermRows lists = equal_lists();
      return {count_lists(lists, except(lists), condition())};
    }
    const Terms items = main_list();
    return {NValues{items, except(items), condition()}};
  }

  Forms minimum() { return extremum(Op::kMin); }
  Forms maximum() { return extremum(Op::kMax); }
  Forms minimum_arg() { return {place_of_extremum(Op::kMin, rank(own()), condition())}; }
  Forms maximum_arg() { return {place_of_extremum(Op::kMax, rank(own()), condition())}; }

  Forms cardinality() {
    if (!has("matrix"))
      return {cardinality_of(main_list(), "occurs", terms().list_with_sets(child("occurs").text()))};
    const TermRows rows = matrix("matrix");
    const size_t width = values(rows.front()).size();
    Forms forms;
    for (const auto& [name, lines] :
         {std::pair("rowOccurs", rows), std::pair("colOccurs", transposed(rows))}) {
      std::string text(terms().filled(child(name).text()).rest());
      std::ranges::replace_if(
          text, [](char c) { return c == '(' || c == ',' || c == ')'; }, ' ');
      const Terms occurs = terms().list_with_sets(Cursor(text, child(name).line()));
      require_length(name, occurs.size(), lines.size() * width);
      const TermRows per_line = in_rows(occurs, width);
      for (size_t line = 0; line < per_line.size(); ++line)
        forms.emplace_back(cardinality_of(lines[line], name, per_line[line]));
    }
    return forms;
  }

  Forms element() {
    const bool symbolic = terms().is_symbolic(element_condition(false).operand);
    if (has("matrix")) return {matrix_element(matrix("matrix", symbolic))};
    Lookup form{main_list(symbolic), {}, {}, {}};
    form.condition = element_condition(terms().is_symbolic(form.list));
    const Value start = start_index();
    if (!has("index")) return {form};
    const Expr index = list("index", 1)[0];
    if (const Rank wanted = rank(child("index")); wanted != Rank::kAny)
      return {Place{form.list, form.condition, wanted, start, {Op::kEq, index}}};
    form.indices = {counted_from_zero(index, start)};
    form.extents = {std::ssize(form.list)};
    return {form};
  }

  Forms channel() {
    if (!has_several_lists()) {
      const Terms items = main_list();
      const Value start = start_index();
      if (has("value"))
        return {OneHot{items, counted_from_zero(terms().single(child("value").text()), start)}};
      return {Channel{counted_from_zero(items, start), counted_from_zero(items, start)}};
    }
    const std::vector<Element> both = all("list");
    const Channel form{counted_from_zero(terms().list(both[0].text()), integer(both[1], "startIndex")),
                       counted_from_zero(terms().list(both[1].text()), integer(both[0], "startIndex"))};
    if (both.size() > 2 || form.list.size() > form.inverse.size())
      own().fail("<channel> takes two lists, the shorter first");
    return {form};
  }

  /// Whichever of the two is written as tuples says how many dimensions the boxes have.
  Forms no_overlap() {
    const auto has_tuples = [&](const char* name) {
      return terms().filled(child(name).text()).peek() == '(';
    };
    const size_t axes = has_tuples("lengths")   ? matrix("lengths").front().size()
                        : has_tuples("origins") ? matrix("origins").front().size()
                                                : 1;
    const auto boxes = [&](const char* name) {
      return has_tuples(name) ? matrix(name) : in_rows(nonempty(child(name)), axes);
    };
    const NoOverlap form{boxes("origins"), boxes("lengths"), flag(own(), "zeroIgnored", true)};
    require_length("lengths", form.lengths.size(), form.origins.size());
    if (form.origins.empty()) return {form};
    require_length("lengths", form.lengths.back().size(), form.origins.back().size());
    return {form};
  }

  Forms cumulative() {
    const Terms origins = list("origins");
    const Terms lengths = list("lengths", origins.size());
    const Terms heights = list("heights", origins.size());
    Forms forms = has("machines") ? per_machine({origins, lengths, heights, {}})
                                  : Forms{Cumulative{origins, lengths, heights, condition()}};
    const Terms ends = has("ends") ? list("ends", origins.size()) : Terms();
    for (size_t task = 0; task < ends.size(); ++task)
      forms.emplace_back(Intension{call(Op::kEq, ends[task], call(Op::kAdd, origins[task], lengths[task]))});
    return forms;
  }

  Forms bin_packing() {
    BinPacking form{main_list(), {}, {}, !has("condition")};
    form.sizes = list("sizes", form.list.size());
    if (has("conditions")) {
      form.list = counted_from_zero(form.list, integer(child("conditions"), "startIndex"));
      form.conditions = terms().conditions(child("conditions").text());
    } else if (has("limits") || has("loads")) {
      for (const Expr& bound : list(has("loads") ? "loads" : "limits"))
        form.conditions.push_back({has("loads") ? Op::kEq : Op::kLe, bound});
    } else {
      form.conditions = {condition()};
    }
    return {form};
  }

  /// The weights have the first condition, or in older files a `<limit>`.
  Forms knapsack() {
    const Terms items = main_list();
    std::vector<Condition> conditions;
    if (has("limit")) {
      const Cursor text = terms().filled(child("limit").text());
      conditions.push_back(Cursor(text).peek() == '(' ? terms().condition(text)
                                                      : Condition{Op::kLe, terms().single(text)});
    }
    for (const Element& each : all("condition")) conditions.push_back(terms().condition(each.text()));
    if (conditions.size() != 2) own().fail("<knapsack> needs two conditions");
    return {Sum{items, list("weights", items.size()), conditions[0]},
            Sum{items, list("profits", items.size()), conditions[1]}};
  }

  /// At each node, what leaves less what enters is its balance. The nodes are those of the arcs, ascending.
  Forms flow() {
    const Terms amounts = main_list();
    const TermRows arcs = matrix("arcs");
    require_length("arcs", arcs.size(), amounts.size());
    std::map<Value, Sum> nodes;
    for (size_t arc = 0; arc < arcs.size(); ++arc) {
      if (arcs[arc].size() != 2 || !std::ranges::all_of(arcs[arc], &Expr::is_constant))
        child("arcs").fail("an arc is a pair of node numbers");
      for (const Value sign : {1, -1}) {
        Sum& node = nodes[arcs[arc][sign == 1 ? 0 : 1].value];
        node.list.push_back(amounts[arc]);
        node.coefficients.push_back(constant(sign));
      }
    }
    const Terms balance = list("balance", nodes.size());
    Forms forms;
    for (auto& [number, node] : nodes) {
      node.condition = {Op::kEq, balance[forms.size()]};
      forms.emplace_back(std::move(node));
    }
    if (has("weights")) forms.emplace_back(Sum{amounts, list("weights", amounts.size()), condition()});
    return forms;
  }

  Forms circuit() {
    return {Circuit{counted_from_zero(main_list(), start_index()),
                    has("size") ? Condition{Op::kEq, terms().single(child("size").text())}
                                : Condition{Op::kGe, constant(2)}}};
  }

 private:
  Expr is_instantiated() {
    const Terms variables = main_list();
    const Terms given = terms().values_for(variables, child("values").text());
    require_length("values", given.size(), variables.size());
    Terms equalities;
    for (size_t index = 0; index < given.size(); ++index) {
      const bool is_star = given[index].is_constant() && given[index].value == kAny<Value>;
      equalities.push_back(is_star ? are_defined({variables[index]})
                                   : call(Op::kEq, variables[index], given[index]));
    }
    return equalities.empty() ? constant(1) : Expr::call(Op::kAnd, std::move(equalities));
  }

  /// Of each two, one has a member that the other lacks.
  Forms distinct_sets() {
    TermRows sets;
    for (const Element& set : all("set")) {
      if (sets.emplace_back(nonempty(set)).empty()) set.fail("<set> is empty");
    }
    Forms forms;
    for (size_t second = 0; second < sets.size(); ++second) {
      for (size_t first = 0; first < second; ++first) {
        Terms options = compare_each(Op::kNotIn, sets[first], Expr::call(Op::kSet, sets[second]));
        for (Expr& option : compare_each(Op::kNotIn, sets[second], Expr::call(Op::kSet, sets[first])))
          options.push_back(std::move(option));
        forms.emplace_back(Intension{Expr::call(Op::kOr, std::move(options))});
      }
    }
    return forms;
  }

  Place place_of_extremum(Op op, Rank wanted, Condition where) {
    const Terms items = main_list();
    return {items, {Op::kEq, Expr::call(op, items)}, wanted, start_index(), std::move(where)};
  }

  Forms extremum(Op op) {
    Forms forms;
    if (has("index"))
      forms.emplace_back(place_of_extremum(op, rank(child("index")), {Op::kEq, list("index", 1)[0]}));
    if (has("condition") || forms.empty()) forms.emplace_back(Extremum{op, main_list(), condition()});
    return forms;
  }

  Cardinality cardinality_of(const Terms& items, const char* name, const Terms& occurs) {
    Cardinality form{items, values(items), {}, flag(child("values"), "closed", false)};
    for (const Expr& times : occurs) form.occurs.push_back({times.is_set() ? Op::kIn : Op::kEq, times});
    require_length(name, form.occurs.size(), form.values.size());
    return form;
  }

  Condition element_condition(bool symbolic) {
    return has("value") ? Condition{Op::kEq, terms().single(child("value").text(), symbolic)}
                        : condition(symbolic);
  }

  [[nodiscard]] bool is_always(const Expr& index, Value value) const {
    return index.is_variable() ? *instance_.variables[index.id()].domain == ValueSet::range(value, value)
                               : index.is_constant() && index.value == value;
  }

  Lookup matrix_element(const TermRows& rows) {
    Lookup form;
    for (const Terms& row : rows) form.list.insert(form.list.end(), row.begin(), row.end());
    form.condition = element_condition(terms().is_symbolic(form.list));
    const Value first_row = integer(child("matrix"), "startRowIndex");
    const Value first_column = integer(child("matrix"), "startColIndex");
    if (!has("index")) return form;
    const Terms indices = list("index", 2);
    form.indices = {counted_from_zero(indices[0], first_row), counted_from_zero(indices[1], first_column)};
    form.extents = {std::ssize(rows), std::ssize(rows.front())};
    // PyCSP3 writes one row and one column as the same slice, and gives the other index a single value.
    const bool one_row = is_always(indices[0], first_row);
    if (terms().filled(child("matrix").text()).at_name() && std::ranges::min(form.extents) == 1 &&
        one_row != is_always(indices[1], first_column))
      form.extents = {one_row ? 1 : std::ssize(form.list), one_row ? std::ssize(form.list) : 1};
    return form;
  }

  /// A task weighs nothing on the machines that it does not use.
  Forms per_machine(const Cumulative& tasks) {
    const Terms machines =
        counted_from_zero(list("machines", tasks.origins.size()), integer(child("conditions"), "startIndex"));
    const std::vector<Condition> conditions = terms().conditions(child("conditions").text());
    Forms forms;
    for (size_t machine = 0; machine < conditions.size(); ++machine) {
      Cumulative own{tasks.origins, tasks.lengths, {}, conditions[machine]};
      for (size_t task = 0; task < machines.size(); ++task)
        own.heights.push_back(
            call(Op::kMul, call(Op::kEq, machines[task], position(machine)), tasks.heights[task]));
      forms.emplace_back(std::move(own));
    }
    for (const Expr& machine : machines) forms.emplace_back(Intension{is_index(machine, conditions.size())});
    return forms;
  }

  const Instance& instance_;
};

struct Kind {
  Forms (GlobalReader::*read)();
  std::vector<std::string_view> children;
};

}  // namespace

Forms read_global(const Element& element, const TermReader& terms, const Instance& instance) {
  using Reader = GlobalReader;
  static const std::map<std::string_view, Kind> kKinds = {
      {"allDifferent", {&Reader::all_different, {"list", "matrix", "set", "except"}}},
      {"allEqual", {&Reader::all_equal, {"list", "except"}}},
      {"binPacking", {&Reader::bin_packing, {"list", "sizes", "condition", "conditions", "limits", "loads"}}},
      {"cardinality",
       {&Reader::cardinality, {"list", "matrix", "values", "occurs", "rowOccurs", "colOccurs"}}},
      {"channel", {&Reader::channel, {"list", "value"}}},
      {"circuit", {&Reader::circuit, {"list", "size"}}},
      {"clause", {&Reader::clause, {"list"}}},
      {"count", {&Reader::count, {"list", "values", "condition"}}},
      {"cumulative",
       {&Reader::cumulative,
        {"origins", "lengths", "ends", "heights", "machines", "condition", "conditions"}}},
      {"element", {&Reader::element, {"list", "matrix", "index", "value", "condition"}}},
      {"flow", {&Reader::flow, {"list", "balance", "arcs", "weights", "condition"}}},
      {"instantiation", {&Reader::instantiation, {"list", "values"}}},
      {"intension", {&Reader::intension, {"function"}}},
      {"knapsack", {&Reader::knapsack, {"list", "weights", "profits", "limit", "condition"}}},
      {"lex", {&Reader::lex, {"list", "matrix", "operator"}}},
      {"maximum", {&Reader::maximum, {"list", "index", "condition"}}},
      {"maximumArg", {&Reader::maximum_arg, {"list", "condition"}}},
      {"minimum", {&Reader::minimum, {"list", "index", "condition"}}},
      {"minimumArg", {&Reader::minimum_arg, {"list", "condition"}}},
      {"nValues", {&Reader::n_values, {"list", "except", "condition"}}},
      {"noOverlap", {&Reader::no_overlap, {"origins", "lengths"}}},
      {"ordered", {&Reader::ordered, {"list", "matrix", "lengths", "operator"}}},
      {"precedence", {&Reader::precedence, {"list", "values"}}},
      {"refutation", {&Reader::refutation, {"list", "values"}}},
      {"sum", {&Reader::sum, {"list", "coeffs", "condition"}}},
  };
  const auto found = kKinds.find(element.name());
  if (found == kKinds.end()) element.refuse(element.tag() + " is not supported");
  // Before anything else, as a variant that we do not know changes which children are due and what they mean.
  element.allow_attributes({"zeroIgnored", "startIndex", "rank", "case"});
  if (element.has_children()) element.allow_children(found->second.children);
  Reader reader(element, terms, instance);
  Forms forms = at_line(element.line(), [&] { return (reader.*found->second.read)(); });
  reader.finish();
  return forms;
}

}  // namespace becc
