#include "runtime/primitives/cycle_accelerator.hpp"

#include "runtime/primitives/context.hpp"

namespace becc::rt {

int64_t CycleAccelerator::shift_of(ViewId view) const {
  const ViewDefinition& source = push_.bounds.views()[view];
  return source.kind == format::View::Kind::kBounds ? source.argument : 0;
}

size_t CycleAccelerator::key_of(ViewId view) const {
  const Views& views = push_.bounds.views();
  return views[view].kind == format::View::Kind::kBounds ? views.on(views[view].node).front() : view;
}

uint32_t CycleAccelerator::vertex_of(ViewId view) {
  uint32_t& number = numbers_[key_of(view)];
  if (number == kNone) {
    number = static_cast<uint32_t>(vertices_.size());
    vertices_.push_back({view});
  }
  return number;
}

/// The offsets of the arcs are between the vertices, that is, without the shifts of the views.
void CycleAccelerator::follow_push(const PropagationContext& context, uint32_t vertex) {
  const ViewId view = vertices_[vertex].view;
  const Bounds::Move* const move = push_.bounds.recent_move(view);
  if (move == nullptr || move->streak < 2) return;
  const PropagationContext::Inference* const inference = context.inference(move->event);
  if (inference == nullptr || inference->tightened == kNone || key_of(inference->tightened) != key_of(view))
    return;
  push_.view = inference->tightened;
  push_.drivers.clear();
  inference->author->describe_push(inference->reason, push_);
  if (push_.drivers.empty()) return;
  vertices_[vertex].is_at_rest = false;
  primitives_.push_back(push_.domains.event(move->event).reason - kByPrimitive);
  for (const auto& [driver, offset] : push_.drivers)
    arcs_.push_back({vertex, vertex_of(driver), offset + shift_of(driver) - shift_of(push_.view)});
}

/// Bellman-Ford. Each arc weighs a fraction less than its offset, so that a cycle whose sum is 0 never
/// settles.
bool CycleAccelerator::find_distances() {
  const Int128 scale = std::ssize(vertices_) + 1;
  vertices_[0].distance = 0;
  for (uint32_t pass = 0; pass < params.cycle_max_passes; ++pass) {
    bool is_settled = true;
    for (const auto& [pushed, driver, offset] : arcs_) {
      const Int128 through = *vertices_[pushed].distance + offset * scale - 1;
      if (std::optional<Int128>& own = vertices_[driver].distance; !own || through < *own) {
        own = through;
        is_settled = false;
      }
    }
    if (!is_settled) continue;
    for (Vertex& vertex : vertices_)
      vertex.distance = *vertex.distance / scale + (*vertex.distance % scale > 0 ? 1 : 0);
    return true;
  }
  return false;
}

LazyReason CycleAccelerator::keep_proof() {
  const uint32_t event = push_.domains.event_count();
  while (!proofs_.empty() && proofs_.back().event >= event) proofs_.pop_back();
  proofs_.push_back({event, primitives_, push_.conditions, push_.gone});
  return {static_cast<uint32_t>(proofs_.size() - 1)};
}

std::optional<std::pair<BoundLiteral, LazyReason>> CycleAccelerator::find_limit(PropagationContext& context,
                                                                                ViewId view,
                                                                                uint64_t max_pushes) {
  constexpr uint64_t kMaxArcs = 1 << 24;  // so that distances fit their 128 bits
  const Bounds& bounds = push_.bounds;
  numbers_.resize(bounds.views().view_count(), kNone);
  for (const Vertex& vertex : vertices_) numbers_[key_of(vertex.view)] = kNone;
  vertices_.clear();
  arcs_.clear();
  primitives_.clear();
  push_.conditions.clear();
  push_.gone.clear();

  vertex_of(view);
  for (uint32_t next = 0; next < vertices_.size() && arcs_.size() < std::min(max_pushes, kMaxArcs); ++next)
    follow_push(context, next);
  context.charge(8 * arcs_.size() + 2 * push_.conditions.size());
  const bool has_cycle = std::ranges::any_of(
      arcs_, [&](const Arc& arc) { return arc.driver <= arc.pushed && !vertices_[arc.driver].is_at_rest; });
  if (!has_cycle || arcs_.size() > kMaxArcs || !find_distances()) return std::nullopt;

  std::optional<Int128> limit;
  for (const auto& [own, is_at_rest, distance] : vertices_) {
    if (!is_at_rest) continue;
    push_.conditions.push_back({own, bounds.lower(own)});
    const Int128 reached = *distance + bounds.lower(own) - shift_of(own) + shift_of(view);
    limit = std::min(limit.value_or(reached), reached);
  }
  if (!limit) return std::pair(BoundLiteral{kZero, 1}, keep_proof());
  if (*limit <= bounds.lower(view)) return std::nullopt;
  const auto bound = static_cast<int64_t>(std::min<Int128>(*limit, bounds.upper(view) + 1));
  return std::pair(BoundLiteral{view, bound}, keep_proof());
}

void CycleAccelerator::explain(Explanation& why) const {
  const Proof& proof = proofs_[why.reason.code];
  for (const BoundLiteral condition : proof.conditions) why.add(condition);
  for (const ValueBits& values : proof.gone) why.add_gone(values);
}

}  // namespace becc::rt
