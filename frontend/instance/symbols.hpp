// The names of symbolic values.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/text/integers.hpp"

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

 private:
  std::vector<std::string> names_;
  std::map<std::string, Value, std::less<>> values_;
};

}  // namespace becc
