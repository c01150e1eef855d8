#include "frontend/terms.hpp"

#include "frontend/error.hpp"
#include "frontend/limits.hpp"

namespace becc {

Slice read_slice(Cursor& cursor, std::string_view name, const std::vector<size_t>& dimensions) {
  Slice slice{{0}, {}};
  const auto wrong_rank = [&] {
    cursor.fail(quote(name) + " has " + std::to_string(dimensions.size()) + " dimensions");
  };
  for (const size_t size : dimensions) {
    if (cursor.adjacent() != '[') wrong_rank();
    cursor.expect('[');
    const bool whole = cursor.peek() == ']';
    const bool ranged =
        whole || cursor.rest().substr(0, cursor.rest().find(']')).find('.') != std::string::npos;
    const auto [low, high] = whole ? Interval{0, static_cast<Value>(size) - 1} : cursor.interval();
    cursor.expect(']');
    if (low < 0 || high >= static_cast<Value>(size)) {
      cursor.fail("the index " + std::to_string(low < 0 ? low : high) + " of " + quote(name) +
                  " is out of range 0.." + std::to_string(size - 1));
    }
    if (ranged) slice.extents.push_back(static_cast<size_t>(high - low + 1));
    std::vector<size_t> deeper;
    for (const size_t position : slice.positions) {
      for (Value index = low; index <= high; ++index)
        deeper.push_back(position * size + static_cast<size_t>(index));
    }
    slice.positions = std::move(deeper);
  }
  if (cursor.adjacent() == '[') wrong_rank();
  return slice;
}

Terms TermReader::list(Cursor cursor) const {
  Terms terms;
  while (!cursor.at_end()) {
    append_item(cursor, terms);
    cursor.expect_separator();
    if (terms.size() > limits::kListLength) {
      unsupported("a list of more than " + std::to_string(limits::kListLength) + " items", cursor.line());
    }
  }
  return terms;
}

void TermReader::append_item(Cursor& cursor, Terms& terms) const {
  if (cursor.accept('%')) {
    append_parameter(cursor, terms);
  } else if (cursor.at_integer()) {
    terms.push_back(Expr::constant(cursor.integer()));
  } else {
    append_named(cursor, terms);
  }
}

void TermReader::append_parameter(Cursor& cursor, Terms& terms) const {
  if (arguments_ == nullptr) cursor.fail("a parameter (%) outside a group or slide");
  const Terms& given = arguments_->terms;
  if (cursor.accept("...")) {
    terms.insert(terms.end(), given.begin() + static_cast<ptrdiff_t>(arguments_->first_unnamed), given.end());
    return;
  }
  const Value index = cursor.integer();
  if (index < 0 || index >= std::ssize(given)) cursor.fail("there is no argument %" + std::to_string(index));
  terms.push_back(given[static_cast<size_t>(index)]);
}

void TermReader::append_named(Cursor& cursor, Terms& terms) const {
  const std::string_view name = cursor.name();
  if (cursor.adjacent() == '(') unsupported("the expression " + quote(name) + " in a list", cursor.line());
  const auto found = instance_.declarations.find(name);
  if (found == instance_.declarations.end()) cursor.fail("unknown variable " + quote(name));
  const Declaration& declaration = found->second;
  for (const size_t position : read_slice(cursor, name, declaration.dimensions).positions) {
    if (declaration.cells[position] == kHole) cursor.fail("a cell of " + quote(name) + " here has no domain");
    terms.push_back(Expr::variable(declaration.cells[position]));
  }
}

}  // namespace becc
