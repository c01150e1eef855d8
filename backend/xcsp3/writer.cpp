#include "backend/xcsp3/writer.hpp"

#include <algorithm>

#include "backend/xcsp3/spelling.hpp"

namespace becc {
namespace xcsp3 {
namespace {

std::string element(const std::string& tag, const std::string& content, const std::string& attributes = "") {
  return "<" + tag + attributes + "> " + content + " </" + tag + ">";
}

/// The element's text and a blank, for a child that has a sibling after it.
std::string child(const std::string& tag, const std::string& content, const std::string& attributes = "") {
  return element(tag, content, attributes) + " ";
}

template <class Items, class Text>
std::string separated(const Items& items, std::string_view separator, const Text& text_of) {
  std::string text;
  for (const auto& item : items) (text += text.empty() ? "" : separator) += text_of(item);
  return text;
}

/// A call operator per form.
class FormWriter {
 public:
  explicit FormWriter(Spelling& spelling) : spelling_(spelling) {}

  std::string operator()(const Extension& form) {
    Terms items;
    items.reserve(form.scope.size());
    for (const VarId variable : form.scope) items.push_back(Expr::variable(variable));
    return (*this)(TableOfTerms{std::move(items), form.tuples, form.supports});
  }

  std::string operator()(const TableOfTerms& form) {
    const Terms items = variables(form.list, false);
    std::vector<Value> unary;
    std::string rows;
    for (size_t row = 0; row < form.tuples->size(); ++row) {
      if (items.size() == 1) unary.push_back(form.tuples->at(row, 0));
      for (size_t column = 0; items.size() > 1 && column < items.size(); ++column) {
        rows += column == 0 ? '(' : ',';
        rows += spelling_.value(form.tuples->at(row, column), spelling_.is_symbolic(items[column]));
      }
      rows += ')';
    }
    if (items.size() > 1) return table(items, rows, form.supports);
    if (std::ranges::count(unary, kAny<Value>) > 0)
      return predicate(constant(form.supports ? 1 : 0), items[0]);
    return table(items, spelling_.values(ValueSet::of(unary), spelling_.is_symbolic(items)), form.supports);
  }

  std::string operator()(const Membership& form) {
    const Terms items{Expr::variable(form.variable)};
    return table(items, spelling_.values(*form.values, spelling_.is_symbolic(items)), form.supports);
  }

  std::string operator()(const Intension& form) { return predicate(form.predicate); }
  std::string operator()(const BooleanClause& form) { return predicate(form.predicate()); }

  std::string operator()(const Regular& form) {
    const Automaton& automaton = *form.automaton;
    const bool symbolic = spelling_.is_symbolic(form.list);
    const auto state = [](size_t number) { return "q" + std::to_string(number); };
    std::string transitions;
    std::string finals;
    for (size_t from = 0; from < automaton.transitions.size(); ++from) {
      if (automaton.is_final[from]) finals += (finals.empty() ? "" : " ") + state(from);
      for (const auto& [label, to] : automaton.transitions[from]) {
        for (const Value letter : label.intersect(letters_of(form.list)).values())
          transitions += "(" + state(from) + "," + spelling_.value(letter, symbolic) + "," + state(to) + ")";
      }
    }
    return element("regular", list(form.list) + child("transitions", transitions) +
                                  child("start", state(automaton.start)) + element("final", finals));
  }

  std::string operator()(const AllDifferent& form) {
    return element("allDifferent", list(form.list) + except(form.list, form.except));
  }
  std::string operator()(const AllEqual& form) {
    return element("allEqual", list(form.list) + except(form.list, form.except));
  }
  std::string operator()(const DistinctLists& form) {
    const bool symbolic = spelling_.is_symbolic(form.lists.front());
    return element(
        "allDifferent",
        lists(form.lists) + (form.except.empty() ? "" : element("except", tuples(form.except, symbolic))));
  }
  std::string operator()(const Ordered& form) {
    return element("ordered", list(form.list) + child("lengths", uniform(form.lengths)) + order(form.op));
  }
  std::string operator()(const Lex& form) {
    return form.lists.size() < 2 ? predicate(constant(1))
                                 : element("lex", lists(form.lists) + order(form.op));
  }

  std::string operator()(const Precedence& form) {
    const bool symbolic = spelling_.is_symbolic(form.list);
    const std::string values =
        separated(form.values, " ", [&](Value each) { return spelling_.value(each, symbolic); });
    return element("precedence",
                   list(form.list) + element("values", values, form.covered ? " covered=\"true\"" : ""));
  }

