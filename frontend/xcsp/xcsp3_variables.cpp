#include <algorithm>
#include <set>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/xcsp/terms.hpp"
#include "frontend/xcsp/value_sets.hpp"
#include "frontend/xcsp/xcsp3.hpp"

namespace becc {
namespace {

class VariableReader {
 public:
  VariableReader(const Aliases& aliases, Instance& instance) : aliases_(aliases), instance_(instance) {}

  void declare(const Element& element, const std::vector<size_t>& dimensions, size_t cells) {
    const std::string name(element.required("id"));
    if (!is_valid_id(name)) element.fail(quote(name) + " is not a valid id");
    const Element content = aliases_.content_of(element);
    const bool symbolic = is_symbolic(element.attribute("type") ? element : content);
    const std::vector<SharedValueSet> domains =
        content.has_children() && !dimensions.empty()
            ? mixed_domains(content, dimensions, cells, symbolic)
            : std::vector<SharedValueSet>(cells, domain_of(content, symbolic));
    Declaration declaration{dimensions, std::vector<VarId>(cells, kHole)};
    for (size_t cell = 0; cell < cells; ++cell) {
      if (!domains[cell]) continue;
      declaration.cells[cell] = static_cast<VarId>(instance_.variables.size());
      instance_.variables.push_back(
          {name + brackets(cell, dimensions), domains[cell], element.line(), symbolic});
    }
    instance_.declarations.emplace(name, std::move(declaration));
  }

 private:
  static bool is_symbolic(const Element& element) {
    const std::string_view type = element.attribute("type").value_or("integer");
    if (type != "integer" && type != "symbolic")
      element.refuse(element.tag() + " of type " + quote(type) + " is not supported");
    return type == "symbolic";
  }

  SharedValueSet domain_of(const Element& content, bool symbolic) {
    SharedValueSet& domain = domains_[content];
    if (domain && symbolic != symbolic_domains_.contains(domain))
      content.fail("a domain is borrowed as another type");
    if (domain) return domain;
    Cursor cursor = content.text();
    domain = checked_domain(content,
                            symbolic ? read_symbol_set(cursor, instance_.symbols) : read_value_set(cursor));
    if (symbolic) symbolic_domains_.insert(domain);
    return domain;
  }

  /// Null for a hole.
  std::vector<SharedValueSet> mixed_domains(const Element& array, const std::vector<size_t>& dimensions,
                                            size_t cells, bool symbolic) {
    array.allow_children({"domain"});
    std::vector<SharedValueSet> domains(cells);
    SharedValueSet others;
    for (const Element& child : array.children()) {
      child.allow_attributes({"for", "as"});
      const SharedValueSet domain = domain_of(aliases_.content_of(child), symbolic);
      if (child.required("for") == "others") {
        if (others) child.fail("a second domain for \"others\"");
        others = domain;
        continue;
      }
      for (Cursor cursor(child.required("for"), child.line()); !cursor.at_end();) {
        const std::string_view name = cursor.name();
        if (name != array.required("id")) child.fail(quote(name) + " is not the array being declared");
        for (const size_t cell : read_slice(cursor, name, dimensions).positions) {
          if (domains[cell])
            child.fail(std::string(name) + brackets(cell, dimensions) + " is given two domains");
          domains[cell] = domain;
        }
      }
    }
    std::replace(domains.begin(), domains.end(), SharedValueSet(), others);
    return domains;
  }

  const Aliases& aliases_;
  Instance& instance_;
  std::map<Element, SharedValueSet> domains_;
  std::set<SharedValueSet> symbolic_domains_;
};

std::vector<size_t> dimensions_of(const Element& element) {
  if (element.name() == "var") {
    element.allow_attributes({"as", "type"});
    return {};
  }
  element.allow_attributes({"as", "type", "size", "startIndex"});
  if (element.integer("startIndex", 0) != 0)
    element.refuse("an <array> whose startIndex is not 0 is not supported");
  std::vector<size_t> dimensions;
  Cursor cursor(element.required("size"), element.line());
  do {
    cursor.expect('[');
    const Value size = cursor.integer();
    if (size < 1) element.fail("an array's size must be positive");
    dimensions.push_back(static_cast<size_t>(size));
    cursor.expect(']');
  } while (!cursor.at_end());
  return dimensions;
}

}  // namespace

bool is_valid_id(std::string_view name) {
  Cursor cursor(name);
  return cursor.at_name() && cursor.name() == name;
}

size_t cell_count(const std::vector<size_t>& dimensions) {
  constexpr size_t kTooMany = limits::kVariables + 1;
  size_t cells = 1;
  for (const size_t size : dimensions) cells = std::min(cells * std::min(size, kTooMany), kTooMany);
  return cells;
}

std::string brackets(size_t cell, const std::vector<size_t>& dimensions) {
  std::string text;
  for (auto size = dimensions.rbegin(); size != dimensions.rend(); cell /= *size++) {
    text.insert(0, "[" + std::to_string(cell % *size) + "]");
  }
  return text;
}

void read_xcsp3_variables(const Element& variables, const Aliases& aliases, Instance& instance) {
  variables.allow_attributes({});
  variables.allow_children({"var", "array"});
  // Count before allocating anything.
  size_t total = 0;
  for (const Element& element : variables.children()) {
    total += cell_count(dimensions_of(element));
    if (total > limits::kVariables) {
      element.refuse(element.tag() + " passes the limit of " + std::to_string(limits::kVariables) +
                     " variables");
    }
  }
  instance.variables.reserve(total);
  VariableReader reader(aliases, instance);
  for (const Element& element : variables.children()) {
    const std::vector<size_t> dimensions = dimensions_of(element);
    reader.declare(element, dimensions, cell_count(dimensions));
  }
}

}  // namespace becc
