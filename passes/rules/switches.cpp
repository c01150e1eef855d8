#include "passes/rules/switches.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "frontend/text/stop.hpp"
#include "passes/rules/texts.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// A long list of forbidden rows is one rule.
const Extension* as_rule_per_row(const Constraint& constraint) {
  const auto* const table = std::get_if<Extension>(&constraint.form);
  return table != nullptr && !table->row_lines.empty() && table->row_lines.size() <= params.rules_max_rows
             ? table
             : nullptr;
}

template <class Form>
constexpr bool kTakesASwitch = is_one_of<Form, Extension, Membership, Intension, BooleanClause>;

class Switcher {
 public:
  Switcher(const Instance& source, std::vector<uint32_t> lines)
      : source_(source), result_{{}, std::move(lines)} {
    result_.instance.files = source.files;
    if (result_.lines.size() <= params.rules_max_texts) result_.texts = texts_of_rules(source, result_.lines);
    for (const Variable& variable : source.variables) add_variable(variable.domain, variable.constrained);
  }

  SwitchedInstance run() && {
    std::vector<std::vector<std::pair<VarId, VarId>>> copies;
    for (const Constraint& constraint : source_.constraints) {
      if (!std::visit([]<class Form>(const Form& /*form*/) { return kTakesASwitch<Form>; }, constraint.form))
        copies.push_back(add_on_copies(constraint));
    }
    if (source_.is_product_line) add_probes();
    first_switch_ = static_cast<VarId>(result_.instance.variables.size());
    const auto boolean = std::make_shared<const ValueSet>(ValueSet::range(0, 1));
    for (size_t rule = 0; rule < result_.lines.size(); ++rule) add_variable(boolean, true);
    auto next_copies = copies.begin();
    for (const Constraint& constraint : source_.constraints) {
      heed_stop();
      line_ = constraint.line;
      std::visit(
          [&]<class Form>(const Form& form) {
            if constexpr (kTakesASwitch<Form>) {
              as_rule_per_row(constraint) != nullptr ? add_rows(*as_rule_per_row(constraint)) : add(form);
            } else {
              for (const auto& [own, copy] : *next_copies++)
                add(Intension{call(Op::kEq, Expr::variable(own), Expr::variable(copy))});
            }
          },
          constraint.form);
    }
    return std::move(result_);
  }

 private:
  /// Named by number, as nobody sees the names.
  VarId add_variable(SharedValueSet domain, bool constrained) {
    std::vector<Variable>& variables = result_.instance.variables;
    variables.push_back(
        {.name = std::to_string(variables.size()), .domain = std::move(domain), .constrained = constrained});
    return static_cast<VarId>(variables.size() - 1);
  }

  [[nodiscard]] size_t rule_at(uint32_t line) const {
    return static_cast<size_t>(std::ranges::lower_bound(result_.lines, line) - result_.lines.begin());
  }
  [[nodiscard]] VarId current_switch() const { return first_switch_ + static_cast<VarId>(rule_at(line_)); }

  void add_probes() {
    const std::set<uint32_t> of_the_tree(source_.product_line.tree_lines.begin(),
                                         source_.product_line.tree_lines.end());
    std::vector<const Constraint*> probed;
    size_t cells = 0;
    for (const Constraint& constraint : source_.constraints) {
      if (of_the_tree.contains(constraint.line)) continue;
      const auto* const table = std::get_if<Extension>(&constraint.form);
      cells +=
          table != nullptr ? table->tuples->size() * table->scope.size() : variables_of(constraint).size();
      if (cells > params.rules_max_probe_cells) return;
      probed.push_back(&constraint);
    }
    result_.probes.emplace();
    for (const Constraint* constraint : probed) {
      line_ = constraint->line;
      if (const auto* const table = std::get_if<Extension>(&constraint->form))
        add_row_probes(*table, as_rule_per_row(*constraint) != nullptr);
      if (const auto* const clause = std::get_if<BooleanClause>(&constraint->form)) {
        Probe& probe = result_.probes->emplace_back(Probe{rule_at(line_), 0, {}});
        for (const auto [variable, value] : clause->literals)
          probe.cells.emplace_back(variable, value ? 0 : 1);
      }
      if (const auto* const form = std::get_if<Intension>(&constraint->form)) {
        const VarId violates = add_variable(std::make_shared<const ValueSet>(ValueSet::range(0, 1)), true);
        post(Intension{call(Op::kImp, Expr::variable(violates), call(Op::kNot, form->predicate))});
        result_.probes->push_back({rule_at(line_), 0, {{violates, 1}}});
      }
    }
  }

