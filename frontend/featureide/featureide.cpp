#include "frontend/featureide/featureide.hpp"

#include "frontend/features/feature_model.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/unicode.hpp"

namespace becc {
namespace featureide {
namespace {

using features::Feature;
using features::Group;
using infix::Phrase;

/// The children that bear on the products. Refuses those that it does not know.
std::vector<Element> parts_of(const Element& element, Element::Names known, size_t depth = 0) {
  if (depth > limits::kNesting)
    element.refuse("elements are nested more than " + std::to_string(limits::kNesting) + " deep");
  constexpr std::array<std::string_view, 8> kRemarks = {"description", "graphics",    "property",
                                                        "properties",  "tags",        "calculations",
                                                        "comments",    "featureOrder"};
  std::vector<Element> parts = element.children();
  std::erase_if(parts, [&](const Element& part) { return std::ranges::count(kRemarks, part.name()) > 0; });
  for (const Element& part : parts) {
    if (std::ranges::count(known, part.name()) == 0)
      part.refuse(part.tag() + " is not supported in " + element.tag());
  }
  return parts;
}

Feature read_feature(const Element& element, size_t depth) {
  heed_stop();
  Feature feature{std::string(trimmed(element.required("name"))), element.line()};
  if (feature.name.empty()) element.fail("a feature needs a name");
  feature.is_abstract = element.flag("abstract", false);
  const bool is_a_choice = element.name() == "or" || element.name() == "alt";
  for (const Element& part : parts_of(element, {"and", "or", "alt", "feature", "attribute"}, depth)) {
    if (part.name() == "attribute") {
      const std::string_view type = part.attribute("type").value_or("");
      if (type == "long" || type == "double")
        feature.attributes.push_back(
            {std::string(part.required("name")), Decimal::of(part.attribute("value").value_or(""))});
      continue;
    }
    if (!is_a_choice)
      feature.groups.push_back({.is_mandatory = part.flag("mandatory", false), .line = part.line()});
    if (feature.groups.empty())
      feature.groups.push_back(
          {{1, element.name() == "alt" ? 1 : features::Cardinality::kAny}, false, element.line()});
    feature.groups.back().members.push_back(read_feature(part, depth + 1));
  }
  return feature;
}

std::vector<Element> formulas_in(const Element& element, size_t depth) {
  return parts_of(element, {"var", "not", "conj", "disj", "imp", "eq", "atmost1"}, depth);
}

Phrase read_formula(const Element& element, size_t depth) {
  const std::string_view name = element.name();
  if (name == "var")
    return {Phrase::Kind::kQuoted, {}, element.line(), std::string(trimmed(element.text().rest()))};
  const Op op = name == "not"    ? Op::kNot
                : name == "conj" ? Op::kAnd
                : name == "disj" ? Op::kOr
                : name == "imp"  ? Op::kImp
                : name == "eq"   ? Op::kIff
                                 : Op::kAdd;
  Phrase phrase{Phrase::Kind::kOperator, op, element.line()};
  for (const Element& part : formulas_in(element, depth))
    phrase.parts.push_back(read_formula(part, depth + 1));
  const size_t count = phrase.parts.size();
  if (count == 0 || (op == Op::kNot && count != 1) || ((op == Op::kImp || op == Op::kIff) && count != 2))
    element.fail(element.tag() + " has the wrong number of parts");
  if (op == Op::kAdd)
    return {Phrase::Kind::kOperator,
            Op::kLe,
            element.line(),
            "",
            {phrase, {Phrase::Kind::kWord, {}, element.line(), "1"}}};
  return op != Op::kNot && count == 1 ? phrase.parts[0] : phrase;
}

}  // namespace
}  // namespace featureide

Instance read_featureide(const Element& root) {
  using namespace featureide;
  parts_of(root, {"struct", "constraints"});
  const std::vector<Element> tops = parts_of(root.child("struct"), {"and", "or", "alt", "feature"});
  if (tops.size() != 1) root.child("struct").fail("a feature model has exactly one root");
  features::FeatureModel model{read_feature(tops.front(), 0), {}};
  const std::optional<Element> constraints = root.find("constraints");
  for (const Element& rule : constraints ? parts_of(*constraints, {"rule"}) : std::vector<Element>()) {
    for (const Element& formula : formulas_in(rule, 0))
      model.formulas.push_back({read_formula(formula, 0), rule.line()});
  }
  Instance instance;
  add_feature_model(model, instance);
  instance.is_product_line = true;
  return instance;
}

}  // namespace becc
