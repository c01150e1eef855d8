#include "frontend/xcsp/fragments.hpp"

#include "frontend/instance/sorts.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/xcsp/xcsp3.hpp"
#include "frontend/xcsp/xcsp3_objectives.hpp"

namespace becc {
namespace {

std::string enclosed(const std::string& tag, std::string_view content) {
  return "<" + tag + ">" + std::string(content) + "</" + tag + ">";
}

std::string as_xml_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '<' ? "&lt;" : c == '&' ? "&amp;" : std::string(1, c);
  return escaped;
}

template <class Read>
void read_fragment(const std::string& xml, uint32_t line, Instance& instance, const Read& read) try {
  const size_t constraints = instance.constraints.size();
  const size_t variables = instance.variables.size();
  const XmlDocument document(Bytes::copy_of(xml));
  read(document.root());
  for (Constraint& each : std::span(instance.constraints).subspan(constraints)) {
    require_matching_sorts(each, instance, xml);
    each.line = line;
  }
  for (Variable& each : std::span(instance.variables).subspan(variables)) each.line = line;
} catch (InputError& error) {
  error.move_to("", line);
  throw;
}

/// Both syntaxes have `not(...)`, so there the operand decides.
bool has_xcsp3_shape(std::string_view text, size_t nesting) {
  Cursor cursor(text);
  if (cursor.at_end() || cursor.peek() == '<') return true;
  const std::string word(cursor.next_word());
  cursor.skip(word.size());
  if (cursor.at_end()) return word.find_first_of("=<>!&|+-*/\"'") == std::string::npos;
  if (!is_valid_id(word) || word == "floor" || word == "ceil" || !cursor.accept('(')) return false;
  const std::string_view rest = cursor.rest();
  size_t end = 0;
  for (size_t depth = 1; end < rest.size() && depth > 0; ++end) {
    depth += rest[end] == '(' ? 1 : 0;
    depth -= rest[end] == ')' ? 1 : 0;
  }
  if (end == 0 || !Cursor(rest.substr(end)).at_end()) return false;
  return word != "not" ||
         (nesting < limits::kNesting && has_xcsp3_shape(rest.substr(0, end - 1), nesting + 1));
}

}  // namespace

void require_array(const std::string& name, const std::vector<size_t>& dimensions) {
  if (!is_valid_id(name)) malformed(quote(name) + " cannot be the name of an array");
  if (cell_count(dimensions) > limits::kVariables)
    unsupported("there are more than " + std::to_string(limits::kVariables) + " variables");
}

void declare_array(const std::string& name, const std::vector<size_t>& dimensions,
                   const SharedValueSet& domain, uint32_t line, Instance& instance) {
  at_line(line, [&] { require_array(name, dimensions); });
  if (instance.declarations.contains(name)) malformed("the name " + quote(name) + " is already taken", line);
  const size_t cells = cell_count(dimensions);
  if (instance.variables.size() + cells > limits::kVariables)
    unsupported("there are more than " + std::to_string(limits::kVariables) + " variables", line);
  Declaration& declaration = instance.declarations[name] = {dimensions, std::vector<VarId>(cells)};
  for (size_t cell = 0; cell < cells; ++cell) {
    declaration.cells[cell] = static_cast<VarId>(instance.variables.size());
    instance.variables.push_back(
        {.name = name + brackets(cell, dimensions), .domain = domain, .line = line, .constrained = true});
  }
}

bool is_xcsp3_text(std::string_view text) { return has_xcsp3_shape(text, 0); }

void check_xcsp3_syntax(std::string_view text, uint32_t line) try {
  Cursor cursor(text);
  if (cursor.peek() == '<') return void(XmlDocument(Bytes::copy_of(enclosed("constraints", text))));
  size_t depth = 0;
  while (!cursor.at_end()) {
    const std::string_view word = cursor.next_word();
    cursor.skip(word.size());
    if (cursor.accept('(')) {
      if (find_operator(word.substr(word.find_last_of('{') + 1)) == nullptr)
        unsupported("the operator " + quote(word) + " is not supported");
      ++depth;
    } else if (cursor.accept(')')) {
      --depth;
    } else if (!cursor.accept(',') && !cursor.at_end() &&
               text.find_first_of("{[") == std::string_view::npos &&
               text.find("..") == std::string_view::npos) {
      cursor.fail("expected ',' or ')' before " + quote(cursor.next_word()) +
                  "; a call of XCSP3 takes no infix operands");
    }
  }
  if (depth > 0) cursor.fail_expecting("')'");
} catch (InputError& error) {
  error.move_to("", line);
  throw;
}

void read_constraints_text(std::string_view text, uint32_t line, Instance& instance) {
  if (Cursor(text).at_end()) return;
  const std::string elements =
      Cursor(text).peek() == '<' ? std::string(text) : enclosed("intension", as_xml_text(text));
  read_fragment(enclosed("constraints", elements), line, instance,
                [&](const Element& root) { read_xcsp3_constraints(root, Aliases(root), instance); });
}

void read_objective_text(std::string_view expression, bool maximizes, uint32_t line, Instance& instance) {
  read_fragment(
      enclosed("objectives", enclosed(maximizes ? "maximize" : "minimize", as_xml_text(expression))), line,
      instance, [&](const Element& root) { read_xcsp3_objectives(root, instance); });
}

}  // namespace becc
