#include "frontend/xcsp/xcsp3_globals.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "frontend/text/error.hpp"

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
  return start == 0 ? index : Expr::call(Op::kSub, {index, Expr::constant(start)});
}

Terms counted_from_zero(Terms indices, Value start) {
  for (Expr& index : indices) index = counted_from_zero(index, start);
  return indices;
}

/// Reads one element. It notes each child and attribute that it asks for, so that `finish` can refuse the
/// rest.
class GlobalReader {
 public:
  GlobalReader(const Element& element, const TermReader& terms, const Instance& instance)
      : element_(element), terms_(terms), instance_(instance) {}

  void finish() const {
    refuse_other_attributes(element_);
    for (const Element& child : element_.elements()) {
      if (!read_.contains(child)) child.refuse(child.tag() + " in " + element_.tag() + " is not supported");
      refuse_other_attributes(child);
    }
  }

  Forms intension() {
    return {Intension{terms_.single(has("function") ? child("function").text() : element_.text())}};
  }
  Forms clause() { return {Intension{Expr::call(Op::kOr, main_list())}}; }

  Forms instantiation() {
    const Terms variables = main_list();
    const Terms values = list("values", variables.size());
    Terms equalities;
    for (size_t index = 0; index < values.size(); ++index)
      equalities.push_back(Expr::call(Op::kEq, {variables[index], values[index]}));
    return {Intension{Expr::call(Op::kAnd, std::move(equalities))}};
  }

  Forms all_different() {
    if (has("matrix")) {
      const TermRows rows = matrix("matrix");
      Forms forms;
      for (const TermRows& lines : {rows, transposed(rows)}) {
        for (const Terms& line : lines) forms.emplace_back(AllDifferent{line, except()});
      }
      return forms;
    }
    if (!has_several_lists()) return {AllDifferent{main_list(), except()}};
    const DistinctLists form{equal_lists(), has("except") ? matrix("except") : TermRows()};
    if (!form.except.empty()) require_length("except", form.except.front().size(), form.lists.front().size());
    return {form};
  }

  Forms all_equal() {
    if (!has_several_lists()) return {AllEqual{main_list(), except()}};
    Forms forms;
    for (const Terms& column : transposed(equal_lists())) forms.emplace_back(AllEqual{column, {}});
    return forms;
  }

