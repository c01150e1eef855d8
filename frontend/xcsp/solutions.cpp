#include "frontend/xcsp/solutions.hpp"

#include <algorithm>

#include "frontend/instance/semantics.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/words.hpp"
#include "frontend/xcsp/terms.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {
namespace {

constexpr Value kUnassigned = kAny<Value>;

/// The output with `v` prefixes dropped and the other protocol lines emptied.
std::string solution_text(std::string_view output) {
  std::string text;
  while (!output.empty()) {
    const std::string_view line = output.substr(0, output.find('\n'));
    output.remove_prefix(std::min(output.size(), line.size() + 1));
    if (line.starts_with("v ")) {
      text += line.substr(2);
    } else if (!line.starts_with("c ") && !line.starts_with("d ") && !line.starts_with("s ")) {
      text += line;
    }
    text += '\n';
  }
  return text;
}

bool has_text_with_blanks(const Instance& instance) {
  return std::ranges::any_of(instance.variables, has_blanks, &Variable::name) ||
         std::ranges::any_of(instance.symbols.names(), has_blanks);
}

/// A product line's names and values may hold any character, and are quoted if some hold blanks.
std::string take_text(Cursor& cursor, bool has_quotes) {
  cursor.peek();
  std::string_view rest = cursor.rest();
  const std::optional<std::string> quoted = has_quotes ? take_quoted(rest) : std::nullopt;
  std::string text = quoted.value_or(std::string(rest.substr(0, rest.find_first_of(" \t\r\n"))));
  cursor.skip(quoted ? cursor.rest().size() - rest.size() : text.size());
  return text;
}

/// Without XCSP's shorthands, which would be ambiguous.
void read_plain_lists(const Instance& instance, const PrintedSolution& solution, std::vector<VarId>& listed,
                      std::vector<Value>& values) {
  const bool has_quotes =
      (solution.list + solution.values).find('"') != std::string::npos && has_text_with_blanks(instance);
  for (Cursor cursor(solution.list, solution.line); !cursor.at_end();) {
    const std::string name = take_text(cursor, has_quotes);
    const auto found = instance.declarations.find(name);
    if (found == instance.declarations.end()) cursor.fail("unknown variable " + quote(name));
    listed.push_back(found->second.cells.front());
  }
  for (Cursor cursor(solution.values, solution.line); !cursor.at_end(); cursor.expect_separator()) {
    if (values.size() < listed.size() && !instance.variables[listed[values.size()]].symbolic) {
      values.push_back(cursor.integer());
      continue;
    }
    const std::string text = take_text(cursor, has_quotes);
    if (values.size() < listed.size() && !instance.symbols.find(text))
      cursor.fail("unknown value " + quote(text));
    values.push_back(instance.symbols.find(text).value_or(kUnassigned));
  }
}

std::vector<VarId> listed_variables(const Instance& instance, Cursor cursor) {
  std::vector<VarId> variables;
  while (!cursor.at_end()) {
    // XCSP 2.1 allows names that XCSP3 would read as several tokens.
    const std::string_view token = cursor.rest().substr(0, cursor.rest().find_first_of(" \t\r\n"));
    auto found = instance.declarations.find(token);
    if (found == instance.declarations.end())
      found = instance.declarations.find(token.substr(0, token.find('[')));
    if (found == instance.declarations.end()) cursor.fail("unknown variable " + quote(token));
    cursor.skip(found->first.size());
    for (const size_t position : read_slice(cursor, found->first, found->second.dimensions).positions) {
      variables.push_back(found->second.cells[position]);
    }
  }
  return variables;
}

/// Reads a symbol, and stops before the `xk` that may follow it.
Value read_printed_symbol(const Symbols& symbols, Cursor& cursor) {
  std::string_view word = cursor.next_word();
  if (!symbols.find(word)) word = word.substr(0, word.rfind('x'));
  if (word != "*" && !symbols.find(word)) cursor.fail("unknown value " + quote(cursor.next_word()));
  cursor.skip(word.size());
  return symbols.find(word).value_or(kUnassigned);
}

/// Stops one past the number of variables, so that `0x999999999999` costs nothing.
std::vector<Value> listed_values(const Instance& instance, Cursor cursor, const std::vector<VarId>& listed) {
  const size_t expected = listed.size();
  std::vector<Value> values;
  while (!cursor.at_end()) {
    const VarId next = values.size() < expected ? listed[values.size()] : kHole;
    Value value = kUnassigned;
    if (cursor.at_name() || (next != kHole && instance.variables[next].symbolic)) {
      value = read_printed_symbol(instance.symbols, cursor);
    } else if (!cursor.accept('*')) {
      value = cursor.integer();
    }
    Value copies = cursor.adjacent() == 'x' && cursor.accept('x') ? cursor.integer() : 1;
    for (; copies > 0 && values.size() <= expected; --copies) values.push_back(value);
    cursor.expect_separator();
  }
  return values;
}

/// Also gives the objective's variable its value.
std::optional<std::string> check_cost(const Instance& instance, const PrintedSolution& solution,
                                      std::vector<Value>& assignment) {
  if (!instance.objective) return std::nullopt;
  std::vector<VarId> variables;
  for (const Expr& term : instance.objective->terms) append_variables(term, variables);
  for (const VarId variable : variables) {
    if (assignment[variable] == kUnassigned) return instance.variables[variable].name + " has no value";
  }
  const Value cost = instance.objective->cost_of(assignment);
  if (cost == kUndefined) return "the objective divides by zero";
  assignment[instance.objective->variable] = cost;
  if (solution.cost && Cursor(*solution.cost, solution.line).integer() != cost)
    return "the cost is " + std::to_string(cost) + ", not " + *solution.cost;
  return std::nullopt;
}

}  // namespace

