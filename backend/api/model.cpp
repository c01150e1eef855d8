#include <unordered_map>

#include "backend/api/compilation.hpp"
#include "backend/api/statements.hpp"

namespace becc::compiler {

Model::Model() : statements_(std::make_unique<api::Statements>()) {}
Model::Model(Model&& other) noexcept = default;
Model& Model::operator=(Model&& other) noexcept = default;
Model::~Model() = default;

Line Model::variable(std::string name, Value low, Value high) {
  return variable(std::move(name), {{low, high}});
}

Line Model::variable(std::string name, std::vector<ValueRange> domain) {
  return array(std::move(name), {}, std::move(domain));
}

Line Model::symbolic_variable(std::string name, std::vector<std::string> symbols) {
  statements_->declared.push_back({++statements_->lines, std::move(name), {}, {}, std::move(symbols)});
  return {statements_->lines};
}

Line Model::array(std::string name, std::vector<size_t> dimensions, std::vector<ValueRange> domain) {
  statements_->declared.push_back(
      {++statements_->lines, std::move(name), std::move(dimensions), std::move(domain)});
  return {statements_->lines};
}

Line Model::table(std::vector<std::string> variables, std::span<const Value> cells, TableOptions options) {
  const uint32_t line = statements_->lines + 1;
  statements_->tables.push_back(api::at_model_line(
      line, [&] { return api::table_of(line, std::move(variables), cells, std::move(options)); }));
  return {++statements_->lines};
}

Line Model::text_table(std::vector<std::string> variables, std::span<const std::string> cells, bool forbids) {
  constexpr Value kStar = -1;
  const size_t arity = variables.size();
  if (arity == 0) return table({}, {});  // which refuses it
  TableOptions options{forbids, kStar, std::vector<std::vector<std::string>>(arity)};
  std::vector<std::unordered_map<std::string_view, Value>> known(arity, {{"*", kStar}});
  std::vector<Value> positions(cells.size());
  for (size_t index = 0; index < cells.size(); ++index) {
    std::vector<std::string>& symbols = options.symbols[index % arity];
    const auto [entry, is_new] = known[index % arity].try_emplace(cells[index], std::ssize(symbols));
    if (is_new) symbols.push_back(cells[index]);
    positions[index] = entry->second;
  }
  const Line line = table(std::move(variables), positions, std::move(options));
  statements_->tables.back().is_text = true;
  return line;
}

Line Model::constraint(std::string text) {
  statements_->constraints.push_back({++statements_->lines, std::move(text)});
  return {statements_->lines};
}

Line Model::rule(std::string text) {
  statements_->rules.push_back({std::move(text), ++statements_->lines});
  return {statements_->lines};
}

Line Model::objective(Sense sense, std::string expression) {
  statements_->objective = {sense, {++statements_->lines, std::move(expression)}};
  return {statements_->lines};
}

Problem Model::compile(const Options& options) const {
  return api::compile_unit([&] { return Unit{api::instance_of(*statements_), std::monostate()}; }, options);
}

}  // namespace becc::compiler
