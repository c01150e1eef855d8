#include "frontend/xcsp/terms.hpp"

#include <algorithm>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc {
namespace {

void make_room(const Terms& terms, uint64_t more, const Cursor& cursor) {
  if (more > limits::kListLength - std::min(terms.size(), limits::kListLength)) {
    unsupported("a list passes the limit of " + std::to_string(limits::kListLength) + " items",
                cursor.line());
  }
}

void refuse_sets(std::span<const Expr> terms, const Cursor& cursor) {
  if (std::ranges::any_of(terms, &Expr::is_set)) cursor.fail("a set or an interval cannot stand here");
}

void append_number(Cursor& cursor, Terms& terms) {
  Cursor ahead = cursor;
  Expr item = Expr::constant(ahead.integer());
  if (ahead.rest().starts_with("..")) {
    const auto [low, high] = cursor.interval();
    item = Expr::call(Op::kRange, {Expr::constant(low), Expr::constant(high)});
  } else if (item.value == kUndefined) {
    cursor.fail("the number " + std::to_string(item.value) + " is too large for 64 bits");
  } else {
    cursor = ahead;
  }
  const Value copies = cursor.adjacent() == 'x' && cursor.accept('x') ? cursor.integer() : 1;
  if (copies < 0) cursor.fail("a negative number of copies");
  make_room(terms, static_cast<uint64_t>(copies), cursor);
  terms.insert(terms.end(), static_cast<size_t>(copies), item);
}

}  // namespace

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

Terms TermReader::list_with_sets(Cursor cursor) const {
  Terms terms;
  while (!cursor.at_end()) {
    append_item(cursor, terms, 0);
    cursor.expect_separator();
  }
  return terms;
}

Terms TermReader::list(Cursor cursor) const {
  Terms terms = list_with_sets(cursor);
  refuse_sets(terms, cursor);
  return terms;
}

Expr TermReader::single(Cursor cursor) const {
  Terms terms = list(cursor);
  if (terms.size() != 1) cursor.fail("expected one expression, found " + std::to_string(terms.size()));
  return std::move(terms.front());
}

Condition TermReader::condition(Cursor cursor) const {
  cursor.expect('(');
  const std::string_view name = cursor.name();
  const Operator* const known = find_operator(name);
  if (known == nullptr || !is_comparison(known->op)) cursor.fail(quote(name) + " is not a comparison");
  cursor.expect(',');
  const Terms operand = items_until(')', cursor, 0);
  cursor.expect_end();
  if (operand.size() != 1) cursor.fail("a condition has one operand");
  if (operand[0].is_set() != (known->op == Op::kIn || known->op == Op::kNotIn)) {
    cursor.fail("a set or an interval goes with 'in' and 'notin', and only with them");
  }
  return {known->op, operand[0]};
}

TermRows TermReader::rows(Cursor cursor) const {
  TermRows rows;
  if (cursor.at_name()) {
    Terms cells;
    const Slice slice = append_cells(cursor, cursor.name(), cells);
    if (slice.extents.size() != 2) cursor.fail("a matrix has two dimensions");
    const auto width = static_cast<ptrdiff_t>(slice.extents[1]);
    for (auto row = cells.begin(); row != cells.end(); row += width) rows.emplace_back(row, row + width);
    cursor.expect_end();
  }
  while (!cursor.at_end()) {
    cursor.expect('(');
    refuse_sets(rows.emplace_back(items_until(')', cursor, 0)), cursor);
    if (rows.back().empty() || rows.back().size() != rows.front().size())
      cursor.fail("the tuples differ in length");
  }
  return rows;
}

Terms TermReader::items_until(char close, Cursor& cursor, size_t depth) const {
  if (depth > limits::kNesting) {
    unsupported("an expression is nested more than " + std::to_string(limits::kNesting) + " deep",
                cursor.line());
  }
  Terms items;
  if (cursor.accept(close)) return items;
  do {
    append_item(cursor, items, depth + 1);
  } while (cursor.accept(','));
  cursor.expect(close);
  return items;
}

void TermReader::append_item(Cursor& cursor, Terms& terms, size_t depth) const {
  if (cursor.accept('%')) {
    append_parameter(cursor, terms);
  } else if (cursor.accept('{')) {
    terms.push_back(call("set", '}', cursor, depth));
  } else if (cursor.at_integer()) {
    append_number(cursor, terms);
  } else {
    append_named(cursor, terms, depth);
  }
}

void TermReader::append_parameter(Cursor& cursor, Terms& terms) const {
  if (arguments_ == nullptr) cursor.fail("a parameter (%) outside a group or slide");
  const Terms& given = arguments_->terms;
  if (cursor.accept("...")) {
    make_room(terms, given.size() - arguments_->first_unnamed, cursor);
    terms.insert(terms.end(), given.begin() + static_cast<ptrdiff_t>(arguments_->first_unnamed), given.end());
    return;
  }
  const Value index = cursor.integer();
  if (index < 0 || index >= std::ssize(given)) cursor.fail("there is no argument %" + std::to_string(index));
  terms.push_back(given[static_cast<size_t>(index)]);
}

void TermReader::append_named(Cursor& cursor, Terms& terms, size_t depth) const {
  const std::string_view name = cursor.name();
  if (Cursor ahead = cursor; ahead.accept('(')) {
    cursor = ahead;
    terms.push_back(call(name, ')', cursor, depth));
  } else if (arguments_ != nullptr && arguments_->by_name.contains(name)) {
    terms.push_back(arguments_->by_name.at(name));
  } else if (const auto symbol = instance_.symbols.find(name);
             symbol && !instance_.declarations.contains(name)) {
    terms.push_back(Expr::constant(*symbol));
  } else {
    append_cells(cursor, name, terms);
  }
}

Slice TermReader::append_cells(Cursor& cursor, std::string_view name, Terms& terms) const {
  const auto found = instance_.declarations.find(name);
  if (found == instance_.declarations.end()) cursor.fail("unknown variable " + quote(name));
  const Declaration& declaration = found->second;
  Slice slice = read_slice(cursor, name, declaration.dimensions);
  make_room(terms, slice.positions.size(), cursor);
  for (const size_t position : slice.positions) {
    if (declaration.cells[position] == kHole) cursor.fail("a cell of " + quote(name) + " here has no domain");
    terms.push_back(Expr::variable(declaration.cells[position]));
  }
  return slice;
}

Expr TermReader::call(std::string_view name, char close, Cursor& cursor, size_t depth) const {
  const Operator* const known = find_operator(name);
  if (known == nullptr) unsupported("the operator " + quote(name) + " is not supported", cursor.line());
  Terms operands = items_until(close, cursor, depth);
  if (operands.size() < known->least_operands || operands.size() > known->most_operands) {
    cursor.fail(quote(name) + " cannot take " + std::to_string(operands.size()) + " operands");
  }
  const bool tests_membership = known->op == Op::kIn || known->op == Op::kNotIn;
  if (tests_membership && !operands[1].is_set()) cursor.fail(quote(name) + " needs a set");
  if (known->op != Op::kSet)
    refuse_sets(std::span(operands).first(tests_membership ? 1 : operands.size()), cursor);
  if (known->op == Op::kSet && std::ranges::count(operands, Op::kSet, &Expr::op) > 0)
    cursor.fail("a set cannot hold a set");
  return Expr::call(known->op, std::move(operands));
}

}  // namespace becc
