// The builder's bookkeeping, and its first mechanism: tabulate what is small.
#include "passes/lowering/to_tables/builder.hpp"

#include <algorithm>
#include <sstream>
#include <unordered_set>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/stop.hpp"
#include "passes/lowering/to_tables/constraint_tree.hpp"

namespace becc::lowering {
namespace {

/// Calls `visit` with `assignment` set to each combination of values, in lexicographic order.
template <class Visit>
void for_each_combination(const Scope& scope, const ValueLists& domains, std::vector<Value>& assignment,
                          const Visit& visit) {
  Indices digits(scope.size());
  for (size_t changed = 0;;) {
    heed_stop();
    for (size_t column = changed; column < scope.size(); ++column)
      assignment[scope[column]] = (*domains[column])[digits[column]];
    visit();
    for (changed = scope.size(); changed > 0 && ++digits[changed - 1] == domains[changed - 1]->size();)
      digits[--changed] = 0;
    if (changed-- == 0) return;
  }
}

}  // namespace

Scope scope_of(const Expr& term) {
  Scope all;
  append_variables(term, all);
  constexpr size_t kFew = 32;
  std::unordered_set<VarId> seen;
  auto kept = all.begin();
  for (const VarId variable : all) {
    if (all.size() <= kFew ? std::find(all.begin(), kept, variable) == kept : seen.insert(variable).second)
      *kept++ = variable;
  }
  all.erase(kept, all.end());
  return all;
}

void TableBuilder::start(const Constraint& source) {
  kind_ = name_of(source);
  line_ = source.line;
}

void TableBuilder::refuse(double size, const char* unit, size_t limit) const {
  std::ostringstream message;
  message.precision(3);
  message << "this " << kind_ << " constraint is too large to turn into tables: about " << size << " " << unit
          << " (the limit is " << limit << ")";
  unsupported(message.str(), line_);
}

void TableBuilder::refuse_diagram(double estimated_arcs) const {
  refuse(estimated_arcs, "rows in its diagram", limits::kDiagramArcs);
}

void TableBuilder::expect(double tables, double work) const {
  heed_stop();
  tables += static_cast<double>(instance_.constraints.size());
  if (tables > limits::kLoweredTables) refuse(tables, "tables in all", limits::kLoweredTables);
  if (work_ + work > limits::kLoweringWork) refuse(work_ + work, "rows in all", limits::kLoweringWork);
}

void TableBuilder::spend(double work) {
  expect(1, work);
  work_ += work;
}

void TableBuilder::add(Extension table) {
  expect(1, 0);
  instance_.constraints.push_back({std::move(table), line_});
}

void TableBuilder::restrict_to(VarId variable, const ValueSet& values) {
  domains_.restrict_to(variable, values);
  instance_.constraints.push_back({Membership{variable, std::make_shared<const ValueSet>(values)}, line_});
}

double TableBuilder::combinations(const Expr& term) const {
  double count = 1;
  for (const VarId variable : scope_of(term))
    count = std::min(count * static_cast<double>(value_set(variable).size()), 1e300);
  return count;
}

/// A function's rows end in its result. A predicate lists its supports or its conflicts, whichever are
/// fewer.
const TableBuilder::Tabulated& TableBuilder::tabulate(const Expr& term, const Scope& scope, Mode mode) {
  const double size = combinations(term);
  if (size > limits::kTabulation) refuse(size, "rows", limits::kTabulation);
  // The constraints of a group differ only in their variables, and so share their tuples.
  ValueLists domains;
  for (const VarId variable : scope) domains.push_back(values(variable));
  const std::string key = (mode == Mode::kFunction ? "=" : "?") + to_text(term, [&](VarId variable) {
                            const auto column =
                                static_cast<size_t>(std::ranges::find(scope, variable) - scope.begin());
                            return "%" + std::to_string(column) + "@" +
                                   std::to_string(reinterpret_cast<uintptr_t>(domains[column].get()));
                          });
  const auto [entry, is_new] = tabulated_.try_emplace(key);
  Tabulated& table = entry->second;
  if (!is_new) return table;

  spend(size);
  assignment_.resize(instance_.variables.size());
  std::vector<Value> results;
  results.reserve(static_cast<size_t>(size));
  for_each_combination(scope, domains, assignment_, [&] { results.push_back(evaluate(term, assignment_)); });
  table.supports = mode == Mode::kFunction || 2 * std::ranges::count(results, 1) <= std::ssize(results);
  std::vector<Value> cells;
  if (mode == Mode::kFunction) cells.reserve(results.size() * (scope.size() + 1));
  auto result = results.begin();
  for_each_combination(scope, domains, assignment_, [&] {
    if (mode == Mode::kFunction || (*result == 1) == table.supports) {
      for (const VarId variable : scope) cells.push_back(assignment_[variable]);
      if (mode == Mode::kFunction) cells.push_back(*result);
    }
    ++result;
  });
  table.tuples =
      std::make_shared<const Tuples>(Tuples::of(scope.size() + (mode == Mode::kFunction ? 1 : 0), cells));
  if (mode == Mode::kFunction) table.results = ValueSet::of(std::move(results));
  return table;
}

VarId TableBuilder::variable_for(const Expr& term) {
  if (term.is_variable()) return term.id();
  const std::string key = to_text(term, [](VarId variable) { return "v" + std::to_string(variable); });
  if (const auto known = variables_.find(key); known != variables_.end()) return known->second;
  const VarId variable = define(shallow(term));
  variables_.emplace(key, variable);
  return variable;
}

VarId TableBuilder::define(const Expr& small) {
  Scope scope = scope_of(small);
  const Tabulated& table = tabulate(small, scope, Mode::kFunction);
  scope.push_back(add_auxiliary(table.results));
  if (table.results.size() > 1) add({scope, table.tuples});
  return scope.back();
}

View TableBuilder::view(const Expr& term) {
  const Scope scope = scope_of(term);
  if (scope.size() == 1) {
    View direct{scope.front(), values(scope.front()), {}};
    spend(static_cast<double>(direct.inputs->size()));
    assignment_.resize(instance_.variables.size());
    for (const Value input : *direct.inputs) {
      assignment_[direct.variable] = input;
      direct.outputs.push_back(evaluate(term, assignment_));
    }
    constexpr size_t kFew = 4;
    if (direct.outputs.size() <= std::max<size_t>(kFew, 2 * ValueSet::of(direct.outputs).size()))
      return direct;
  }
  const VarId variable = variable_for(term);
  return {variable, values(variable), *values(variable)};
}

std::vector<View> TableBuilder::views(const Terms& terms) {
  double labels = 0;
  for (const Expr& term : terms) {
    // A comparison has two values, however many its variable has.
    if (!is_predicate(term.op) && scope_of(term).size() == 1) labels += combinations(term);
  }
  if (labels > limits::kDiagramArcs) refuse_diagram(labels);
  std::vector<View> all;
  all.reserve(terms.size());
  for (const Expr& term : terms) all.push_back(view(term));
  return all;
}

void TableBuilder::require_accepted(const Machine& machine, const std::vector<View>& views,
                                    double estimated_arcs) {
  Indices labels;
  for (const View& layer : views) labels.push_back(static_cast<Index>(layer.outputs.size()));
  const std::optional<Diagram> diagram =
      unroll(machine, labels, (1 + machine.start.size()) * limits::kDiagramArcs);
  if (!diagram) refuse_diagram(std::max<double>(estimated_arcs, limits::kDiagramArcs));
  require_path(*diagram, views);
}

void TableBuilder::require_path(const Diagram& diagram, const std::vector<View>& views) {
  for (const auto& arcs : diagram.layers) spend(static_cast<double>(arcs.size()));
  std::vector<Layer> layers;
  layers.reserve(views.size());
  for (const View& layer : views) layers.push_back({layer.variable, layer.inputs.get()});
  for (Extension& table : (makes_trees_ ? tree_tables : chain_tables)(diagram, layers, instance_, line_))
    add(std::move(table));
}

}  // namespace becc::lowering
