#include <algorithm>

#include "passes/ir/print.hpp"

namespace becc {
namespace {

class Printer {
 public:
  Printer(const Unit& unit, std::ostream& out) : unit_(unit), instance_(unit.instance), out_(out) {}

  void operator()(const Source& /*unread*/) {}
  void operator()(const Refuted& /*nothing*/) { out_ << "refuted\n"; }

  void operator()(const std::monostate& /*instance*/) {
    for (VarId variable = 0; variable < instance_.variables.size(); ++variable) {
      print_variable(variable, *instance_.variables[variable].domain);
    }
    for (size_t index = 0; index < instance_.constraints.size(); ++index) {
      const Constraint& constraint = instance_.constraints[index];
      out_ << "constraint c" << index + 1 << " (" << instance_.place_text(constraint.line) << "): ";
      const auto is_symbolic = [&](VarId variable) { return instance_.variables[variable].symbolic; };
      symbols_ = std::ranges::any_of(variables_of(constraint), is_symbolic) ? &instance_.symbols : nullptr;
      std::visit([&](const auto& form) { print_form(form); }, constraint.form);
    }
    if (const auto& objective = instance_.objective)
      out_ << (objective->maximizes ? "maximize " : "minimize ")
           << instance_.variables[objective->variable].name << "\n";
  }

  void operator()(const Tables& ir) {
    print_domains(ir.domains);
    for (size_t index = 0; index < ir.tables.size(); ++index) {
      const Table& table = ir.tables[index];
      out_ << "table c" << index + 1 << " (" << instance_.place_text(table.line)
           << "): " << scope_text(unit_, table.scope);
      if (!ir.splits.empty() && !ir.splits[index].empty()) {
        out_ << ", split " << scope_text(unit_, ir.splits[index]) << " | "
             << scope_text(unit_, remainder(table.scope, ir.splits[index]));
      }
      print_rows(table, ir.domains, false);
    }
  }

  void operator()(const BinaryCsp& ir) {
    print_domains(ir.domains);
    for (size_t index = 0; index < ir.factors.size(); ++index) {
      const Factor& factor = ir.factors[index];
      out_ << "factor " << node_name(unit_, ir.node_of_factor(index));
      if (factor.constraint != kNone) out_ << " (all of c" << factor.constraint + 1 << ")";
      out_ << ": " << scope_text(unit_, factor.table.scope);
      if (factor.mapped.size() < factor.table.arity()) {
        Scope mapped;
        for (const Index column : factor.mapped) mapped.push_back(factor.table.scope[column]);
        out_ << ", mapped to {" << scope_text(unit_, mapped) << "}";
      }
      print_rows(factor.table, ir.domains, true);
    }
    for (const auto& [table, constraint] : ir.links) {
      out_ << "link";
      if (constraint != kNone) out_ << " c" << constraint + 1 << "*";
      out_ << ": " << scope_text(unit_, table.scope);
      print_rows(table, ir.domains, false);
    }
  }

 private:
  void print_variable(VarId variable, const ValueSet& domain) {
    out_ << "variable " << instance_.variables[variable].name << ":";
    print_set(variable, domain);
  }

  void print_set(VarId variable, const ValueSet& set) {
    if (!instance_.variables[variable].symbolic) {
      out_ << " " << set.text() << "\n";
      return;
    }
    for (const Value value : set.values()) out_ << " " << instance_.value_text(variable, value);
    out_ << "\n";
  }

  void print_domains(const ValueLists& domains) {
    for (VarId variable = 0; variable < domains.size(); ++variable) {
      if (domains[variable]) print_variable(variable, ValueSet::of(*domains[variable]));
    }
  }

  /// A factor's value is shown as `#` and its row number.
  void print_rows(const Table& table, const ValueLists& domains, bool numbered) {
    out_ << (table.negative ? ", forbids " : ", allows ") << table.rows() << "\n";
    for (size_t row = 0; row < table.rows(); ++row) {
      out_ << " ";
      if (numbered) out_ << " #" << row << " =";
      for (size_t column = 0; column < table.arity(); ++column) {
        const VarId node = table.scope[column];
        const Index cell = table.relation->at(row, column);
        if (node >= domains.size()) {
          out_ << " #" << cell;
        } else {
          out_ << " " << (cell == kStar<Index> ? "*" : instance_.value_text(node, (*domains[node])[cell]));
        }
      }
      out_ << "\n";
    }
  }

  void print_form(const Extension& table) {
    const size_t rows = table.tuples->size();
    out_ << scope_text(unit_, table.scope) << (table.supports ? ", allows " : ", forbids ") << rows << "\n";
    for (size_t row = 0; row < rows; ++row) {
      out_ << " ";
      for (size_t column = 0; column < table.scope.size(); ++column) {
        const Value cell = table.tuples->at(row, column);
        out_ << " " << (cell == kAny<Value> ? "*" : instance_.value_text(table.scope[column], cell));
      }
      out_ << "\n";
    }
  }

  void print_form(const BooleanClause& clause) {
    out_ << BooleanClause::kName << " ";
    print_part(clause.predicate());
    out_ << "\n";
  }

