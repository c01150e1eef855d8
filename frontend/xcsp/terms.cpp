#include "frontend/xcsp/terms.hpp"

#include <algorithm>

#include "frontend/instance/empty_lists.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc {
namespace {

void make_room(size_t items, uint64_t more, const Cursor& cursor) {
  if (more > limits::kListLength - std::min(items, limits::kListLength)) {
    unsupported("a list passes the limit of " + std::to_string(limits::kListLength) + " items",
                cursor.line());
  }
}

void refuse_sets(std::span<const Expr> terms, const Cursor& cursor) {
  if (std::ranges::any_of(terms, &Expr::is_set)) cursor.fail("a set or an interval cannot stand here");
}

/// Whether the word is `v`, `a..b` or `vxk`.
bool is_numeric(std::string_view word) {
  const auto skip_integer = [&] {
    const size_t sign = word.starts_with('-') || word.starts_with('+') ? 1 : 0;
    const size_t end = std::min(word.find_first_not_of("0123456789", sign), word.size());
    word.remove_prefix(end);
    return end > sign;
  };
  const auto skip_part = [&](std::string_view mark) {
    if (!word.starts_with(mark)) return true;
    word.remove_prefix(mark.size());
    return skip_integer();
  };
  return skip_integer() && skip_part("..") && skip_part("x") && word.empty();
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
  make_room(terms.size(), static_cast<uint64_t>(copies), cursor);
  terms.insert(terms.end(), static_cast<size_t>(copies), item);
}

/// Passes everything up to a blank that is outside all parentheses.
void skip_text(Cursor& cursor) {
  for (int depth = 0; cursor.adjacent() != '\0' && (depth > 0 || !is_blank(cursor.adjacent()));
       cursor.skip(1))
    depth += cursor.adjacent() == '(' ? 1 : cursor.adjacent() == ')' ? -1 : 0;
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
    slice.ends_in_range =
        whole || cursor.rest().substr(0, cursor.rest().find(']')).find('.') != std::string::npos;
    const auto [low, high] = whole ? Interval{0, static_cast<Value>(size) - 1} : cursor.interval();
    cursor.expect(']');
    if (low < 0 || high >= static_cast<Value>(size)) {
      cursor.fail("the index " + std::to_string(low < 0 ? low : high) + " of " + quote(name) +
                  " is out of range 0.." + std::to_string(size - 1));
    }
    if (slice.ends_in_range) slice.extents.push_back(static_cast<size_t>(high - low + 1));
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

TermRows in_rows(const Terms& items, size_t width) {
  TermRows rows;
  for (size_t index = 0; index < items.size(); ++index) {
    if (index % width == 0) rows.emplace_back();
    rows.back().push_back(items[index]);
  }
  return rows;
}

Terms TermReader::list_with_sets(Cursor cursor, bool symbolic) const {
  Terms terms;
  while (!cursor.at_end()) {
    append_item(cursor, terms, 0);
    cursor.expect_separator();
  }
  settle_words(terms, symbolic || is_symbolic(terms));
  return terms;
}

Terms TermReader::list(Cursor cursor, bool symbolic) const {
  Terms terms = list_with_sets(cursor, symbolic);
  refuse_sets(terms, cursor);
  return terms;
}

Terms TermReader::values_for(const Terms& variables, Cursor cursor) const {
  Terms values;
  for (cursor = filled(cursor); !cursor.at_end(); cursor.expect_separator()) {
    Terms next;
    if (const std::string_view word = cursor.next_word(); word == "*" || word.starts_with("*x")) {
      cursor.skip(1);
      const Value copies = cursor.adjacent() == 'x' && cursor.accept('x') ? cursor.integer() : 1;
      make_room(values.size(), static_cast<uint64_t>(copies), cursor);
      next.assign(static_cast<size_t>(copies), Expr::constant(kAny<Value>));
    } else {
      append_item(cursor, next, 0);
    }
    settle_words(next, values.size() < variables.size() && is_symbolic(variables[values.size()]));
    make_room(values.size(), next.size(), cursor);
    values.insert(values.end(), next.begin(), next.end());
  }
  refuse_sets(values, cursor);
  return values;
}

Expr TermReader::single(Cursor cursor, bool symbolic) const {
  Terms terms = list(cursor, symbolic);
  if (terms.size() != 1) cursor.fail("expected one expression, found " + std::to_string(terms.size()));
  return std::move(terms.front());
}

Condition TermReader::next_condition(Cursor& cursor, bool symbolic) const {
  cursor.expect('(');
  const std::string_view name = cursor.name();
  const Operator* const known = find_operator(name);
  if (known == nullptr || !is_comparison(known->op)) cursor.fail(quote(name) + " is not a comparison");
  cursor.expect(',');
  Terms operand = items_until(')', cursor, 0);
  settle_words(operand, symbolic);
  if (operand.size() != 1) cursor.fail("a condition has one operand");
  if (operand[0].is_set() != (known->op == Op::kIn || known->op == Op::kNotIn)) {
    cursor.fail("a set or an interval goes with 'in' and 'notin', and only with them");
  }
  return {known->op, operand[0]};
}

Condition TermReader::condition(Cursor cursor, bool symbolic) const {
  cursor = filled(cursor);
  if (cursor.at_name())
    cursor = Cursor(filled_texts_.emplace_back("(" + std::string(cursor.rest()) + ")"), cursor.line());
  Condition condition = next_condition(cursor, symbolic);
  cursor.expect_end();
  return condition;
}

std::vector<Condition> TermReader::conditions(Cursor cursor) const {
  std::vector<Condition> all;
  for (cursor = filled(cursor); !cursor.at_end();) all.push_back(next_condition(cursor, false));
  return all;
}

TermRows TermReader::rows(Cursor cursor, bool symbolic) const {
  TermRows rows;
  if (cursor.peek() == '%') cursor = filled(cursor);
  if (cursor.at_name()) {
    Terms cells;
    Slice slice = append_cells(cursor, cursor.name(), cells);
    if (slice.extents.size() > 2) std::erase(slice.extents, 1);
    if (slice.extents.size() > 2) cursor.fail("a matrix has two dimensions");
    cursor.expect_end();
    return in_rows(cells, slice.extents.size() == 2 ? slice.extents[1]
                          : slice.ends_in_range     ? cells.size()
                                                    : 1);
  }
  while (!cursor.at_end()) {
    cursor.expect('(');
    symbolic |= is_symbolic(rows.emplace_back(items_until(')', cursor, 0)));
  }
  for (Terms& row : rows) {
    settle_words(row, symbolic);
    refuse_sets(row, cursor);
    if (row.empty() || row.size() != rows.front().size()) cursor.fail("the tuples differ in length");
  }
  return rows;
}

std::vector<Argument> TermReader::arguments(Cursor cursor, size_t wanted) const {
  std::vector<Argument> given = split_arguments(cursor, false);
  return given.size() < wanted ? split_arguments(cursor, true) : given;
}

std::vector<Argument> TermReader::split_arguments(Cursor cursor, bool words_are_numbers) const {
  std::vector<Argument> given;
  for (Terms terms; !cursor.at_end(); terms.clear()) {
    std::string_view text = cursor.rest();
    const bool is_term = at_term(cursor);
    is_term ? append_item(cursor, terms, 0) : skip_text(cursor);
    cursor.expect_separator();
    text.remove_suffix(cursor.rest().size());
    if (!is_term) given.push_back({text});
    if (words_are_numbers && text.find('x') != std::string_view::npos) settle_words(terms, false);
    if (terms.size() > 1) text = text.substr(0, text.find('x'));
    make_room(given.size(), terms.size(), cursor);
    for (Expr& term : terms)
      given.push_back({term.is_variable() ? instance_.variables[term.id()].name : text, std::move(term)});
  }
  return given;
}

bool TermReader::names_variables(std::string_view word) const {
  if (word.empty() || !starts_name(word[0])) return false;  // a program may have declared `1`
  const auto found = instance_.declarations.find(word.substr(0, word.find('[')));
  return found != instance_.declarations.end() && found->second.dimensions.empty() == (word == found->first);
}

bool TermReader::at_term(Cursor cursor) const {
  const std::string_view word = cursor.next_word();
  if (names_variables(word) || is_numeric(word) || word.starts_with('{') || instance_.symbols.find(word))
    return true;
  cursor.skip(word.size());
  return find_operator(word) != nullptr && cursor.peek() == '(';
}

Cursor TermReader::filled(Cursor text) const {
  return is_template(text) ? Cursor(filled_texts_.emplace_back(arguments_->fill(text)), text.line()) : text;
}

bool TermReader::is_symbolic(const Expr& term) const {
  if (term.is_variable()) return instance_.variables[term.id()].symbolic;
  if (term.is_constant()) return instance_.symbols.has_code(term.value);
  if (term.op == Op::kIf) return is_symbolic(term.operands[1]) || is_symbolic(term.operands[2]);
  return term.op == Op::kSet && is_symbolic(term.operands);
}

bool TermReader::is_symbolic(const Terms& terms) const {
  return !instance_.symbols.names().empty() &&
         std::ranges::any_of(terms, [&](const Expr& term) { return is_symbolic(term); });
}

/// A variable wins over a symbol of the same name.
std::optional<Expr> TermReader::accept_symbol(Cursor& cursor) const {
  if (instance_.symbols.names().empty()) return std::nullopt;
  std::string_view word = cursor.next_word();
  if (cursor.rest().substr(word.size()).starts_with('(') || (arguments_ != nullptr && starts_parameter(word)))
    return std::nullopt;
  if (word.ends_with('}') && !instance_.symbols.find(word)) word.remove_suffix(1);
  const std::optional<Value> symbol = instance_.symbols.find(word);
  if (!symbol || names_variables(word)) return std::nullopt;
  cursor.skip(word.size());
  return Expr{is_numeric(word) ? Op::kWord : Op::kConstant, *symbol, {}};
}

void TermReader::settle_words(Terms& terms, bool symbolic) const {
  if (instance_.symbols.names().empty()) return;
  Terms settled;
  for (Expr& term : terms) {
    if (term.op == Op::kSet || term.op == Op::kIf) settle_words(term.operands, symbolic);
    if (term.op == Op::kIf && term.operands.size() != 3) malformed("'if' takes 3 operands");
    if (term.op == Op::kWord && !symbolic) {
      Cursor number(instance_.symbols.name_of(term.value));
      append_number(number, settled);
    } else {
      settled.push_back(term.op == Op::kWord ? Expr::constant(term.value) : std::move(term));
    }
  }
  terms = std::move(settled);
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
  } while (cursor.accept(',') || (close == '}' && cursor.peek() != close && !cursor.at_end()));
  cursor.expect(close);
  return items;
}

void TermReader::append_item(Cursor& cursor, Terms& terms, size_t depth) const {
  if (std::optional<Expr> symbol = accept_symbol(cursor)) {
    terms.push_back(std::move(*symbol));
  } else if (cursor.peek() == '%') {
    append_parameter(cursor, terms, depth);
  } else if (cursor.accept('{')) {
    terms.push_back(call("set", '}', cursor, depth));
  } else if (cursor.at_integer()) {
    append_number(cursor, terms);
  } else {
    append_named(cursor, terms, depth);
  }
}

void TermReader::append_parameter(Cursor& cursor, Terms& terms, size_t depth) const {
  if (arguments_ == nullptr) cursor.fail("a parameter (%) outside a group or slide");
  const std::span<const Argument> given = arguments_->read_parameter(cursor);
  if (cursor.adjacent() == '(' && given.size() == 1) {
    cursor.skip(1);
    return terms.push_back(call(given[0].text, ')', cursor, depth));
  }
  make_room(terms.size(), given.size(), cursor);
  for (const auto& [text, term] : given) {
    // Reading it as a term says why it is none.
    terms.push_back(term ? *term : TermReader(instance_).single(Cursor(text, cursor.line())));
  }
}

void TermReader::append_named(Cursor& cursor, Terms& terms, size_t depth) const {
  const std::string_view name = cursor.name();
  const bool is_detached_variable =
      cursor.adjacent() != '(' && cursor.adjacent() != '[' && names_variables(name);
  if (Cursor ahead = cursor; !is_detached_variable && ahead.accept('(')) {
    cursor = ahead;
    terms.push_back(call(name, ')', cursor, depth));
  } else if (arguments_ != nullptr && arguments_->by_name.contains(name)) {
    terms.push_back(arguments_->by_name.at(name));
  } else {
    append_cells(cursor, name, terms);
  }
}

Slice TermReader::append_cells(Cursor& cursor, std::string_view name, Terms& terms) const {
  const auto found = instance_.declarations.find(name);
  if (found == instance_.declarations.end()) cursor.fail("unknown variable " + quote(name));
  const Declaration& declaration = found->second;
  Slice slice = read_slice(cursor, name, declaration.dimensions);
  make_room(terms.size(), slice.positions.size(), cursor);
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
  if (operands.empty() && allows_empty_lists() && identity_of(known->op))
    return constant(*identity_of(known->op));
  const bool tests_membership = known->op == Op::kIn || known->op == Op::kNotIn;
  const bool takes_symbols = tests_membership || known->op == Op::kEq || known->op == Op::kNe;
  // The words in a set or in the branches of an `if` wait for whatever they are compared with.
  if (known->op != Op::kSet && known->op != Op::kIf)
    settle_words(operands, takes_symbols && is_symbolic(operands));
  if (operands.size() < known->min_operands || operands.size() > known->max_operands) {
    cursor.fail(quote(name) + " cannot take " + std::to_string(operands.size()) + " operands");
  }
  if (tests_membership && !operands[1].is_set()) cursor.fail(quote(name) + " needs a set");
  if (known->op != Op::kSet)
    refuse_sets(std::span(operands).first(tests_membership ? 1 : operands.size()), cursor);
  if (known->op == Op::kSet && std::ranges::count(operands, Op::kSet, &Expr::op) > 0)
    cursor.fail("a set cannot hold a set");
  if (known->op == Op::kIf && operands[0].op == Op::kWord)
    operands[0] = single(Cursor(instance_.symbols.name_of(operands[0].value), cursor.line()));
  return Expr::call(known->op, std::move(operands));
}

}  // namespace becc
