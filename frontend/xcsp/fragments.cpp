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

}  // namespace

void declare_array(const std::string& name, const std::vector<size_t>& dimensions,
                   const SharedValueSet& domain, uint32_t line, Instance& instance) {
  if (!is_valid_id(name)) malformed(quote(name) + " cannot be the name of an array", line);
  if (instance.declarations.contains(name)) malformed("the name " + quote(name) + " is already taken", line);
  const size_t cells = cell_count(dimensions);
  if (cells == 0) malformed("an array's size must be positive", line);
  if (instance.variables.size() + cells > limits::kVariables)
    unsupported("there are more than " + std::to_string(limits::kVariables) + " variables", line);
  Declaration& declaration = instance.declarations[name] = {dimensions, std::vector<VarId>(cells)};
  for (size_t cell = 0; cell < cells; ++cell) {
    declaration.cells[cell] = static_cast<VarId>(instance.variables.size());
    instance.variables.push_back(
        {.name = name + brackets(cell, dimensions), .domain = domain, .line = line, .constrained = true});
  }
}

void read_constraints_text(std::string_view text, uint32_t line, Instance& instance) {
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
