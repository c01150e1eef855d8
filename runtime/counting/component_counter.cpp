#include "runtime/counting/component_counter.hpp"

#include "runtime/counting/decomposition.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

using GateKind = format::Gate::Kind;

}  // namespace

ComponentCounter::ComponentCounter(const Model& model, const SolverOptions& options,
                                   const Decisions& assumptions, Filter filter, bool traces,
                                   StopCondition& stop, const Projection* projection)
    : model_(model),
      engine_(model, options, &stop),
      is_consistent_(engine_.establish(assumptions)),
      filter_(std::move(filter)),
      splitter_(model, engine_, projection),
      cache_(options.count_memory / (traces ? 2 : 1)),
      // Its lists grow by doubling and are copied at the end, and its positions have 31 bits.
      trace_room_(std::min<uint64_t>(options.count_memory / 6, INT32_MAX)) {
  if (traces) trace_.emplace(engine_.domains(), model.image().variable_nodes());
  plan();
  push(splitter_.whole());
  open_branch(frames_.front());
  if (!is_consistent_) frames_.front().product = 0;
}

/// Nodes near the centre of a tree decomposition go first, as fixing them splits the rest.
void ComponentCounter::plan() {
  Decomposition decomposition(model_.image().node_count());
  uint64_t mentions = 0;
  splitter_.for_each_scope([&](std::span<const Node> scope) {
    decomposition.add_scope(scope);
    mentions += scope.size();
  });
  decomposition.eliminate(params.decomposition_effort * mentions);
  planning_work_ = decomposition.work() / 4;
  splitter_.set_depths(decomposition.depths());
}

void ComponentCounter::push(const Component& component) {
  if (depth_ == frames_.size()) frames_.emplace_back();
  Frame& frame = frames_[depth_++];
  frame.component = component;
  frame.next_choice = 0;
  frame.is_in_branch = false;
  frame.total = 0;
  frame.first_branch = traced_.size();
}

void ComponentCounter::step() {
  Frame& frame = frames_[depth_ - 1];
  if (frame.is_in_branch) {
    if (pending_.size() > frame.first_pending && !frame.product.is_zero()) return take_next_part(frame);
    close_branch(frame);
  } else if (const std::optional<Decision> decision = next_decision(frame); !decision) {
    finish(frame);
  } else if (descent_.descend(*decision)) {
    open_branch(frame);
  }
}

/// A branch per value, or for each half of a bounds variable.
std::optional<Decision> ComponentCounter::next_decision(Frame& frame) const {
  const Domains& domains = engine_.domains();
  const Node node = frame.component.branch;
  if (splitter_.is_hidden(node) && !frame.total.is_zero()) return std::nullopt;
  if (domains.is_bound(node)) {
    const int64_t middle = domains.lower(node) + (domains.upper(node) - domains.lower(node)) / 2;
    if (frame.next_choice == 2) return std::nullopt;
    return frame.next_choice++ == 0 ? at_most(node, middle) : at_least(node, middle + 1);
  }
  while (frame.next_choice < domains.full_size(node)) {
    if (const uint32_t value = frame.next_choice++; domains.contains(node, value))
      return Decision{node, value, false};
  }
  return std::nullopt;
}

void ComponentCounter::open_branch(Frame& frame) {
  const Domains& domains = engine_.domains();
  frame.is_in_branch = true;
  frame.first_pending = pending_.size();
  frame.cache_timestamp = cache_.timestamp();
  frame.first_part = traced_.size();
  Integer scratch;
  Multiplier product(frame.product, scratch);
  for (const Node node : splitter_.split(frame.component, pending_)) {
    if (node >= model_.declared_as.size() || model_.declared_as[node] == kNone) continue;
    const uint64_t values = domains.is_bound(node)
                                ? filter_.count(node, domains.lower(node), domains.upper(node))
                                : domains.size(node);
    product.times(splitter_.is_hidden(node) ? std::min<uint64_t>(values, 1) : values);
    if (trace_ && !splitter_.is_hidden(node)) traced_.push_back(trace_->values_of(node));
  }
  product.finish();
}

void ComponentCounter::take_next_part(Frame& frame) {
  const Component part = pending_.back();
  pending_.pop_back();
  if (part.branch == kNone) return;
  const ComponentCache::Entry* const known = cache_.find(part.print);
  if (known == nullptr) return push(part);
  frame.product *= known->count;
  if (trace_) traced_.push_back(known->gate);
}

uint32_t ComponentCounter::trace_gate(GateKind kind, size_t first) {
  const uint32_t gate = trace_ ? trace_->gate(kind, std::span(traced_).subspan(first)) : kNone;
  traced_.resize(first);
  if (trace_) traced_.push_back(gate);
  return gate;
}

void ComponentCounter::close_branch(Frame& frame) {
  frame.is_in_branch = false;
  frame.total += frame.product;
  pending_.resize(frame.first_pending);
  if (depth_ == 1) {
    depth_ = 0;
    return;
  }
  descent_.ascend();
  if (!frame.product.is_zero()) {
    trace_gate(GateKind::kAllOf, frame.first_part);
    return;
  }
  // A learned clause may have cut solutions from one part only because another part has none.
  cache_.erase_since(frame.cache_timestamp);
  traced_.resize(frame.first_part);
}

void ComponentCounter::finish(Frame& frame) {
  const uint32_t gate = trace_gate(GateKind::kAnyOf, frame.first_branch);
  cache_.add(frame.component.print, frame.total, gate);
  frames_[--depth_ - 1].product *= frame.total;
}

Integer ComponentCounter::tally(bool is_hopeful) const {
  if (is_done()) return frames_.front().total;
  Integer below = 1;  // of the part that is being counted
  size_t pending_end = pending_.size();
  for (size_t depth = depth_; depth-- > 0;) {
    const Frame& frame = frames_[depth];
    if (is_hopeful && below.is_zero()) below = 1;
    if (!frame.is_in_branch || (!is_hopeful && pending_end > frame.first_pending)) below = 0;
    if (frame.is_in_branch) pending_end = frame.first_pending;
    below *= frame.product;
    below += frame.total;
  }
  return below;
}

GraphRecords ComponentCounter::graph() && {
  return frames_.front().total.is_zero() ? GraphRecords::of_nothing()
                                         : std::move(trace_).value().finish(traced_);
}

}  // namespace becc::rt
