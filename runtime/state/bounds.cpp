#include "runtime/state/bounds.hpp"

namespace becc::rt {

using ViewKind = format::View::Kind;

Bounds::Bounds(const Views& views, const Domains& domains)
    : views_(views), domains_(domains), last_(views.view_count(), kNone), moves_(views.view_count()) {
  for (ViewId view = 0; view < views.view_count(); ++view) {
    lower_.push_back(views[view].min);
    supports_.push_back(views[view].map != nullptr ? views[view].map->order.front() : 0);
  }
  root_ = lower_;
}

uint32_t Bounds::find_support(ViewId view) const {
  const ViewDefinition& source = views_[view];
  const ValueMap& map = *source.map;
  if (map.ascends || domains_.size(source.node) == 1) return domains_.first_value(source.node);
  if (map.descends) return domains_.last_value(source.node);
  uint32_t rank = map.rank_of(lower_[view]);
  while (!domains_.contains(source.node, map.order[rank])) ++rank;
  return map.order[rank];
}

void Bounds::append_excluded(BoundLiteral literal, std::vector<ValueBits>& values) const {
  const ViewDefinition& source = views_[literal.view];
  const Node node = source.node;
  if (source.kind == ViewKind::kBounds)
    return values.push_back({node, 0, as_word(literal.bound - source.argument)});
  const uint32_t size = domains_.full_size(node);
  const auto append_between = [&](uint32_t first, uint32_t end) {
    for (uint32_t word = first / kWordBits; first < end && word * kWordBits < end; ++word)
      values.push_back({node, word, full_word(end, word) & ~full_word(first, word)});
  };
  if (source.kind == ViewKind::kTest) {
    const auto tested = static_cast<uint32_t>(source.argument);
    const int64_t if_equal = literal.view % 2 == 0 ? 1 : -1;
    if (literal.bound > if_equal) append_between(tested, tested + 1);
    if (literal.bound <= 0) return;
    append_between(0, tested);
    return append_between(tested + 1, size);
  }
  const ValueMap& map = *source.map;
  const uint32_t rank = map.rank_of(literal.bound);
  if (!map.below.empty()) return values.push_back({node, 0, map.below[rank]});
  if (map.ascends) return append_between(0, rank);
  if (map.descends) return append_between(size - rank, size);
  const size_t first = values.size();
  for (uint32_t word = 0; word * kWordBits < size; ++word) values.push_back({node, word, 0});
  for (const uint32_t index : std::span(map.order).first(rank))
    values[first + index / kWordBits].values |= bit(index);
}

int64_t Bounds::bound_behind(ViewId view, const Removal& removal) const {
  const ViewDefinition& source = views_[view];
  if (source.kind == ViewKind::kBounds) return as_bound(removal.values) + source.argument;
  int64_t highest = INT64_MIN;
  for_each_bit(removal.values, removal.index * kWordBits, [&](uint32_t index) {
    const int64_t if_tested = index != source.argument ? 0 : view % 2 == 0 ? 1 : -1;
    highest = std::max(highest, source.map != nullptr ? source.map->values[index] : if_tested);
  });
  return highest + 1;
}

}  // namespace becc::rt
