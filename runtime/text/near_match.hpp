// What a misspelt name may have meant. The compiler and the runtime suggest alike.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace becc {

/// Whether that many insertions, deletions, replacements and swaps of neighbours make the texts equal,
/// whatever the case of their ASCII letters.
inline bool is_within_edits(std::string_view a, std::string_view b, size_t edits) {
  const auto are_same = [](char x, char y) {
    return x == y || ((x ^ y) == ' ' && (x | ' ') >= 'a' && (x | ' ') <= 'z');
  };
  while (!a.empty() && !b.empty() && are_same(a.front(), b.front())) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty()) return a.size() + b.size() <= edits;
  if (edits-- == 0) return false;
  return is_within_edits(a.substr(1), b, edits) || is_within_edits(a, b.substr(1), edits) ||
         is_within_edits(a.substr(1), b.substr(1), edits) ||
         (a.size() > 1 && b.size() > 1 && are_same(a[0], b[1]) && are_same(a[1], b[0]) &&
          is_within_edits(a.substr(2), b.substr(2), edits));
}

/// Keeps the first of the nearest candidates. A short text may differ by less.
class NearMatch {
 public:
  explicit NearMatch(std::string_view text)
      : text_(text), too_many_(1 + std::min<size_t>((text.size() + 1) / 4, 2)) {}

  void consider(std::string_view candidate) {
    while (candidate != text_ && too_many_ > 0 && is_within_edits(text_, candidate, too_many_ - 1)) {
      nearest_ = candidate;
      --too_many_;
    }
  }
  /// Empty if none is near.
  [[nodiscard]] const std::string& nearest() const { return nearest_; }
  /// The end of a message.
  [[nodiscard]] std::string suggestion() const {
    return nearest_.empty() ? "" : "; did you mean '" + nearest_ + "'?";
  }

 private:
  std::string_view text_;
  size_t too_many_;
  std::string nearest_;
};

}  // namespace becc
