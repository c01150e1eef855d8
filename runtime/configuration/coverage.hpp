// Which interactions a list of products covers.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "runtime/kernels/bits.hpp"

namespace becc::rt {

/// Up to three choices of distinct variables, by number. They ascend, and kNone fills the rest.
struct Interaction {
  static constexpr size_t kMaxStrength = 3;

  std::array<uint32_t, kMaxStrength> numbers = {kNone, kNone, kNone};

  [[nodiscard]] std::span<const uint32_t> choices() const {
    return std::span(numbers).first(numbers[1] == kNone ? 1 : numbers[2] == kNone ? 2 : 3);
  }
  [[nodiscard]] uint64_t key() const {
    return (uint64_t{numbers[0]} << 42) ^ (uint64_t{numbers[1] + 1} << 21) ^ (numbers[2] + 1);
  }
};

/// For each choice, the products that have it as a bit set. An interaction is covered if the sets of its
/// choices meet, so nothing is kept per interaction.
class Coverage {
 public:
  Coverage(size_t choices, size_t strength) : choices_(choices), strength_(strength) {}

  [[nodiscard]] bool has(size_t product, uint32_t choice) const {
    return (planes_[product / kWordBits][choice] >> product % kWordBits & 1) != 0;
  }
  /// Gives the product the choice, or takes it away.
  void toggle(size_t product, uint32_t choice) {
    if (product / kWordBits == planes_.size()) planes_.emplace_back(choices_);
    planes_[product / kWordBits][choice] ^= Word{1} << product % kWordBits;
  }
  /// No later product has any choice.
  void shrink_to(size_t products) { planes_.resize((products + kWordBits - 1) / kWordBits); }

  /// Calls `visit(last)` for each of the candidates that no product but `except` has together with `first`
  /// and `second`, which may be the same. `visit` returns whether to go on, and so does this.
  template <class Candidates, class Visit>
  bool for_each_unmet(uint32_t first, uint32_t second, size_t except, const Candidates& candidates,
                      const Visit& visit) const {
    const auto others_in = [&](size_t plane) {
      return planes_[plane][first] & planes_[plane][second] &
             ~(plane == except / kWordBits ? Word{1} << except % kWordBits : 0);
    };
    const Word nearest = others_in(0);
    const Word* const holders = planes_[0].data();
    for (const uint32_t last : candidates) {
      if ((nearest & holders[last]) != 0) [[likely]]
        continue;
      size_t plane = 1;
      while (plane < planes_.size() && (others_in(plane) & planes_[plane][last]) == 0) ++plane;
      if (plane == planes_.size() && !visit(last)) return false;
    }
    return true;
  }

  /// The same for the interactions of `choice` with the product's `partners` that only this product covers.
  /// The partners ascend, and may include the choice.
  template <class Visit>
  bool for_each_covered_only_by(size_t product, uint32_t choice, std::span<const uint32_t> partners,
                                const Visit& visit) const {
    const auto report = [&](uint32_t second, uint32_t third) {
      Interaction found{{choice, second, third}};
      if (found.numbers[0] > found.numbers[1]) std::swap(found.numbers[0], found.numbers[1]);
      if (found.numbers[1] > found.numbers[2]) std::swap(found.numbers[1], found.numbers[2]);
      return second == choice || third == choice || visit(found);
    };
    if (strength_ == 1)
      return for_each_unmet(choice, choice, product, std::array{choice},
                            [&](uint32_t /*own*/) { return report(kNone, kNone); });
    if (strength_ == 2)
      return for_each_unmet(choice, choice, product, partners,
                            [&](uint32_t last) { return report(last, kNone); });
    for (size_t index = 0; index < partners.size(); ++index) {
      if (!for_each_unmet(choice, partners[index], product, partners.subspan(index + 1),
                          [&](uint32_t last) { return report(partners[index], last); }))
        return false;
    }
    return true;
  }

 private:
  size_t choices_;
  size_t strength_;
  std::vector<std::vector<Word>> planes_;  // per 64 products, and then per choice
};

}  // namespace becc::rt
