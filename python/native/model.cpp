#include "python/native/model.hpp"

#include "backend/api/compilation.hpp"
#include "backend/xcsp3/writer.hpp"
#include "frontend/infix/rules.hpp"
#include "frontend/xcsp/fragments.hpp"
#include "python/native/tables.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {
namespace {

using Spans = std::vector<std::pair<Value, Value>>;

void declare(ModelStatements& model, uint32_t line, std::string name, std::vector<size_t> shape,
             const Spans& spans, std::vector<std::string> symbols) {
  std::vector<ValueRange> ranges;
  ranges.reserve(spans.size());
  for (const auto& [low, high] : spans) ranges.push_back({low, high});
  model.plain.declared.push_back(
      {line, std::move(name), std::move(shape), std::move(ranges), std::move(symbols)});
}

/// The cost is an expression, or a pair of text and whether it is infix.
void aim(ModelStatements& model, uint32_t line, bool maximizes, const py::object& cost) {
  model.maximizes = maximizes;
  model.cost = {};
  model.plain.objective.reset();
  if (!PyTuple_Check(cost.ptr())) return void(model.cost = {line, cost});
  auto [text, is_infix] = cost.cast<std::pair<std::string, bool>>();
  model.plain.objective = {maximizes ? Sense::kMaximize : Sense::kMinimize, {line, std::move(text)}};
  model.plain.has_infix_objective = is_infix;
}

void check_declaration(const std::string& name, const std::vector<size_t>& shape,
                       const std::vector<std::string>& symbols, uint32_t line) {
  api::at_model_line(line, [&] {
    api::require_printable(name, "a name");
    if (!shape.empty()) require_array(name, shape);
    for (const std::string& symbol : symbols) api::require_symbol(symbol);
  });
}

/// Returns whether it is infix.
bool check_text(const std::string& text, bool is_rule, uint32_t line) {
  const bool is_infix = is_rule || !is_xcsp3_text(text);
  api::at_model_line(line,
                     [&] { is_infix ? check_rule_syntax(text, line) : check_xcsp3_syntax(text, line); });
  return is_infix;
}

/// An integer has none, and one that is 0 or 1 has None. Other text may name variables that are yet to come.
py::dict symbols_by_name(const ModelStatements& model, bool with_rules) {
  api::Statements declaring{
      .declared = model.plain.declared, .tables = model.plain.tables, .has_numbers_as_symbols = true};
  if (with_rules) declaring.rules = model.plain.rules;
  const Instance instance = api::at_model_line(0, [&] { return api::instance_of(declaring); });
  py::dict known;
  for (const Variable& variable : instance.variables) {
    py::list symbols;
    for (const Value code : variable.symbolic ? variable.domain->values() : std::vector<Value>())
      symbols.append(instance.symbols.name_of(code));
    const bool is_boolean = *variable.domain == ValueSet::range(0, 1);
    known[py::str(variable.name)] = is_boolean ? py::object(py::none()) : py::object(symbols);
  }
  return known;
}

py::bytes xcsp_of(const ModelStatements& model) {
  return [&] {
    const WithoutGil released;
    return api::at_model_line(0, [&] { return to_xcsp3(model.instance()); });
  }();
}

}  // namespace

Instance ModelStatements::instance() const {
  Instance instance = api::instance_of(plain);
  const WithGil acquired;
  in_file(api::Statements::kFile, [&] { add_expressions(constraints, cost, maximizes, instance); });
  return instance;
}

void bind_model(py::module_& module) {
  py::class_<ModelStatements>(module, "Statements")
      .def(py::init<>())
      .def("declare", declare)
      .def("tabulate",
           [](ModelStatements& model, const Table& table) { model.plain.tables.push_back(table); })
      .def("read",
           [](ModelStatements& model, uint32_t line, std::string text, bool is_rule) {
             is_rule ? model.plain.rules.push_back({std::move(text), line})
                     : model.plain.constraints.push_back({line, std::move(text)});
           })
      .def("constrain",
           [](ModelStatements& model, uint32_t line, py::object root) {
             model.constraints.push_back({line, std::move(root)});
           })
      .def("aim", aim);
  module.def("check_declaration", check_declaration);
  module.def("check_text", check_text);
  module.def("check_terms", check_terms);
  module.def("symbols_by_name", symbols_by_name);
  module.def("xcsp_of", xcsp_of);
}

}  // namespace becc::python
