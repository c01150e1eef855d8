#include "runtime/primitives/context.hpp"

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

using ViewKind = format::View::Kind;

bool PropagationContext::run(Primitive& primitive, uint32_t number) {
  author_ = &primitive;
  running_ = number;
  reason_ = kByPrimitive + number;
  trail_position_ = kNone;
  recorded_ = domains_.event_count();
  return primitive.propagate(*this);
}

bool PropagationContext::record(bool consistent, ViewId tightened, const LazyReason& reason) {
  if (recorded_ == domains_.event_count()) return consistent;
  if (recorded_ >= inferences_.size()) inferences_.resize(size_t{recorded_} + 1);
  inferences_[recorded_] = {reason, tightened, std::min(trail_position_, recorded_), author_};
  ++recorded_;
  if (!consistent) return false;

  queue_.catch_up();
  meter_.charge(params.work_operand);
  return true;
}

inline bool PropagationContext::converges_slowly(BoundLiteral literal) const {
  const Bounds::Move* const last = bounds_.recent_move(literal.view);
  return last != nullptr && last->streak > params.slow_convergence_steps &&
         literal.bound - lower(literal.view) <
             (upper(literal.view) - lower(literal.view)) / params.slow_convergence_divisor;
}

inline bool PropagationContext::raise(BoundLiteral literal, const LazyReason& reason) {
  const ViewDefinition& source = bounds_.views()[literal.view];
  if (source.kind != ViewKind::kBounds) return record(exclude_below(source, literal), literal.view, reason);
  literal.bound = std::min(literal.bound, upper(literal.view) + 1);
  return converges_slowly(literal) ||
         record(domains_.set_lower(source.node, literal.bound - source.argument, reason_), literal.view,
                reason);
}

bool PropagationContext::tighten(BoundLiteral literal, const LazyReason& reason) {
  const uint32_t event = recorded_;
  if (!raise(literal, reason)) return false;
  const Bounds::Move* const move = bounds_.recent_move(literal.view);
  const bool keeps_moving = move != nullptr && move->event == event &&
                            move->streak >= params.cycle_min_steps && std::has_single_bit(move->streak);
  return !keeps_moving || accelerate(literal.view);
}

bool PropagationContext::accelerate(ViewId view) {
  const auto limit = accelerator_.find_limit(
      *this, view, uint64_t{params.cycle_length_per_step} * bounds_.recent_move(view)->streak);
  if (!limit) return true;
  const Primitive* const running = std::exchange(author_, &accelerator_);
  const bool consistent = raise(limit->first, limit->second);
  author_ = running;
  return consistent;
}

bool PropagationContext::exclude_below(const ViewDefinition& source, BoundLiteral literal) {
  const Node node = source.node;
  if (literal.bound > upper(literal.view)) return domains_.keep_between(node, 0, 0, reason_);
  if (source.kind == ViewKind::kTest) {
    const auto tested = static_cast<uint32_t>(source.argument);
    return literal.bound == 1 ? domains_.keep_between(node, tested, tested + 1, reason_)
                              : domains_.remove(node, tested, reason_);
  }
  const ValueMap& map = *source.map;
  const uint32_t rank = map.rank_of(literal.bound);
  if (!map.below.empty()) return domains_.keep(node, ~map.below[rank], reason_);
  if (map.ascends) return domains_.keep_between(node, rank, domains_.full_size(node), reason_);
  if (map.descends) return domains_.keep_between(node, 0, domains_.full_size(node) - rank, reason_);
  for (uint32_t below = map.rank_of(lower(literal.view)); below < rank; ++below)
    scratch_.insert(map.order[below]);
  return domains_.drop(node, scratch_, reason_);
}

int64_t PropagationContext::remember(std::span<const uint32_t> list) {
  // One that no event came to use is free again.
  if (!list_starts_.empty() && list_starts_.back().first == domains_.event_count()) backtracked();
  list_starts_.emplace_back(domains_.event_count(), lists_.size());
  lists_.push_back(static_cast<uint32_t>(list.size()));
  lists_.insert(lists_.end(), list.begin(), list.end());
  return static_cast<int64_t>(list_starts_.back().second);
}

void PropagationContext::backtracked() {
  for (; !list_starts_.empty() && list_starts_.back().first >= domains_.event_count();
       list_starts_.pop_back())
    lists_.resize(list_starts_.back().second);
}

}  // namespace becc::rt