  void add_row_probes(const Extension& table, bool is_a_rule_per_row) {
    for (size_t row = 0; row < table.tuples->size(); ++row) {
      Probe& probe = result_.probes->emplace_back(
          Probe{rule_at(is_a_rule_per_row ? table.row_lines[row] : line_),
                table.supports ? source_.product_line.row_lines.at(line_)[row] : 0,
                {}});
      for (size_t column = 0; column < table.scope.size(); ++column) {
        if (const Value cell = table.tuples->at(row, column); cell != kAny<Value>)
          probe.cells.emplace_back(table.scope[column], cell);
      }
    }
  }

  void post(Constraint::Form form) { result_.instance.constraints.push_back({std::move(form), line_}); }

  /// A global constraint takes no condition. So it always holds, on copies that the switch ties to its
  /// variables.
  std::vector<std::pair<VarId, VarId>> add_on_copies(Constraint constraint) {
    std::map<VarId, VarId> copies;
    const std::function<void(Expr&)> redirect = [&](Expr& term) {
      std::ranges::for_each(term.operands, redirect);
      if (!term.is_variable()) return;
      const auto [entry, is_new] = copies.try_emplace(term.id());
      if (is_new) entry->second = add_variable(source_.variables[term.id()].domain, true);
      term.value = entry->second;
    };
    change_each_term(constraint, redirect);
    result_.instance.constraints.push_back(std::move(constraint));
    return {copies.begin(), copies.end()};
  }

  void add(BooleanClause clause) {
    clause.literals.push_back({current_switch(), false});
    post(std::move(clause));
  }

  void add(const Intension& form) {
    post(Intension{call(Op::kImp, Expr::variable(current_switch()), form.predicate)});
  }

  void add(const Membership& table) {
    add(Intension{
        is_in(Expr::variable(table.variable), table.supports ? *table.values : table.values->complement())});
  }

  void add(const Extension& table) {
    std::vector<Value> cells;
    for (size_t row = 0; row < table.tuples->size(); ++row) {
      for (size_t column = 0; column < table.scope.size(); ++column)
        cells.push_back(table.tuples->at(row, column));
      cells.push_back(1);
    }
    if (table.supports) {
      cells.insert(cells.end(), table.scope.size(), kAny<Value>);
      cells.push_back(0);
    }
    std::vector<VarId> scope = table.scope;
    scope.push_back(current_switch());
    post(Extension{scope, std::make_shared<const Tuples>(Tuples::of(scope.size(), cells)), table.supports});
  }

  void add_rows(const Extension& table) {
    for (size_t row = 0; row < table.row_lines.size(); ++row) {
      line_ = table.row_lines[row];
      Terms differences = {constant(0), constant(0)};
      for (size_t column = 0; column < table.scope.size(); ++column) {
        if (const Value cell = table.tuples->at(row, column); cell != kAny<Value>)
          differences.push_back(call(Op::kNe, Expr::variable(table.scope[column]), constant(cell)));
      }
      add(Intension{Expr::call(Op::kOr, std::move(differences))});
    }
  }

  const Instance& source_;
  SwitchedInstance result_;
  VarId first_switch_ = 0;
  uint32_t line_ = 0;
};

}  // namespace

std::vector<uint32_t> lines_of_rules(const Instance& instance) {
  std::vector<uint32_t> lines;
  for (const Constraint& constraint : instance.constraints) {
    if (const Extension* const table = as_rule_per_row(constraint)) {
      lines.insert(lines.end(), table->row_lines.begin(), table->row_lines.end());
    } else {
      lines.push_back(constraint.line);
    }
  }
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  return lines;
}

SwitchedInstance with_switches(const Instance& instance, std::vector<uint32_t> lines) {
  return Switcher(instance, std::move(lines)).run();
}

}  // namespace becc::passes