  Forms ordered() {
    const Terms items = main_list();
    const size_t gaps = items.size() - 1;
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
      const std::vector<Value> values = constants("values");
      if (ValueSet::of(values).size() != values.size()) child("values").fail("<values> repeats a value");
      return {Precedence{items, values, flag(child("values"), "covered", false)}};
    }
    std::vector<Interval> all;
    for (const Expr& item : items) {
      if (!item.is_variable()) element_.refuse("<precedence> over expressions needs <values>");
      const std::vector<Interval>& own = instance_.variables[item.id()].domain->intervals();
      all.insert(all.end(), own.begin(), own.end());
    }
    return {Precedence{items, ValueSet(std::move(all)).values(), false}};
  }

  Forms sum() {
    const Terms items = main_list();
    return {Sum{items, has("coeffs") ? list("coeffs", items.size()) : Terms(items.size(), Expr::constant(1)),
                condition()}};
  }

  Forms count() { return {Count{main_list(), list("values"), condition()}}; }
  Forms n_values() { return {NValues{main_list(), except(), condition()}}; }
  Forms minimum() { return {Extremum{Op::kMin, main_list(), condition()}}; }
  Forms maximum() { return {Extremum{Op::kMax, main_list(), condition()}}; }

  Forms cardinality() {
    Cardinality form{main_list(), list("values"), {}, flag(child("values"), "closed", false)};
    for (const Expr& times : terms_.list_with_sets(child("occurs").text()))
      form.occurs.push_back({times.is_set() ? Op::kIn : Op::kEq, times});
    require_length("occurs", form.occurs.size(), form.values.size());
    return {form};
  }

  Forms element() {
    Lookup form;
    form.condition = has("value") ? Condition{Op::kEq, terms_.single(child("value").text())} : condition();
    if (has("matrix")) {
      const TermRows rows = matrix("matrix");
      for (const Terms& row : rows) form.list.insert(form.list.end(), row.begin(), row.end());
      const Terms indices = list("index", 2);
      form.indices = {counted_from_zero(indices[0], integer(child("matrix"), "startRowIndex")),
                      counted_from_zero(indices[1], integer(child("matrix"), "startColIndex"))};
      form.extents = {std::ssize(rows), std::ssize(rows.front())};
      return {form};
    }
    form.list = main_list();
    const Value start = integer(child("list"), "startIndex");
    if (has("index")) {
      if (child("index").attribute("rank") == "any") attributes_.emplace(child("index"), "rank");
      form.indices = counted_from_zero(list("index", 1), start);
      form.extents = {std::ssize(form.list)};
    }
    return {form};
  }

  Forms channel() {
    if (!has_several_lists()) {
      const Terms items = main_list();
      const Value start = start_index();
      if (has("value"))
        return {OneHot{items, counted_from_zero(terms_.single(child("value").text()), start)}};
      return {Channel{counted_from_zero(items, start), counted_from_zero(items, start)}};
    }
    const std::vector<Element> both = all("list");
    const Channel form{counted_from_zero(terms_.list(both[0].text()), integer(both[1], "startIndex")),
                       counted_from_zero(terms_.list(both[1].text()), integer(both[0], "startIndex"))};
    if (both.size() > 2 || form.list.size() > form.inverse.size())
      element_.fail("<channel> takes two lists, the shorter first");
    return {form};
  }

  Forms no_overlap() {
    const auto boxes = [&](const char* name) {
      return child(name).text().peek() == '(' ? matrix(name) : transposed({filled(child(name))});
    };
    const NoOverlap form{boxes("origins"), boxes("lengths"), flag(element_, "zeroIgnored", true)};
    require_length("lengths", form.lengths.size(), form.origins.size());
    require_length("lengths", form.lengths.front().size(), form.origins.front().size());
    return {form};
  }

  Forms cumulative() {
    const Terms origins = list("origins");
    const Terms lengths = list("lengths", origins.size());
    Forms forms{Cumulative{origins, lengths, list("heights", origins.size()), condition()}};
    const Terms ends = has("ends") ? list("ends", origins.size()) : Terms();
    for (size_t task = 0; task < ends.size(); ++task) {
      forms.emplace_back(
          Intension{Expr::call(Op::kEq, {ends[task], Expr::call(Op::kAdd, {origins[task], lengths[task]})})});
    }
    return forms;
  }

  Forms bin_packing() {
    BinPacking form{main_list(), {}, {}, has("limits") || has("loads")};
    form.sizes = list("sizes", form.list.size());
    if (!form.per_bin) {
      form.conditions = {condition()};
      return {form};
    }
    for (const Expr& bound : list(has("loads") ? "loads" : "limits"))
      form.conditions.push_back({has("loads") ? Op::kEq : Op::kLe, bound});
    return {form};
  }

  /// The weights have the first condition, or in older files a `<limit>`.
  Forms knapsack() {
    const Terms items = main_list();
    std::vector<Condition> conditions;
    if (has("limit")) {
      const Cursor text = child("limit").text();
      conditions.push_back(Cursor(text).peek() == '(' ? terms_.condition(text)
                                                      : Condition{Op::kLe, terms_.single(text)});
    }
    for (const Element& each : all("condition")) conditions.push_back(terms_.condition(each.text()));
    if (conditions.size() != 2) element_.fail("<knapsack> needs two conditions");
    return {Sum{items, list("weights", items.size()), conditions[0]},
            Sum{items, list("profits", items.size()), conditions[1]}};
  }

  Forms circuit() {
    return {Circuit{counted_from_zero(main_list(), start_index()),
                    has("size") ? Condition{Op::kEq, terms_.single(child("size").text())}
                                : Condition{Op::kGe, Expr::constant(2)}}};
  }

 private:
  [[nodiscard]] bool has(const char* name) const {
    return element_.has_children() && !element_.children(name).empty();
  }
  [[nodiscard]] bool has_several_lists() const { return has("list") && element_.children("list").size() > 1; }
  /// Of the main list, whose attribute moves to the constraint when its tags are left out.
  Value start_index() {
    return integer(has("list") && !element_.attribute("startIndex") ? child("list") : element_, "startIndex");
  }
  Element child(const char* name) { return *read_.insert(element_.child(name)).first; }
  std::vector<Element> all(const char* name) {
    std::vector<Element> children = element_.children(name);
    read_.insert(children.begin(), children.end());
    return children;
  }
  Value integer(const Element& owner, const char* name) {
    attributes_.emplace(owner, name);
    return owner.integer(name, 0);
  }
  bool flag(const Element& owner, const char* name, bool fallback) {
    attributes_.emplace(owner, name);
    return owner.flag(name, fallback);
  }
  void refuse_other_attributes(const Element& owner) const {
    std::vector<std::string_view> asked;
    for (auto [entry, end] = attributes_.equal_range(owner); entry != end; ++entry)
      asked.push_back(entry->second);
    owner.allow_attributes(asked);
  }

  void require_length(const char* name, size_t found, size_t expected) {
    if (found != expected)
      child(name).fail(child(name).tag() + " has " + std::to_string(found) + " items, not " +
                       std::to_string(expected));
  }
  [[nodiscard]] Terms filled(const Element& owner) const {
    Terms items = terms_.list(owner.text());
    if (items.empty()) owner.fail(owner.tag() + " is empty");
    return items;
  }
  /// The `<list>` tags may be left out when there is nothing else.
  Terms main_list() { return filled(element_.has_children() ? child("list") : element_); }
  Terms list(const char* name) { return terms_.list(child(name).text()); }
  Terms list(const char* name, size_t length) {
    Terms items = list(name);
    require_length(name, items.size(), length);
    return items;
  }
  TermRows equal_lists() {
    TermRows lists;
    for (const Element& each : all("list")) {
      if (lists.emplace_back(filled(each)).size() != lists.front().size())
        each.fail("the lists differ in length");
    }
    if (lists.empty()) element_.fail(element_.tag() + " lacks <list>");
    return lists;
  }
  TermRows matrix(const char* name) {
    TermRows rows = terms_.rows(child(name).text());
    if (rows.empty()) child(name).fail(child(name).tag() + " is empty");
    return rows;
  }
  std::vector<Value> constants(const char* name) {
    std::vector<Value> values;
    for (const Expr& item : list(name)) {
      if (!item.is_constant()) child(name).fail(child(name).tag() + " takes constants here");
      values.push_back(item.value);
    }
    return values;
  }
  ValueSet except() { return has("except") ? ValueSet::of(constants("except")) : ValueSet(); }
  Condition condition() { return terms_.condition(child("condition").text()); }
  Op order_operator() {
    Cursor cursor = child("operator").text();
    const Operator* const known = find_operator(cursor.name());
    cursor.expect_end();
    if (known == nullptr || known->op < Op::kLt || known->op > Op::kGt)
      cursor.fail("<operator> must be lt, le, ge or gt");
    return known->op;
  }

  const Element& element_;
  const TermReader& terms_;
  const Instance& instance_;
  std::set<Element> read_;
  std::multimap<Element, std::string_view> attributes_;
};

}  // namespace

