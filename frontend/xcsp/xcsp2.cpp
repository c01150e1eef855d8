#include "frontend/xcsp/xcsp2.hpp"

#include <strings.h>

#include <algorithm>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/stop.hpp"
#include "frontend/xcsp/terms.hpp"
#include "frontend/xcsp/value_sets.hpp"

namespace becc {
namespace {

/// Names may hold any character but a blank.
std::vector<std::string_view> split(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  std::vector<std::string_view> words;
  for (size_t start = text.find_first_not_of(kBlanks); start != std::string_view::npos;) {
    const size_t end = text.find_first_of(kBlanks, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(kBlanks, end);
  }
  return words;
}

template <class Thing>
class Named {
 public:
  void add(const Element& element, Thing thing) {
    if (!things_.emplace(element.required("name"), std::move(thing)).second) {
      element.fail("the name " + quote(element.required("name")) + " is already used");
    }
  }
  [[nodiscard]] const Thing& at(const Element& element, const char* attribute) const {
    const auto found = things_.find(element.required(attribute));
    if (found == things_.end())
      element.fail("unknown " + std::string(attribute) + " " + quote(element.required(attribute)));
    return found->second;
  }

 private:
  std::map<std::string_view, Thing> things_;
};

class Reader {
 public:
  Instance read(const Element& root) {
    for (const Element& domain : section(root, "domains", "domain")) read_domain(domain);
    for (const Element& variable : section(root, "variables", "variable")) read_variable(variable);
    for (const Element& relation : section(root, "relations", "relation"))
      references_.add(relation, read_relation(relation));
    const Element presentation = root.child("presentation");
    if (const std::string_view type = presentation.attribute("type").value_or("CSP"); type != "CSP") {
      presentation.refuse("an instance of type " + quote(type) + " is not supported");
    }
    root.allow_children({"presentation", "domains", "variables", "relations", "predicates", "constraints"});
    for (const Element& predicate : section(root, "predicates", "predicate"))
      references_.add(predicate, predicate);
    for (const Element& constraint : section(root, "constraints", "constraint")) {
      heed_stop();
      instance_.constraints.push_back({read_constraint(constraint), constraint.line()});
    }
    return std::move(instance_);
  }

 private:
  static std::vector<Element> section(const Element& root, const char* name, const char* item) {
    const auto found = root.find(name);
    if (!found) return {};
    if (found->attribute("maximalCost")) found->refuse("weighted constraints are not supported");
    found->allow_children({item});
    return found->children();
  }

  void read_domain(const Element& element) {
    Cursor cursor = element.text();
    domains_.add(element, checked_domain(element, read_value_set(cursor)));
  }

  void read_variable(const Element& element) {
    const std::string name(element.required("name"));
    if (name.empty() ||
        std::ranges::any_of(name, [](char c) { return static_cast<unsigned char>(c) <= ' '; })) {
      element.fail(quote(name) + " is not a valid name");
    }
    const auto id = static_cast<VarId>(instance_.variables.size());
    if (id >= limits::kVariables)
      element.refuse("<variable> passes the limit of " + std::to_string(limits::kVariables) + " variables");
    if (!instance_.declarations.emplace(name, Declaration{{}, {id}}).second)
      element.fail("the name " + quote(name) + " is already used");
    instance_.variables.push_back({name, domains_.at(element, "domain"), element.line()});
  }

  static Extension read_relation(const Element& element) {
    const std::string_view semantics = element.required("semantics");
    if (semantics != "supports" && semantics != "conflicts") {
      element.refuse("the " + std::string(semantics == "soft" ? "soft " : "") + "relation " +
                     quote(element.required("name")) + " is not supported: its semantics is " +
                     quote(semantics));
    }
    const Value arity = element.integer("arity", 0);
    if (arity < 1) element.fail("<relation> needs a positive arity");
    std::vector<Value> cells;
    for (Cursor cursor = element.text(); !cursor.at_end(); cursor.accept('|')) {
      heed_stop();
      Value length = 0;
      for (; !cursor.at_end() && cursor.peek() != '|'; ++length) {
        cells.push_back(cursor.integer());
        if (cursor.adjacent() != '|') cursor.expect_separator();
      }
      if (length != arity)
        cursor.fail("a tuple has " + std::to_string(length) + " values, but the arity is " +
                    std::to_string(arity));
    }
    return {{},
            std::make_shared<const Tuples>(Tuples::of(static_cast<size_t>(arity), cells)),
            semantics == "supports"};
  }

  /// Variables and integers. The brackets of a global constraint's list are passed over.
  [[nodiscard]] Terms terms(std::string_view text, const Element& owner) const {
    Terms items;
    for (std::string_view word : split(text)) {
      if (!instance_.declarations.contains(word) && word.starts_with('[')) word.remove_prefix(1);
      if (!instance_.declarations.contains(word) && word.ends_with(']')) word.remove_suffix(1);
      Cursor cursor(word, owner.line());
      if (const auto found = instance_.declarations.find(word); found != instance_.declarations.end()) {
        items.push_back(Expr::variable(found->second.cells.front()));
      } else if (cursor.at_integer()) {
        items.push_back(TermReader(instance_).single(cursor));
      } else if (!word.empty()) {
        owner.fail("unknown variable " + quote(word));
      }
    }
    return items;
  }

  [[nodiscard]] Constraint::Form read_constraint(const Element& element) {
    const Terms scope = terms(element.required("scope"), element);
    if (!std::ranges::all_of(scope, &Expr::is_variable)) element.fail("a scope holds variables only");
    for (const Expr& item : scope) instance_.variables[item.id()].constrained = true;
    const std::string reference(element.required("reference"));
    const bool all_different = ::strcasecmp(reference.c_str(), "global:allDifferent") == 0;
    if (!all_different && reference.starts_with("global:"))
      element.refuse("the constraint " + quote(reference) + " is not supported");
    element.allow_children({"parameters"});
    const auto parameters = element.find("parameters");
    const Terms actual = parameters ? terms(parameters->text().rest(), *parameters) : scope;
    if (all_different) return AllDifferent{actual, {}};

    const Reference& referenced = references_.at(element, "reference");
    if (const auto* predicate = std::get_if<Element>(&referenced))
      return instantiate(*predicate, actual, element);
    Extension table = std::get<Extension>(referenced);
    if (parameters) parameters->fail("a relation takes no <parameters>");
    if (scope.size() != table.tuples->arity)
      element.fail("the scope does not have the arity of " + quote(reference));
    for (const Expr& item : scope) table.scope.push_back(item.id());
    return table;
  }

  [[nodiscard]] Intension instantiate(const Element& predicate, const Terms& actual,
                                      const Element& constraint) const {
    predicate.allow_children({"parameters", "expression"});
    const std::vector<std::string_view> formal = split(predicate.child("parameters").text().rest());
    if (formal.size() != 2 * actual.size())
      constraint.fail("the parameters do not match those of " + quote(predicate.required("name")));
    Arguments arguments{.by_name = {{"true", Expr::constant(1)}, {"false", Expr::constant(0)}}};
    for (size_t index = 0; index < actual.size(); ++index) {
      if (formal[2 * index] != "int")
        predicate.refuse("a parameter of type " + quote(formal[2 * index]) + " is not supported");
      arguments.by_name[formal[2 * index + 1]] = actual[index];
    }
    const auto functional = predicate.child("expression").find("functional");
    if (!functional) predicate.refuse("only <functional> expressions are supported");
    return {TermReader(instance_, &arguments).single(functional->text())};
  }

  using Reference = std::variant<Extension, Element>;  // a relation without its scope, or a predicate

  Instance instance_;
  Named<SharedValueSet> domains_;
  Named<Reference> references_;
};

}  // namespace

Instance read_xcsp2(const Element& root) { return Reader().read(root); }

}  // namespace becc