  std::string operator()(const Sum& form) {
    const bool is_plain = std::ranges::count(form.coefficients, constant(1)) == std::ssize(form.list);
    return element("sum", list(form.list) + (is_plain ? "" : child("coeffs", uniform(form.coefficients))) +
                              condition(form.condition));
  }
  std::string operator()(const Count& form) {
    return element("count", list(form.list) +
                                child("values", uniform(form.values, spelling_.is_symbolic(form.list))) +
                                condition(form.condition));
  }
  std::string operator()(const NValues& form) {
    return element("nValues", list(form.list) + except(form.list, form.except) + condition(form.condition));
  }

  std::string operator()(const Cardinality& form) {
    Terms exact;
    for (const Condition& each : form.occurs) {
      if (each.op == Op::kEq) exact.push_back(each.operand);
    }
    const auto range = [&](const Condition& each) {
      const ValueSet counts = each.operand.constant_members().value_or(ValueSet());
      return counts.intervals().size() != 1
                 ? spelling_.term(each.operand)
                 : std::to_string(counts.min()) + ".." + std::to_string(counts.max());
    };
    const std::string occurs =
        exact.size() == form.occurs.size() ? uniform(exact) : separated(form.occurs, " ", range);
    const std::string values = uniform(form.values, spelling_.is_symbolic(form.list));
    return element("cardinality", list(form.list) +
                                      child("values", values, form.closed ? " closed=\"true\"" : "") +
                                      element("occurs", occurs));
  }

  std::string operator()(const Extremum& form) {
    return element(form.op == Op::kMin ? "minimum" : "maximum", list(form.list) + condition(form.condition));
  }

  std::string operator()(const Lookup& form) {
    const bool symbolic = spelling_.is_symbolic(form.list) || spelling_.is_symbolic(form.condition.operand);
    if (form.indices.empty()) {
      Terms options;
      for (const Expr& item : form.list) options.push_back(form.condition.on(item));
      return predicate(joined(Op::kOr, std::move(options), 0));
    }
    const Terms items = of_one_kind(form.list, symbolic);
    TermRows rows;
    for (size_t place = 0; place < items.size(); ++place) {
      if (place % static_cast<size_t>(form.extents.back()) == 0) rows.emplace_back();
      rows.back().push_back(items[place]);
    }
    const std::string source = form.indices.size() == 1 ? child("list", texts(items, symbolic))
                                                        : child("matrix", tuples(rows, symbolic));
    return element("element", source + child("index", texts(variables(form.indices, false), false)) +
                                  condition(form.condition, symbolic));
  }

  std::string operator()(const Place& form) {
    Terms options;
    for (size_t place = 0; place < form.list.size(); ++place) {
      Terms parts{form.wanted.on(form.list[place]),
                  form.where.on(constant(form.start + static_cast<Value>(place)))};
      for (size_t other = 0; form.rank != Rank::kAny && other < form.list.size(); ++other) {
        if (form.rank == Rank::kFirst ? other < place : other > place)
          parts.push_back(call(Op::kNot, form.wanted.on(form.list[other])));
      }
      options.push_back(Expr::call(Op::kAnd, std::move(parts)));
    }
    return predicate(joined(Op::kOr, std::move(options), 0));
  }

  std::string operator()(const Channel& form) { return element("channel", lists({form.list, form.inverse})); }
  std::string operator()(const OneHot& form) {
    return element("channel",
                   list(form.list) + element("value", texts(variables({form.position}, false), false)));
  }

  std::string operator()(const NoOverlap& form) {
    const auto boxes = [&](const TermRows& given, bool may_be_constants) {
      Terms flat;
      for (const Terms& box : given) flat.insert(flat.end(), box.begin(), box.end());
      flat = may_be_constants ? of_one_kind(flat, false) : variables(flat, false);
      TermRows rows = given;
      for (size_t place = 0; place < flat.size(); ++place)
        rows[place / rows.front().size()][place % rows.front().size()] = flat[place];
      return rows.front().size() == 1 ? texts(flat, false) : tuples(rows, false);
    };
    const std::string origins = child("origins", boxes(form.origins, false));
    return element("noOverlap", origins + element("lengths", boxes(form.lengths, true)),
                   form.zero_ignored ? "" : " zeroIgnored=\"false\"");
  }

  std::string operator()(const Cumulative& form) {
    return element("cumulative", child("origins", texts(variables(form.origins, false), false)) +
                                     child("lengths", uniform(form.lengths)) +
                                     child("heights", uniform(form.heights)) + condition(form.condition));
  }

  std::string operator()(const BinPacking& form) {
    const std::string start = list(form.list) + child("sizes", uniform(form.sizes));
    if (!form.per_bin) return element("binPacking", start + condition(form.conditions.front()));
    for (const auto& [op, tag] : {std::pair(Op::kLe, "limits"), std::pair(Op::kEq, "loads")}) {
      Terms bounds;
      for (const Condition& each : form.conditions) {
        if (each.op == op) bounds.push_back(each.operand);
      }
      if (bounds.size() == form.conditions.size())
        return element("binPacking", start + element(tag, uniform(bounds)));
    }
    const auto text_of = [&](const Condition& each) { return comparison(each, false); };
    return element("binPacking", start + element("conditions", separated(form.conditions, "", text_of)));
  }

