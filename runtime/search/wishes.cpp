#include "runtime/search/wishes.hpp"

namespace becc::rt {

std::function<Decision()> suggest_in_turn(const Search& search, const Decisions& wishes) {
  const uint64_t first_fails = search.statistics().fails;
  return [&search, &wishes, first_fails, seen_fails = first_fails, next = size_t{0}]() mutable -> Decision {
    const uint64_t fails = search.statistics().fails;
    if (std::exchange(seen_fails, fails) != fails)
      next = fails - first_fails < params.unseen_values_fails ? 0 : wishes.size();
    while (next < wishes.size()) {
      const Decision& wish = wishes[next++];
      if (is_possible(search.domains(), wish) && is_possible(search.domains(), wish.opposite())) return wish;
    }
    return {kNone, 0, false};
  };
}

Decisions least_values(const Image& image) {
  Decisions wishes;
  for (const format::Variable& variable : image.variables) {
    if (variable.node < image.meta.originals) wishes.push_back({variable.node, 0, false});
  }
  return wishes;
}

}  // namespace becc::rt
