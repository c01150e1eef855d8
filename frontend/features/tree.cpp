#include "frontend/features/tree.hpp"

#include "frontend/instance/shorthands.hpp"

namespace becc::features {

Tree::Tree(const Feature& root, Instance& instance) : instance_(instance) {
  add_clause({{add_feature(root, nullptr, ProductLine::kNoParent, ""), true}}, root.line);
}

const Feature* Tree::find(std::string_view name) const {
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? nullptr : found->second.feature;
}

std::vector<const Feature*> Tree::cloned_above(const Feature& feature) const {
  std::vector<const Feature*> cloned;
  for (const Feature* each = &feature; each != nullptr; each = by_name_.at(each->name).parent) {
    if (each->has_clones()) cloned.insert(cloned.begin(), each);
  }
  return cloned;
}

size_t Tree::position_of(VarId selected) const {
  return static_cast<size_t>(std::ranges::lower_bound(occurrences_, selected, {}, &Occurrence::selected) -
                             occurrences_.begin());
}

VarId Tree::add_feature(const Feature& feature, const Feature* above, VarId parent,
                        const std::string& suffix) {
  heed_stop();
  if (const Feature* const first =
          by_name_.try_emplace(feature.name, Place{&feature, above}).first->second.feature;
      first != &feature)
    malformed("the name " + quote(feature.name) + " is already taken on " + instance_.place_text(first->line),
              feature.line);
  if (feature.clones.most == Cardinality::kAny)
    unsupported(quote(feature.name) + " may have any number of clones, so there is no end to the products",
                feature.line);
  const VarId selected = instance_.declare_boolean(feature.name + suffix, feature.line);
  instance_.product_line.roles.push_back({selected, parent, feature.is_abstract});
  instance_.product_line.tree_lines.push_back(feature.line);
  if (feature.clones.most == 0) add_clause({{selected, false}}, feature.line);
  if (!feature.has_clones()) add_occurrence(feature, selected, parent, suffix);
  VarId before = selected;
  for (size_t number = 1; feature.has_clones() && number <= feature.clones.most; ++number) {
    const std::string own_suffix = suffix + "#" + std::to_string(number);
    const VarId clone = instance_.declare_boolean(feature.name + own_suffix, feature.line);
    instance_.product_line.roles.push_back({clone, selected, feature.is_abstract});
    add_clause({{clone, false}, {std::exchange(before, clone), true}}, feature.line);
    if (number == std::max<size_t>(feature.clones.least, 1))
      add_clause({{selected, false}, {clone, true}}, feature.line);
    add_occurrence(feature, clone, parent, own_suffix);
  }
  return selected;
}

void Tree::add_occurrence(const Feature& feature, VarId selected, VarId parent, const std::string& suffix) {
  const size_t position = occurrences_.size();
  const bool is_typed = feature.type != Feature::Type::kBoolean;
  occurrences_.push_back(
      {&feature, selected,
       is_typed ? instance_.declare(feature.name + suffix + ".value", nullptr, feature.line) : kHole,
       parent});
  for (const Attribute& attribute : feature.attributes) {
    if (attribute.number)
      instance_.product_line.price_lists[attribute.name].push_back({selected, 1, *attribute.number});
  }
  for (const Group& group : feature.groups) add_group(group, feature, selected, suffix);
  occurrences_[position].end = occurrences_.size();
}

void Tree::add_group(const Group& group, const Feature& owner, VarId parent, const std::string& suffix) {
  std::vector<VarId> members;
  for (const Feature& feature : group.members) {
    const size_t role = instance_.product_line.roles.size();
    const VarId member = members.emplace_back(add_feature(feature, &owner, parent, suffix));
    const bool is_needed = group.is_mandatory && feature.clones.least > 0;
    instance_.product_line.roles[role].is_optional =
        !is_needed && group.selected.least < group.members.size();
    add_clause({{member, false}, {parent, true}}, feature.line);
    if (is_needed) add_clause({{member, true}, {parent, false}}, feature.line);
  }
  add_cardinality(group, parent, members);
}

void Tree::add_cardinality(const Group& group, VarId parent, const std::vector<VarId>& members) {
  const auto [least, most] = group.selected;
  if (least == 0 && most >= members.size()) return;
  instance_.product_line.tree_lines.push_back(group.line);
  instance_.product_line.rule_texts.try_emplace(
      group.line, instance_.variables[parent].name + " has [" + std::to_string(least) + ".." +
                      (most == Cardinality::kAny ? "*" : std::to_string(most)) + "] of this group");
  Terms terms;
  BooleanClause some{{{parent, false}}};
  for (const VarId member : members) {
    terms.push_back(Expr::variable(member));
    some.literals.push_back({member, true});
  }
  const auto add_sum = [&](Op op, Expr limit) {
    instance_.constraints.push_back(
        {Sum{terms, Terms(terms.size(), constant(1)), {op, std::move(limit)}}, group.line});
  };
  if (least == 1) instance_.constraints.push_back({std::move(some), group.line});
  if (least > 1)
    add_sum(Op::kGe, call(Op::kMul, position(std::min(least, terms.size() + 1)), Expr::variable(parent)));
  if (most == 1 && members.size() == 2)
    return add_clause({{members[0], false}, {members[1], false}}, group.line);
  if (most < members.size()) add_sum(Op::kLe, position(most));
}

void Tree::add_clause(std::vector<BooleanLiteral> literals, uint32_t line) {
  instance_.constraints.push_back({BooleanClause{std::move(literals)}, line});
}

}  // namespace becc::features
