#include "runtime/primitives/context.hpp"

namespace becc::rt {

using Kind = format::View::Kind;

bool Context::run(Primitive& primitive, uint32_t number) {
  author_ = &primitive;
  running_ = number;
  reason_ = kByPrimitive + number;
  moment_ = kNone;
  recorded_ = domains_.event_count();
  return primitive.propagate(*this);
}

bool Context::record(bool consistent, Operand raised, const Note& note) {
  if (recorded_ == domains_.event_count()) return consistent;
  if (recorded_ >= inferences_.size()) inferences_.resize(size_t{recorded_} + 1);
  inferences_[recorded_] = {note, raised, std::min(moment_, recorded_), author_};
  ++recorded_;
  if (!consistent) return false;
  constexpr uint64_t kWorkPerChange = 16;
  agenda_.catch_up();
  meter_.charge(kWorkPerChange);
  return true;
}

inline bool Context::creeps(Atom atom) const {
  constexpr uint32_t kLongStreak = 200;
  constexpr int64_t kSmallShare = 16;
  const Bounds::Change* const last = bounds_.fresh_change(atom.operand);
  return last != nullptr && last->streak > kLongStreak &&
         atom.bound - lower(atom.operand) < (upper(atom.operand) - lower(atom.operand)) / kSmallShare;
}

bool Context::tighten(Atom atom, const Note& note) {
  const OperandSource& source = bounds_.views()[atom.operand];
  if (source.kind != Kind::kRange) return record(exclude_below(source, atom), atom.operand, note);
  atom.bound = std::min(atom.bound, upper(atom.operand) + 1);
  return creeps(atom) ||
         record(domains_.raise(source.node, atom.bound - source.argument, reason_), atom.operand, note);
}

bool Context::exclude_below(const OperandSource& source, Atom atom) {
  const Node node = source.node;
  if (atom.bound > upper(atom.operand)) return domains_.keep_between(node, 0, 0, reason_);
  if (source.kind == Kind::kTest) {
    const auto tested = static_cast<uint32_t>(source.argument);
    return atom.bound == 1 ? domains_.keep_between(node, tested, tested + 1, reason_)
                           : domains_.remove(node, tested, reason_);
  }
  const Shape& shape = *source.shape;
  const uint32_t rank = shape.rank_of(atom.bound);
  if (!shape.below.empty()) return domains_.keep(node, ~shape.below[rank], reason_);
  if (shape.ascends) return domains_.keep_between(node, rank, domains_.full_size(node), reason_);
  if (shape.descends) return domains_.keep_between(node, 0, domains_.full_size(node) - rank, reason_);
  for (uint32_t below = shape.rank_of(lower(atom.operand)); below < rank; ++below)
    scratch_.insert(shape.order[below]);
  return domains_.drop(node, scratch_, reason_);
}

int64_t Context::remember(std::span<const uint32_t> list) {
  // One that no event came to use is free again.
  if (!list_starts_.empty() && list_starts_.back().first == domains_.event_count()) backtracked();
  list_starts_.emplace_back(domains_.event_count(), lists_.size());
  lists_.push_back(static_cast<uint32_t>(list.size()));
  lists_.insert(lists_.end(), list.begin(), list.end());
  return static_cast<int64_t>(list_starts_.back().second);
}

void Context::backtracked() {
  for (; !list_starts_.empty() && list_starts_.back().first >= domains_.event_count();
       list_starts_.pop_back())
    lists_.resize(list_starts_.back().second);
}

}  // namespace becc::rt
