// Exact decimal numbers, as spreadsheets write them. The compiler and the runtime read them alike.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace becc {

struct Decimal {
  static constexpr size_t kMaxDigits = 18;

  int64_t digits = 0;
  unsigned places = 0;

  /// Of `-1.5` or `-1,5`. `1,500` is no number, since the comma may separate thousands.
  static std::optional<Decimal> of(std::string_view text) {
    const bool is_negative = text.starts_with('-');
    text.remove_prefix(is_negative || text.starts_with('+') ? 1 : 0);
    const size_t mark = text.find_first_of(".,");
    const bool has_mark = mark != std::string_view::npos;
    Decimal number{0, has_mark ? static_cast<unsigned>(text.size() - mark - 1) : 0};
    if (text.empty() || text.size() > kMaxDigits || (has_mark && number.places == 0) ||
        (has_mark && text[mark] == ',' && number.places == 3 && !text.starts_with("0,")))
      return std::nullopt;
    for (size_t index = 0; index < text.size(); ++index) {
      if (index == mark) continue;
      if (text[index] < '0' || text[index] > '9') return std::nullopt;
      number.digits = 10 * number.digits + (is_negative ? '0' - text[index] : text[index] - '0');
    }
    return number;
  }

  /// Its digits with at least as many places, unless they pass 64 bits.
  [[nodiscard]] std::optional<int64_t> scaled_to(unsigned more_places) const {
    int64_t scaled = digits;
    for (unsigned place = places; place < more_places; ++place) {
      if (__builtin_mul_overflow(scaled, 10, &scaled)) return std::nullopt;
    }
    return scaled;
  }

  [[nodiscard]] Decimal without_final_zeros() const {
    return places > 0 && digits % 10 == 0 ? Decimal{digits / 10, places - 1}.without_final_zeros() : *this;
  }

  [[nodiscard]] std::string text() const {
    std::string plain = std::to_string(digits).substr(digits < 0 ? 1 : 0);
    if (plain.size() <= places) plain.insert(0, places + 1 - plain.size(), '0');
    if (places > 0) plain.insert(plain.size() - places, ".");
    return digits < 0 ? "-" + plain : plain;
  }

  std::strong_ordering operator<=>(const Decimal& other) const {
    const unsigned both = std::max(places, other.places);
    const std::optional<int64_t> own = scaled_to(both);
    const std::optional<int64_t> theirs = other.scaled_to(both);
    return !own ? digits <=> 0 : !theirs ? 0 <=> other.digits : *own <=> *theirs;
  }
  bool operator==(const Decimal& other) const { return std::is_eq(*this <=> other); }
};

}  // namespace becc
