#include "frontend/xcsp/global_element.hpp"

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc {

void GlobalElement::finish() const {
  refuse_other_attributes(element_);
  for (const Element& child : element_.elements()) {
    if (!read_.contains(child)) child.refuse(child.tag() + " in " + element_.tag() + " is not supported");
    refuse_other_attributes(child);
  }
}

void GlobalElement::refuse_other_attributes(const Element& owner) const {
  std::vector<std::string_view> asked;
  for (auto [entry, end] = attributes_.equal_range(owner); entry != end; ++entry)
    asked.push_back(entry->second);
  owner.allow_attributes(asked);
}

bool GlobalElement::has(const char* name) const {
  return element_.has_children() && !element_.children(name).empty();
}

bool GlobalElement::has_several_lists() const { return has("list") && element_.children("list").size() > 1; }

std::vector<Element> GlobalElement::all(const char* name) {
  std::vector<Element> children = element_.children(name);
  read_.insert(children.begin(), children.end());
  return children;
}

Value GlobalElement::integer(const Element& owner, const char* name) {
  attributes_.emplace(owner, name);
  return owner.integer(name, 0);
}

bool GlobalElement::flag(const Element& owner, const char* name, bool fallback) {
  attributes_.emplace(owner, name);
  return owner.flag(name, fallback);
}

std::optional<std::string_view> GlobalElement::attribute(const Element& owner, const char* name) {
  attributes_.emplace(owner, name);
  return owner.attribute(name);
}

Rank GlobalElement::rank(const Element& owner) {
  const std::string word = lower_case(attribute(owner, "rank").value_or("any"));
  if (word != "any" && word != "first" && word != "last") owner.fail("'rank' must be any, first or last");
  return word == "any" ? Rank::kAny : word == "first" ? Rank::kFirst : Rank::kLast;
}

Value GlobalElement::start_index() {
  return integer(has("list") && !element_.attribute("startIndex") ? child("list") : element_, "startIndex");
}

void GlobalElement::require_length(const char* name, size_t found, size_t expected) {
  if (found != expected)
    child(name).fail(child(name).tag() + " has " + std::to_string(found) + " items, not " +
                     std::to_string(expected));
}

Terms GlobalElement::nonempty(const Element& owner, bool symbolic) const {
  Terms items = terms_.list(owner.text(), symbolic);
  if (items.empty() && !terms_.allows_empty_lists()) owner.fail(owner.tag() + " is empty");
  return items;
}

Terms GlobalElement::main_list(bool symbolic) {
  return nonempty(element_.has_children() ? child("list") : element_, symbolic);
}

Terms GlobalElement::list(const char* name, size_t length) {
  Terms items = list(name);
  require_length(name, items.size(), length);
  return items;
}

TermRows GlobalElement::equal_lists() {
  TermRows lists;
  for (const Element& each : all("list")) {
    if (lists.emplace_back(nonempty(each)).size() != lists.front().size())
      each.fail("the lists differ in length");
  }
  if (lists.empty()) element_.fail(element_.tag() + " lacks <list>");
  return lists;
}

TermRows GlobalElement::matrix(const char* name, bool symbolic) {
  TermRows rows = terms_.rows(child(name).text(), symbolic);
  if (rows.empty()) child(name).fail(child(name).tag() + " is empty");
  return rows;
}

Terms GlobalElement::values(const Terms& items) {
  Terms values;
  for (Expr& item : terms_.list_with_sets(child("values").text(), terms_.is_symbolic(items))) {
    const std::optional<ValueSet> members = item.constant_members();
    if (item.is_set() && !members) child("values").fail("a set in <values> takes constants");
    if (members && members->size() > limits::kListLength - std::min(values.size(), limits::kListLength))
      child("values").refuse("<values> passes the limit of " + std::to_string(limits::kListLength) +
                             " items");
    if (!members) values.push_back(std::move(item));
    for (const Value member : members.value_or(ValueSet()).values()) values.push_back(Expr::constant(member));
  }
  return values;
}

ValueSet GlobalElement::except(const Terms& items) {
  if (!has("except")) return {};
  std::vector<Interval> intervals;
  for (const Expr& item : terms_.list_with_sets(child("except").text(), terms_.is_symbolic(items))) {
    const std::optional<ValueSet> members = item.constant_members();
    if (!members) child("except").fail("<except> takes constants here");
    intervals.insert(intervals.end(), members->intervals().begin(), members->intervals().end());
  }
  return ValueSet(std::move(intervals));
}

TermRows GlobalElement::except(const TermRows& lists) {
  if (!has("except")) return {};
  TermRows tuples = matrix("except", terms_.is_symbolic(lists.front()));
  require_length("except", tuples.front().size(), lists.front().size());
  return tuples;
}

Op GlobalElement::order_operator() {
  if (const auto name = attribute(element_, "case")) {
    static const std::map<std::string_view, Op> kCases = {{"increasing", Op::kLe},
                                                          {"strictlyIncreasing", Op::kLt},
                                                          {"decreasing", Op::kGe},
                                                          {"strictlyDecreasing", Op::kGt}};
    if (!kCases.contains(*name)) element_.fail("unknown case " + quote(*name));
    return kCases.at(*name);
  }
  Cursor cursor = terms_.filled(child("operator").text());
  const Operator* const known = find_operator(cursor.name());
  cursor.expect_end();
  if (known == nullptr || known->op < Op::kLt || known->op > Op::kGt)
    cursor.fail("<operator> must be lt, le, ge or gt");
  return known->op;
}

}  // namespace becc