std::vector<PrintedSolution> find_solutions(std::string_view output) {
  constexpr std::string_view kOpen = "<instantiation";
  constexpr std::string_view kClose = "</instantiation>";
  const std::string joined = solution_text(output);
  std::vector<PrintedSolution> solutions;
  uint32_t line = 1;
  for (std::string_view text = joined; text.find(kOpen) != std::string_view::npos; text.remove_prefix(1)) {
    const std::string_view before = text.substr(0, text.find(kOpen));
    line += static_cast<uint32_t>(std::count(before.begin(), before.end(), '\n'));
    text.remove_prefix(before.size());
    const size_t close = text.find(kClose);
    if (close == std::string_view::npos) malformed("<instantiation> is not closed", line);
    try {
      const XmlDocument document(Bytes::copy_of(text.substr(0, close + kClose.size())));
      const auto content = [&](const char* name) {
        return std::string(document.root().child(name).text().rest());
      };
      solutions.push_back({content("list"), content("values"), line});
      if (const auto cost = document.root().attribute("cost")) solutions.back().cost = *cost;
    } catch (const InputError& error) {
      malformed(error.what(), line);
    }
  }
  return solutions;
}

std::optional<std::string> find_fault(const Instance& instance, const PrintedSolution& solution) {
  std::vector<VarId> listed;
  std::vector<Value> values;
  if (instance.is_product_line) {
    read_plain_lists(instance, solution, listed, values);
  } else {
    listed = listed_variables(instance, Cursor(solution.list, solution.line));
    values = listed_values(instance, Cursor(solution.values, solution.line), listed);
  }
  if (values.size() != listed.size()) return "<list> and <values> differ in length";

  std::vector<Value> assignment(instance.variables.size(), kUnassigned);
  for (size_t index = 0; index < listed.size(); ++index) {
    if (values[index] == kUnassigned) continue;
    if (listed[index] == kHole) return "a cell without a domain has a value";
    const Variable& variable = instance.variables[listed[index]];
    if (assignment[listed[index]] != kUnassigned) return variable.name + " is assigned twice";
    if (!variable.domain->contains(values[index]))
      return "the value of " + variable.name + " is not in its domain";
    assignment[listed[index]] = values[index];
  }
  if (std::optional<std::string> fault = check_cost(instance, solution, assignment)) return fault;
  for (const Constraint& constraint : instance.constraints) {
    for (const VarId variable : variables_of(constraint)) {
      if (assignment[variable] == kUnassigned) return instance.variables[variable].name + " has no value";
    }
    if (!holds(constraint, assignment)) {
      return "the constraint on " + instance.place_text(constraint.line) + " of the instance is violated";
    }
  }
  return std::nullopt;
}

}  // namespace becc