  void print_form(const Membership& table) {
    out_ << node_name(unit_, table.variable) << (table.supports ? " in" : " not in");
    print_set(table.variable, *table.values);
  }

  template <class Form>
  void print_form(const Form& form) {
    out_ << Form::kName;
    std::apply([&](const auto&... parts) { ((out_ << " ", print_part(parts)), ...); }, form.parts());
    out_ << "\n";
  }

  void print_part(const Expr& term) {
    out_ << to_text(
        term, [&](VarId variable) { return node_name(unit_, variable); }, symbols_);
  }
  void print_part(Op op) { out_ << name_of(op); }
  void print_part(Rank rank) {
    out_ << (rank == Rank::kAny ? "any" : rank == Rank::kFirst ? "first" : "last");
  }
  void print_part(bool flag) { out_ << (flag ? "true" : "false"); }
  void print_part(Value value) { out_ << text_of(ValueSet::range(value, value)); }
  void print_part(const ValueSet& values) { out_ << "{" << text_of(values) << "}"; }
  void print_part(const Condition& condition) {
    out_ << "(" << name_of(condition.op) << ",";
    print_part(condition.operand);
    out_ << ")";
  }
  template <class Item>
  void print_part(const std::vector<Item>& items) {
    out_ << "[";
    for (const Item& item : items) {
      out_ << (&item == items.data() ? "" : " ");
      print_part(item);
    }
    out_ << "]";
  }
  void print_part(const std::shared_ptr<const Tuples>& tuples) {
    for (size_t cell = 0; cell < tuples->size() * tuples->arity; ++cell) {
      const Value value = tuples->at(cell / tuples->arity, cell % tuples->arity);
      out_ << (cell % tuples->arity == 0 ? "(" : ",")
           << (value == kAny<Value> ? "*" : text_of(ValueSet::range(value, value)))
           << ((cell + 1) % tuples->arity == 0 ? ")" : "");
    }
  }
  void print_part(const std::shared_ptr<const Automaton>& automaton) {
    out_ << "from q" << automaton->start;
    for (size_t state = 0; state < automaton->transitions.size(); ++state) {
      out_ << "\n  q" << state << (automaton->is_final[state] ? " (final):" : ":");
      for (const auto& [label, to] : automaton->transitions[state])
        out_ << " {" << text_of(label) << "} q" << to;
    }
  }

  [[nodiscard]] std::string text_of(const ValueSet& values) const {
    return symbols_ != nullptr ? symbols_->text(values, " ") : values.text();
  }

  const Symbols* symbols_ = nullptr;  // if the constraint at hand has symbolic variables
  const Unit& unit_;
  const Instance& instance_;
  std::ostream& out_;
};

}  // namespace

std::string node_name(const Unit& unit, VarId node) {
  const std::vector<Variable>& variables = unit.instance.variables;
  return node < variables.size() ? variables[node].name : "f" + std::to_string(node - variables.size() + 1);
}

std::string scope_text(const Unit& unit, const Scope& scope) {
  std::string text;
  for (const VarId node : scope) text += (text.empty() ? "" : " ") + node_name(unit, node);
  return text;
}

void print_text(const Unit& unit, std::ostream& out) {
  std::visit(Printer(unit, out), unit.ir);
  print_primitives(unit, out);
  if (unit.walk)
    out << "walk " << scope_text(unit, unit.walk->order) << " (about " << unit.walk->expected_reads
        << " reads)\n";
}

Sizes measure(const Unit& unit) {
  Sizes sizes;
  const auto add_variable = [&](size_t values) {
    ++sizes.variables;
    sizes.values += values;
  };
  const auto add_constraints = [&](size_t count, size_t tuples_each) {
    sizes.constraints += count;
    sizes.tuples += count * tuples_each;
  };
  const auto add_domains = [&](const ValueLists& domains) {
    for (const ValueList& domain : domains) {
      if (domain) add_variable(domain->size());
    }
    for (const auto& [variable, range] : unit.primitives.bounds_variables)
      add_variable(ValueSet({range}).size());
  };
  if (const auto* tables = std::get_if<Tables>(&unit.ir)) {
    add_domains(tables->domains);
    for (const Table& table : tables->tables) add_constraints(1, table.rows());
  } else if (const auto* csp = std::get_if<BinaryCsp>(&unit.ir)) {
    add_domains(csp->domains);
    for (const Factor& factor : csp->factors) {
      add_variable(factor.table.rows());
      add_constraints(factor.mapped.size(), factor.table.rows());
    }
    for (const Link& link : csp->links) add_constraints(1, link.table.rows());
  } else if (std::holds_alternative<std::monostate>(unit.ir)) {
    for (const Variable& variable : unit.instance.variables) add_variable(variable.domain->size());
    for (const Constraint& constraint : unit.instance.constraints) {
      const auto* table = std::get_if<Extension>(&constraint.form);
      add_constraints(1, table != nullptr ? table->tuples->size() : 0);
    }
  }
  sizes.constraints += unit.primitives.primitives.size() + unit.primitives.clauses.size();
  return sizes;
}

}  // namespace becc
