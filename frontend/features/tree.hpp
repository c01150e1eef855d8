// The variables and constraints of a feature tree.
#pragma once

#include <unordered_map>

#include "frontend/features/feature_model.hpp"

namespace becc::features {

/// A feature, or one clone of it, in the instance.
struct Occurrence {
  const Feature* feature;
  VarId selected;
  VarId value;  // of a typed feature
  VarId parent;
  size_t end = 0;  // of the occurrences below it, which follow it
};

/// Clone `i` of a feature, and each feature below that, is named with `#i` at its end. The clones are taken
/// in order.
class Tree {
 public:
  Tree(const Feature& root, Instance& instance);

  /// Each after its parent.
  [[nodiscard]] const std::vector<Occurrence>& occurrences() const { return occurrences_; }
  [[nodiscard]] const Feature* find(std::string_view name) const;
  /// Those with clones, from the root down to the feature itself.
  [[nodiscard]] std::vector<const Feature*> cloned_above(const Feature& feature) const;
  /// The position of the occurrence that has this variable.
  [[nodiscard]] size_t position_of(VarId selected) const;

 private:
  struct Place {
    const Feature* feature;
    const Feature* parent;
  };

  VarId add_feature(const Feature& feature, const Feature* above, VarId parent, const std::string& suffix);
  void add_occurrence(const Feature& feature, VarId selected, VarId parent, const std::string& suffix);
  void add_group(const Group& group, const Feature& owner, VarId parent, const std::string& suffix);
  void add_cardinality(const Group& group, VarId parent, const std::vector<VarId>& members);
  void add_clause(std::vector<BooleanLiteral> literals, uint32_t line);

  Instance& instance_;
  std::vector<Occurrence> occurrences_;
  std::unordered_map<std::string_view, Place> by_name_;
};

}  // namespace becc::features
