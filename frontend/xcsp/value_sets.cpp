#include "frontend/xcsp/value_sets.hpp"

namespace becc {

SharedValueSet checked_domain(const Element& element, ValueSet values) {
  if (values.empty()) element.fail(element.tag() + " has an empty domain");
  if (values.min() == kMinValue || values.max() == kMaxValue) {
    element.refuse(element.tag() + " has an infinite domain, which is not supported");
  }
  return std::make_shared<const ValueSet>(std::move(values));
}

ValueSet read_value_set(Cursor& cursor) {
  std::vector<Interval> intervals;
  while (!cursor.at_end()) {
    const std::string_view before = cursor.rest();
    intervals.push_back(cursor.interval());
    // Looking for `..` may already have passed the blank after a lone value.
    if (!is_blank(before[before.size() - cursor.rest().size() - 1])) cursor.expect_separator();
  }
  return ValueSet(std::move(intervals));
}

ValueSet read_symbol_set(Cursor& cursor, Symbols& symbols) {
  std::vector<Value> members;
  while (!cursor.at_end()) members.push_back(symbols.intern(cursor.name()));
  return ValueSet::of(members);
}

}  // namespace becc
