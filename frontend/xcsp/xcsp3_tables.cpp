#include "frontend/xcsp/xcsp3_tables.hpp"

#include <algorithm>
#include <unordered_map>

#include "frontend/instance/shorthands.hpp"
#include "frontend/text/error.hpp"
#include "frontend/xcsp/hybrid.hpp"
#include "frontend/xcsp/tuple_reader.hpp"
#include "frontend/xcsp/value_sets.hpp"

namespace becc {
namespace {

Terms read_list(const Element& constraint, const TermReader& terms) {
  const Element element = constraint.child("list");
  element.allow_attributes({});
  Terms list = terms.list(element.text());
  const bool may_be_empty = terms.allows_empty_lists() && constraint.name() != "extension";
  if (list.empty() && !may_be_empty) element.fail("<list> is empty");
  return list;
}

Expr hybrid_predicate(const Expr& rows, const Terms& list, bool supports) {
  // A column of stars still makes its variable one that occurs in a constraint.
  return call(Op::kAnd, supports ? rows : call(Op::kNot, rows), are_defined(list));
}

class AutomatonReader {
 public:
  AutomatonReader(Cursor transitions, Symbols* symbols) {
    for (Cursor cursor = transitions; !cursor.at_end(); cursor.expect(')')) {
      cursor.expect('(');
      const uint32_t from = state(cursor.word());
      cursor.expect(',');
      ValueSet label = read_hybrid_cell(cursor, symbols);
      cursor.expect(',');
      const uint32_t to = state(cursor.word());
      automaton_.transitions[from].push_back({std::move(label), to});
    }
  }

  Automaton with_named_ends(Cursor start, Cursor finals) {
    Cursor cursor = start;
    automaton_.start = state(cursor.word());
    cursor.expect_end();
    for (cursor = finals; !cursor.at_end();) {
      const uint32_t last = state(cursor.word());
      automaton_.is_final[last] = true;
    }
    return std::move(automaton_);
  }

  /// An mdd's root is the node that is never entered, and its terminal the one that is never left.
  Automaton with_implied_ends(const Element& mdd) {
    std::vector<bool> entered(automaton_.transitions.size());
    for (size_t node = 0; node < entered.size(); ++node) {
      automaton_.is_final[node] = automaton_.transitions[node].empty();
      for (const auto& transition : automaton_.transitions[node]) entered[transition.to] = true;
    }
    if (std::count(entered.begin(), entered.end(), false) != 1 ||
        std::count(automaton_.is_final.begin(), automaton_.is_final.end(), true) != 1) {
      mdd.fail("an <mdd> must have exactly one root and one terminal");
    }
    automaton_.start =
        static_cast<uint32_t>(std::find(entered.begin(), entered.end(), false) - entered.begin());
    return std::move(automaton_);
  }

 private:
  uint32_t state(std::string_view name) {
    if (starts_parameter(name)) malformed("a parameter (%) outside a group or slide");
    const uint32_t id = states_.emplace(name, static_cast<uint32_t>(states_.size())).first->second;
    automaton_.transitions.resize(states_.size());
    automaton_.is_final.resize(states_.size());
    return id;
  }

  Automaton automaton_;
  std::unordered_map<std::string_view, uint32_t> states_;
};

}  // namespace

TableReader::Columns TableReader::columns_of(const Terms& list, const TermReader& terms) {
  Columns columns;
  columns.reserve(list.size());
  for (const Expr& item : list) columns.push_back(terms.is_symbolic(item) ? &instance_.symbols : nullptr);
  return columns;
}

TableReader::Body& TableReader::body_of(const Element& element, const TermReader& terms) {
  const auto [entry, is_new] = bodies_.try_emplace(element);
  Body& body = entry->second;
  if (is_new || body.is_template) body = {terms.filled(element.text()), terms.is_template(element.text())};
  return body;
}

Constraint::Form TableReader::read_extension(const Element& extension, const TermReader& terms) {
  extension.allow_attributes({"type"});
  extension.allow_children({"list", "supports", "conflicts"});
  Terms list = read_list(extension, terms);
  const bool supports = !extension.find("conflicts");
  if (!supports && extension.find("supports"))
    extension.fail("<extension> has both <supports> and <conflicts>");
  const Element written = extension.child(supports ? "supports" : "conflicts");
  written.allow_attributes({"as"});
  const Element content = aliases_.content_of(written);
  if (content.name() != "supports" && content.name() != "conflicts")
    written.fail("'as' must name a table here");

  const auto type = extension.attribute("type");
  if (type && type != "hybrid" && type != "hybrid-1" && type != "hybrid-2") {
    extension.refuse("an <extension> of type " + quote(*type) + " is not supported");
  }
  const Columns columns = columns_of(list, terms);
  const auto as_hybrid = [&](Cursor text) {
    const bool refers_to_columns = type && type != "hybrid-1";
    return Intension{
        hybrid_predicate(read_hybrid_table(text, list, columns, refers_to_columns), list, supports)};
  };
  if (type) return as_hybrid(content.text());
  Body& body = body_of(content, terms);
  if (list.size() == 1 && body.text.peek() != '(') {
    SharedValueSet& values = body.values[columns];
    if (Cursor text = body.text; !values)
      values = std::make_shared<const ValueSet>(columns[0] != nullptr ? read_symbol_set(text, *columns[0])
                                                                      : read_value_set(text));
    if (list[0].is_variable()) return Membership{list[0].id(), values, supports};
    return Intension{call(supports ? Op::kIn : Op::kNotIn, list[0], Expr::set(*values))};
  }

  auto& tuples = body.tuples[columns];
  try {
    if (!tuples)
      tuples = std::make_shared<const Tuples>(
          read_tuples(body.text, list.size(), terms.is_symbolic(list) ? columns : Columns()));
  } catch (const InputError&) {
    // A compressed table has sets as cells. Looking for them beforehand would cost every table a scan.
    if (body.text.rest().find('{') == std::string_view::npos) throw;
    return as_hybrid(body.text);
  }
  if (!std::ranges::all_of(list, &Expr::is_variable)) return TableOfTerms{std::move(list), tuples, supports};
  std::vector<VarId> scope(list.size());
  std::ranges::transform(list, scope.begin(), &Expr::id);
  return Extension{std::move(scope), tuples, supports};
}

Constraint::Form TableReader::read_automaton(const Element& element, const TermReader& terms) {
  Terms list = read_list(element, terms);
  if (const auto known = automata_.find(element); known != automata_.end())
    return Regular{std::move(list), known->second};
  const bool is_mdd = element.name() == "mdd";
  element.allow_attributes({});
  is_mdd ? element.allow_children({"list", "transitions"})
         : element.allow_children({"list", "transitions", "start", "final"});
  for (const Element& child : element.children()) child.allow_attributes({});
  bool is_template = false;
  const auto text_of = [&](const char* name) {
    is_template |= terms.is_template(element.child(name).text());
    return terms.filled(element.child(name).text());
  };
  const auto automaton = std::make_shared<const Automaton>(at_line(element.line(), [&] {
    AutomatonReader reader(text_of("transitions"), terms.is_symbolic(list) ? &instance_.symbols : nullptr);
    return is_mdd ? reader.with_implied_ends(element)
                  : reader.with_named_ends(text_of("start"), text_of("final"));
  }));
  if (!is_template) automata_.emplace(element, automaton);
  return Regular{std::move(list), automaton};
}

}  // namespace becc
