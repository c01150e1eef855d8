// The integers that a problem may hold.
#pragma once

#include <charconv>
#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

namespace becc {

using Value = int64_t;

/// Symmetric bounds: negation cannot overflow, and the lowest int64 is free to mean `*`.
constexpr Value kMaxValue = std::numeric_limits<Value>::max();
constexpr Value kMinValue = -kMaxValue;

struct Interval {
  Value low;
  Value high;
  auto operator<=>(const Interval&) const = default;
};

/// Only if writing it gives the same text, and a JSON reader keeps it exactly.
inline std::optional<Value> as_plain_integer(const std::string& text) {
  constexpr size_t kMaxCharacters = 15;
  Value value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return text.size() <= kMaxCharacters && std::to_string(value) == text ? std::optional(value) : std::nullopt;
}

}  // namespace becc
