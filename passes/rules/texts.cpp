#include "passes/rules/texts.hpp"

#include <algorithm>

#include "frontend/text/cursor.hpp"

namespace becc::passes {
namespace {

std::string as_a_word(const std::string& text) {
  if (std::ranges::all_of(text, [](char c) { return starts_name(c) || is_digit(c) || c == '.' || c == '#'; }))
    return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

void append_part(std::string& text, std::string_view separator, const std::string& part) {
  text.append(text.empty() ? "" : separator).append(part);
}

std::string clause_text(const Instance& instance, const BooleanClause& clause) {
  std::string conditions;
  std::string options;
  for (const auto [variable, value] : clause.literals)
    append_part(value ? options : conditions, value ? " | " : " & ",
                as_a_word(instance.variables[variable].name));
  if (conditions.empty()) return options.empty() ? "false" : options;
  return options.empty() ? "!(" + conditions + ")" : conditions + " => " + options;
}

std::string forbidden_row_text(const Instance& instance, const Extension& table, size_t row) {
  std::string cells;
  for (size_t column = 0; column < table.scope.size(); ++column) {
    const VarId variable = table.scope[column];
    if (const Value cell = table.tuples->at(row, column); cell != kAny<Value>)
      append_part(cells, " and ",
                  as_a_word(instance.variables[variable].name) + " = " +
                      as_a_word(instance.value_text(variable, cell)));
  }
  return cells.empty() ? "false" : "not (" + cells + ")";
}

std::string constraint_text(const Instance& instance, const Constraint& constraint) {
  if (const auto* const clause = std::get_if<BooleanClause>(&constraint.form))
    return clause_text(instance, *clause);
  const auto name_of_variable = [&](VarId variable) { return as_a_word(instance.variables[variable].name); };
  if (const auto* const form = std::get_if<Intension>(&constraint.form))
    return to_text(form->predicate, name_of_variable, &instance.symbols);
  std::string names;
  for (const VarId variable : variables_of(constraint)) append_part(names, ", ", name_of_variable(variable));
  return (constraint.is_table() ? "the table of " : std::string(name_of(constraint)) + " on ") + names;
}

}  // namespace

std::vector<std::string> texts_of_rules(const Instance& instance, const std::vector<uint32_t>& lines) {
  constexpr size_t kLongest = 1000;  // past which further constraints of one line are left out
  std::vector<std::string> texts(lines.size());
  const auto add = [&](uint32_t line, const auto& make_text) {
    const auto found = std::ranges::lower_bound(lines, line);
    if (found == lines.end() || *found != line) return;
    std::string& text = texts[static_cast<size_t>(found - lines.begin())];
    if (const auto written = instance.product_line.rule_texts.find(line);
        written != instance.product_line.rule_texts.end()) {
      if (text.empty()) text = written->second;
    } else if (!text.ends_with("; ...")) {
      append_part(text, "; ", text.size() > kLongest ? "..." : make_text());
    }
  };
  for (const Constraint& constraint : instance.constraints) {
    heed_stop();
    add(constraint.line, [&] { return constraint_text(instance, constraint); });
    const auto* const table = std::get_if<Extension>(&constraint.form);
    for (size_t row = 0; table != nullptr && row < table->row_lines.size(); ++row)
      add(table->row_lines[row], [&] { return forbidden_row_text(instance, *table, row); });
  }
  return texts;
}

}  // namespace becc::passes
