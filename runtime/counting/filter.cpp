#include "runtime/counting/filter.hpp"

namespace becc::rt {

Filter::Allowed& Filter::allowed_of(Node node) {
  if (slots_[node] == kNone) {
    slots_[node] = static_cast<uint32_t>(allowed_.size());
    allowed_.emplace_back();
  }
  return allowed_[slots_[node]];
}

void Filter::apply(const Decision& decision, const Image& image) {
  const auto [node, value, negated, at_least] = decision;
  if (negated && !at_least) return exclude(node, value);
  int64_t low = negated ? -INT64_MAX : value;
  int64_t high = negated ? value - 1 : at_least ? INT64_MAX : value;
  const bool is_mirrored = image.is_bound(node) && node % 2 == 1;
  if (is_mirrored) std::tie(low, high) = std::pair(-high, -low);
  Allowed& allowed = allowed_of(is_mirrored ? other_bound(node) : node);
  allowed.low = std::max(allowed.low, low);
  allowed.high = std::min(allowed.high, high);
}

void Filter::exclude(Node node, int64_t position) {
  std::vector<int64_t>& gaps = allowed_of(node).gaps;
  const auto place = std::ranges::lower_bound(gaps, position);
  if (place == gaps.end() || *place != position) gaps.insert(place, position);
}

int64_t Filter::nth(Node node, int64_t low, int64_t high, uint64_t rank) const {
  int64_t found = low;
  uint64_t passed = 0;
  for_each_run(node, low, high, [&](int64_t first, int64_t last) {
    if (passed <= rank) found = first + static_cast<int64_t>(rank - passed);
    passed += static_cast<uint64_t>(last - first) + 1;
  });
  return found;
}

}  // namespace becc::rt
