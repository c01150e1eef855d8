#include "frontend/xcsp/hybrid.hpp"

#include <array>

#include "frontend/xcsp/value_sets.hpp"

namespace becc {
namespace {

constexpr std::string_view kComplement = "\u2201";

Op read_sign(Cursor& cursor) {
  constexpr std::array<std::pair<std::string_view, Op>, 8> kSigns = {{
      {"=", Op::kEq},
      {"\u2260", Op::kNe},
      {"\u2264", Op::kLe},
      {"\u2265", Op::kGe},
      {"\ufe64", Op::kLt},
      {"\ufe65", Op::kGt},
      {"<", Op::kLt},
      {">", Op::kGt},
  }};
  for (const auto& [sign, op] : kSigns) {
    if (cursor.accept(sign)) return op;
  }
  return Op::kEq;
}

bool at_symbol(Cursor cursor, const Symbols* symbols) {
  return symbols != nullptr && symbols->find(cursor.next_word());
}

Interval read_member(Cursor& cursor, Symbols* symbols) {
  if (symbols == nullptr) return cursor.interval();
  std::string_view word = cursor.next_word();
  if (word.ends_with('}') && !symbols->find(word)) word.remove_suffix(1);
  Cursor alone(word, word.empty() ? cursor.line() : 0);
  const Value symbol = read_symbol(alone, *symbols);
  cursor.skip(word.size());
  return {symbol, symbol};
}

ValueSet read_members(Cursor& cursor, Symbols* symbols) {
  std::vector<Interval> members;
  if (at_symbol(cursor, symbols) || !cursor.accept('{')) {
    members.push_back(read_member(cursor, symbols));
  } else if (!cursor.accept('}')) {
    do {
      members.push_back(read_member(cursor, symbols));
    } while (cursor.accept(',') || cursor.peek() != '}');
    cursor.expect('}');
  }
  return ValueSet(std::move(members));
}

/// The tools write `c1`, the specification `%1`.
bool accept_column_mark(Cursor& cursor) {
  Cursor ahead = cursor;
  if ((!ahead.accept('c') && !ahead.accept('%')) || !is_digit(ahead.adjacent())) return false;
  cursor = ahead;
  return true;
}

/// As `c1+2` and `2+c1` do.
bool names_a_column(Cursor cursor) {
  if (cursor.accept('-') || cursor.accept('+') || is_digit(cursor.peek())) {
    while (is_digit(cursor.peek())) cursor.skip(1);
    if (!cursor.accept('+') && !cursor.accept('-')) return false;
  }
  return accept_column_mark(cursor);
}

Expr read_atom(Cursor& cursor, const Terms& list) {
  if (!accept_column_mark(cursor)) return Expr::constant(cursor.integer());
  const Value column = cursor.integer();
  if (column >= std::ssize(list)) cursor.fail("there is no column " + std::to_string(column));
  return list[static_cast<size_t>(column)];
}

Expr read_cell(Cursor& cursor, const Expr& subject, const Terms& list, Symbols* symbols,
               bool refers_to_columns) {
  Cursor ahead = cursor;
  const Op op = read_sign(ahead);
  if (at_symbol(cursor, symbols) || at_symbol(ahead, symbols) || !refers_to_columns ||
      !names_a_column(ahead)) {
    return Expr::call(Op::kIn, {subject, Expr::set(read_hybrid_cell(cursor, symbols))});
  }
  cursor = ahead;
  Expr operand = read_atom(cursor, list);
  if (const bool adds = cursor.accept('+'); adds || cursor.accept('-')) {
    operand = Expr::call(adds ? Op::kAdd : Op::kSub, {operand, read_atom(cursor, list)});
  }
  return Expr::call(op, {subject, operand});
}

}  // namespace

ValueSet read_hybrid_cell(Cursor& cursor, Symbols* symbols) {
  if (at_symbol(cursor, symbols)) return read_members(cursor, symbols);
  if (cursor.accept('*')) return ValueSet().complement();
  if (cursor.accept(kComplement)) return read_members(cursor, symbols).complement();
  switch (read_sign(cursor)) {
    case Op::kNe: return read_members(cursor, symbols).complement();
    case Op::kLe: return ValueSet::range(kMinValue, cursor.integer());
    case Op::kGe: return ValueSet::range(cursor.integer(), kMaxValue);
    case Op::kLt: return ValueSet::range(cursor.integer(), kMaxValue).complement();
    case Op::kGt: return ValueSet::range(kMinValue, cursor.integer()).complement();
    default: return read_members(cursor, symbols);
  }
}

Expr read_hybrid_table(Cursor cursor, const Terms& list, std::span<Symbols* const> symbols,
                       bool refers_to_columns) {
  Terms rows;
  while (!cursor.at_end()) {
    Terms cells;
    const bool enclosed = list.size() > 1 || cursor.peek() == '(';
    if (enclosed) cursor.expect('(');
    for (size_t column = 0; column < list.size(); ++column) {
      if (column > 0) cursor.expect(',');
      if (at_symbol(cursor, symbols[column]) || !cursor.accept('*'))
        cells.push_back(read_cell(cursor, list[column], list, symbols[column], refers_to_columns));
    }
    if (enclosed) cursor.expect(')');
    rows.push_back(Expr::call(Op::kAnd, std::move(cells)));
  }
  return Expr::call(Op::kOr, std::move(rows));
}

}  // namespace becc