Forms read_global(const Element& element, const TermReader& terms, const Instance& instance) {
  using Reader = GlobalReader;
  static const std::map<std::string_view, Forms (Reader::*)()> kReaders = {
      {"allDifferent", &Reader::all_different},
      {"allEqual", &Reader::all_equal},
      {"binPacking", &Reader::bin_packing},
      {"cardinality", &Reader::cardinality},
      {"channel", &Reader::channel},
      {"circuit", &Reader::circuit},
      {"clause", &Reader::clause},
      {"count", &Reader::count},
      {"cumulative", &Reader::cumulative},
      {"element", &Reader::element},
      {"instantiation", &Reader::instantiation},
      {"intension", &Reader::intension},
      {"knapsack", &Reader::knapsack},
      {"lex", &Reader::lex},
      {"maximum", &Reader::maximum},
      {"minimum", &Reader::minimum},
      {"nValues", &Reader::n_values},
      {"noOverlap", &Reader::no_overlap},
      {"ordered", &Reader::ordered},
      {"precedence", &Reader::precedence},
      {"sum", &Reader::sum},
  };
  const auto found = kReaders.find(element.name());
  if (found == kReaders.end()) element.refuse(element.tag() + " is not supported");
  // Before anything else, as reification or a cost changes what the children mean.
  element.allow_attributes({"zeroIgnored", "startIndex"});
  Reader reader(element, terms, instance);
  Forms forms = at_line(element.line(), [&] { return (reader.*found->second)(); });
  reader.finish();
  return forms;
}

}  // namespace becc
