#include "frontend/xcsp/value_sets.hpp"

#include <algorithm>

#include "frontend/text/error.hpp"
#include "frontend/xcsp/arguments.hpp"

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

Value read_symbol(Cursor& cursor, Symbols& symbols) {
  const std::string_view word = cursor.word();
  if (word == "*" || starts_parameter(word) ||
      std::ranges::any_of(word, [](unsigned char c) { return c < ' '; }))
    cursor.fail(quote(word) + " cannot be a symbol");
  return symbols.intern(word);
}

ValueSet read_symbol_set(Cursor& cursor, Symbols& symbols) {
  std::vector<Value> members;
  for (; !cursor.at_end(); cursor.expect_separator()) members.push_back(read_symbol(cursor, symbols));
  return ValueSet::of(members);
}

}  // namespace becc
