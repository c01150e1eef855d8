// The names of symbolic values.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/instance/value_set.hpp"

namespace becc {

/// The values of symbolic variables, numbered from `kFirst` so that no ordinary integer matches one.
class Symbols {
 public:
  static constexpr Value kFirst = Value{1} << 32;

  Value intern(std::string_view name) {
    const auto [entry, is_new] = values_.emplace(name, kFirst + static_cast<Value>(names_.size()));
    if (is_new) names_.emplace_back(name);
    return entry->second;
  }
  [[nodiscard]] std::optional<Value> find(std::string_view name) const {
    const auto entry = values_.find(name);
    return entry == values_.end() ? std::nullopt : std::optional(entry->second);
  }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has_code(Value value) const {
    return value >= kFirst && value - kFirst < std::ssize(names_);
  }
  [[nodiscard]] const std::string& name_of(Value code) const {
    return names_[static_cast<size_t>(code - kFirst)];
  }
  /// The symbols among the values by name, after the other values as numbers.
  [[nodiscard]] std::string text(const ValueSet& values, std::string_view separator) const {
    const ValueSet codes = ValueSet::range(kFirst, kFirst + std::ssize(names_) - 1);
    std::string text = values.intersect(codes.complement()).text();
    for (const Value code : values.intersect(codes).values())
      (text += text.empty() ? "" : separator) += name_of(code);
    return text;
  }

 private:
  std::vector<std::string> names_;
  std::map<std::string, Value, std::less<>> values_;
};

}  // namespace becc