  std::string operator()(const Circuit& form) {
    const std::string size = form.size.op == Op::kEq ? element("size", uniform({form.size.operand})) : "";
    return element("circuit", list(form.list) + size);
  }

 private:
  /// Other solvers want a comparison with a variable in it.
  std::string predicate(const Expr& truth, const Expr& mentioned = constant(1)) {
    if (is_predicate(truth.op) && !truth.operands.empty()) return element("intension", spelling_.term(truth));
    const Expr variable = spelling_.as_variable(truth.is_constant() ? mentioned : truth, false);
    if (!truth.is_constant()) return predicate(call(Op::kEq, variable, constant(1)));
    return predicate(call(truth.value == 1 ? Op::kEq : Op::kNe, variable, variable));
  }

  Terms variables(Terms terms, bool symbolic) {
    for (Expr& term : terms) term = spelling_.as_variable(term, symbolic || spelling_.is_symbolic(term));
    return terms;
  }
  /// All constants, or else all variables.
  Terms of_one_kind(const Terms& terms, bool symbolic) {
    return std::ranges::all_of(terms, &Expr::is_constant) ? terms : variables(terms, symbolic);
  }
  [[nodiscard]] ValueSet letters_of(const Terms& word) const {
    std::vector<Interval> all;
    for (const Expr& item : word) {
      const ValueSet own = spelling_.instance().values_of(item);
      all.insert(all.end(), own.intervals().begin(), own.intervals().end());
    }
    return ValueSet(std::move(all));
  }

  [[nodiscard]] std::string texts(const Terms& terms, bool symbolic, std::string_view separator = " ") const {
    return separated(terms, separator, [&](const Expr& term) { return spelling_.term(term, symbolic); });
  }
  [[nodiscard]] std::string tuples(const TermRows& rows, bool symbolic) const {
    return separated(rows, "", [&](const Terms& row) { return "(" + texts(row, symbolic, ",") + ")"; });
  }
  std::string uniform(const Terms& terms, bool symbolic = false) {
    return texts(of_one_kind(terms, symbolic), symbolic);
  }
  std::string list(const Terms& items) {
    return child("list", texts(variables(items, spelling_.is_symbolic(items)), false));
  }
  std::string lists(const TermRows& rows) {
    return separated(rows, "", [&](const Terms& row) { return list(row); });
  }
  [[nodiscard]] std::string except(const Terms& items, const ValueSet& values) const {
    return values.empty() ? "" : child("except", spelling_.values(values, spelling_.is_symbolic(items)));
  }
  std::string table(const Terms& items, const std::string& rows, bool supports) {
    return element("extension",
                   child("list", texts(items, false)) + element(supports ? "supports" : "conflicts", rows));
  }
  static std::string order(Op op) { return element("operator", std::string(name_of(op))); }

  std::string comparison(const Condition& right, bool symbolic) {
    const std::string operand =
        right.operand.is_set() ? spelling_.set(right.operand, symbolic) : uniform({right.operand}, symbolic);
    return "(" + std::string(name_of(right.op)) + "," + operand + ")";
  }
  std::string condition(const Condition& right, bool symbolic = false) {
    return element("condition", comparison(right, symbolic));
  }

  Spelling& spelling_;
};

}  // namespace
}  // namespace xcsp3

std::string to_xcsp3(Instance instance) {
  xcsp3::Spelling spelling(instance);
  xcsp3::FormWriter writer(spelling);
  std::string constraints;
  const auto write = [&](const Constraint::Form& form) {
    constraints += "    " + std::visit(writer, form) + "\n";
  };
  for (const Constraint& constraint : instance.constraints)
    at_line(constraint.line, [&] { write(constraint.form); });
  for (const Expr& definition : Terms(spelling.definitions())) write(Intension{definition});
  // A count of an XCSP3 file leaves out the variables in no constraint.
  for (VarId variable = 0; variable < instance.variables.size(); ++variable) {
    if (!spelling.is_mentioned(variable)) write(Membership{variable, instance.variables[variable].domain});
  }
  std::string objective;
  if (instance.objective) {
    const std::string goal = xcsp3::element(instance.objective->maximizes ? "maximize" : "minimize",
                                            spelling.id_of(instance.objective->variable));
    objective = "  " + xcsp3::element("objectives", goal) + "\n";
  }
  return std::string("<instance format=\"XCSP3\" type=\"") + (instance.objective ? "COP" : "CSP") + "\">\n" +
         "  <variables>\n" + spelling.declarations() + "  </variables>\n  <constraints>\n" + constraints +
         "  </constraints>\n" + objective + "</instance>\n";
}

}  // namespace becc
