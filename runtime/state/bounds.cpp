#include "runtime/state/bounds.hpp"

namespace becc::rt {

using Kind = format::View::Kind;

Bounds::Bounds(const Views& views, const Domains& domains)
    : views_(views), domains_(domains), last_(views.operand_count(), kNone) {
  for (Operand operand = 0; operand < views.operand_count(); ++operand) {
    lower_.push_back(views[operand].least);
    supports_.push_back(views[operand].shape != nullptr ? views[operand].shape->order.front() : 0);
  }
  root_ = lower_;
}

uint32_t Bounds::find_support(Operand operand) const {
  const OperandSource& source = views_[operand];
  const Shape& shape = *source.shape;
  if (shape.ascends || domains_.size(source.node) == 1) return domains_.first_value(source.node);
  if (shape.descends) return domains_.last_value(source.node);
  uint32_t rank = shape.rank_of(lower_[operand]);
  while (!domains_.contains(source.node, shape.order[rank])) ++rank;
  return shape.order[rank];
}

void Bounds::append_excluded(Atom atom, std::vector<ValueBits>& values) const {
  const OperandSource& source = views_[atom.operand];
  const Node node = source.node;
  if (source.kind == Kind::kRange) return values.push_back({node, 0, as_word(atom.bound - source.argument)});
  const uint32_t size = domains_.full_size(node);
  const auto append_between = [&](uint32_t first, uint32_t end) {
    for (uint32_t word = first / kWordBits; first < end && word * kWordBits < end; ++word)
      values.push_back({node, word, full_word(end, word) & ~full_word(first, word)});
  };
  if (source.kind == Kind::kTest) {
    const auto tested = static_cast<uint32_t>(source.argument);
    const int64_t if_equal = atom.operand % 2 == 0 ? 1 : -1;
    if (atom.bound > if_equal) append_between(tested, tested + 1);
    if (atom.bound <= 0) return;
    append_between(0, tested);
    return append_between(tested + 1, size);
  }
  const Shape& shape = *source.shape;
  const uint32_t rank = shape.rank_of(atom.bound);
  if (!shape.below.empty()) return values.push_back({node, 0, shape.below[rank]});
  if (shape.ascends) return append_between(0, rank);
  if (shape.descends) return append_between(size - rank, size);
  const size_t first = values.size();
  for (uint32_t word = 0; word * kWordBits < size; ++word) values.push_back({node, word, 0});
  for (const uint32_t index : std::span(shape.order).first(rank))
    values[first + index / kWordBits].values |= bit(index);
}

int64_t Bounds::bound_behind(Operand operand, const Removal& removal) const {
  const OperandSource& source = views_[operand];
  if (source.kind == Kind::kRange) return as_bound(removal.values) + source.argument;
  int64_t highest = INT64_MIN;
  for_each_bit(removal.values, removal.index * kWordBits, [&](uint32_t index) {
    const int64_t if_tested = index != source.argument ? 0 : operand % 2 == 0 ? 1 : -1;
    highest = std::max(highest, source.shape != nullptr ? source.shape->values[index] : if_tested);
  });
  return highest + 1;
}

}  // namespace becc::rt
