#include "frontend/xcsp/xcsp3_tables.hpp"

#include <algorithm>
#include <unordered_map>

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
  if (list.empty()) element.fail("<list> is empty");
  return list;
}

Expr hybrid_predicate(const Expr& rows, const Terms& list, bool supports) {
  Terms parts{supports ? rows : Expr::call(Op::kNot, {rows})};
  // A column of stars still makes its variable one that occurs in a constraint.
  for (const Expr& item : list)
    parts.push_back(Expr::call(Op::kIn, {item, Expr::set(ValueSet().complement())}));
  return Expr::call(Op::kAnd, std::move(parts));
}

class AutomatonReader {
 public:
  AutomatonReader(const Element& transitions, Symbols* symbols) {
    for (Cursor cursor = transitions.text(); !cursor.at_end(); cursor.expect(')')) {
      cursor.expect('(');
      const uint32_t from = state(cursor.word());
      cursor.expect(',');
      ValueSet label = read_hybrid_cell(cursor, symbols);
      cursor.expect(',');
      const uint32_t to = state(cursor.word());
      automaton_.transitions[from].push_back({std::move(label), to});
    }
  }

  Automaton with_named_ends(const Element& start, const Element& finals) {
    Cursor cursor = start.text();
    automaton_.start = state(cursor.word());
    cursor.expect_end();
    for (cursor = finals.text(); !cursor.at_end();) {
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
    if (name.starts_with('%')) unsupported("a parameter as the state of an automaton is not supported");
    const uint32_t id = states_.emplace(name, static_cast<uint32_t>(states_.size())).first->second;
    automaton_.transitions.resize(states_.size());
    automaton_.is_final.resize(states_.size());
    return id;
  }

  Automaton automaton_;
  std::unordered_map<std::string_view, uint32_t> states_;
};

}  // namespace

Symbols* TableReader::symbols_for(const Terms& list) {
  const auto is_symbolic = [&](const Expr& item) {
    return item.is_variable() && instance_.variables[item.id()].symbolic;
  };
  return std::ranges::any_of(list, is_symbolic) ? &instance_.symbols : nullptr;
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
  const Element body = aliases_.content_of(written);
  if (body.name() != "supports" && body.name() != "conflicts") written.fail("'as' must name a table here");

  const auto type = extension.attribute("type");
  if (type && type != "hybrid" && type != "hybrid-1" && type != "hybrid-2") {
    extension.refuse("an <extension> of type " + quote(*type) + " is not supported");
  }
  if (type) {
    std::vector<Symbols*> symbols;
    for (const Expr& item : list) symbols.push_back(symbols_for({item}));
    return Intension{
        hybrid_predicate(read_hybrid_table(body.text(), list, symbols, type != "hybrid-1"), list, supports)};
  }
  if (list.size() == 1 && (value_sets_.contains(body) || body.text().peek() != '('))
    return read_unary(body, list, supports);

  auto& tuples = tuples_[{body, list.size()}];
  if (!tuples)
    tuples = std::make_shared<const Tuples>(read_tuples(body.text(), list.size(), symbols_for(list)));
  if (!std::ranges::all_of(list, &Expr::is_variable)) return TableOfTerms{std::move(list), tuples, supports};
  std::vector<VarId> scope(list.size());
  std::ranges::transform(list, scope.begin(), &Expr::id);
  return Extension{std::move(scope), tuples, supports};
}

Constraint::Form TableReader::read_unary(const Element& body, const Terms& list, bool supports) {
  auto& values = value_sets_[body];
  if (!values) {
    Cursor cursor = body.text();
    Symbols* const symbols = symbols_for(list);
    values = std::make_shared<const ValueSet>(symbols != nullptr ? read_symbol_set(cursor, *symbols)
                                                                 : read_value_set(cursor));
  }
  if (list[0].is_variable()) return Membership{list[0].id(), values, supports};
  return Intension{Expr::call(supports ? Op::kIn : Op::kNotIn, {list[0], Expr::set(*values)})};
}

Constraint::Form TableReader::read_automaton(const Element& element, const TermReader& terms) {
  Terms list = read_list(element, terms);
  auto& automaton = automata_[element];
  if (automaton) return Regular{std::move(list), automaton};
  element.allow_attributes({});
  for (const Element& child : element.children()) child.allow_attributes({});
  automaton = std::make_shared<const Automaton>(at_line(element.line(), [&] {
    AutomatonReader reader(element.child("transitions"), symbols_for(list));
    if (element.name() == "mdd") {
      element.allow_children({"list", "transitions"});
      return reader.with_implied_ends(element);
    }
    element.allow_children({"list", "transitions", "start", "final"});
    return reader.with_named_ends(element.child("start"), element.child("final"));
  }));
  return Regular{std::move(list), automaton};
}

}  // namespace becc
