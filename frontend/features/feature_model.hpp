// A feature model, whichever language it was written in.
#pragma once

#include <algorithm>
#include "frontend/infix/phrase.hpp"
#include "frontend/instance/instance.hpp"

namespace becc::features {

struct Cardinality {
  static constexpr size_t kAny = SIZE_MAX;

  size_t least = 0;
  size_t most = kAny;
};

struct Attribute {
  std::string name;  // a nested one as `outer.inner`
  std::optional<Decimal> number = {};
  std::optional<std::string> text = {};
};

struct Group;

struct Feature {
  enum class Type { kBoolean, kInteger, kReal, kString };

  std::string name;
  uint32_t line = 0;
  Type type = Type::kBoolean;
  Cardinality clones = {1, 1};
  bool is_abstract = false;
  std::vector<Attribute> attributes = {};
  std::vector<Group> groups;

  [[nodiscard]] bool has_clones() const { return clones.most > 1; }
  [[nodiscard]] const Attribute* attribute(std::string_view key) const {
    const auto found = std::ranges::find(attributes, key, &Attribute::name);
    return found == attributes.end() ? nullptr : &*found;
  }
};

struct Group {
  Cardinality selected = {};  // of its members, if the parent is
  bool is_mandatory = false;
  uint32_t line = 0;
  std::vector<Feature> members = {};
};

struct Formula {
  infix::Phrase phrase;
  uint32_t line = 0;
  std::string prefix = {};  // of the names in an imported model
};

struct FeatureModel {
  Feature root;
  std::vector<Formula> formulas;
};

/// Each feature becomes a variable that is 1 if it is selected. The instance has its files, and nothing else.
void add_feature_model(const FeatureModel& model, Instance& instance);

}  // namespace becc::features
