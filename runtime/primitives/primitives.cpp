#include "runtime/primitives/primitives.hpp"

#include "runtime/parameters/parameters.hpp"
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

/// In the order of `format::Primitive::Kind`.
constexpr std::array kMakers = {
    make_linear_less_equal, make_linear_not_equal,     make_equal,         make_maximum,        make_product,
    make_element_bounds,    make_element_values,       make_all_different, make_matching,       make_inverse,
    make_circuit,           make_reachability,         make_lex,           make_timetable,      make_energy,
    make_edge_finding,      make_all_different_bounds, make_cost_network,  make_distinct_lists,
};

class SwitchedOff final : public Primitive {
 public:
  bool propagate(PropagationContext& /*context*/) override { return true; }
  void explain(Explanation& /*why*/) const override {}
};

}  // namespace

Primitives::Primitives(const Model& model, Domains& domains, WorkMeter& meter)
    : domains_(domains),
      meter_(meter),
      bounds_(model.views, domains),
      queue_(bounds_, domains, meter),
      context_(domains, bounds_, queue_, meter),
      backoffs_(model.image().primitives.size()) {
  const Image& image = model.image();
  primitives_.reserve(image.primitives.size());
  for (const format::Primitive& record : image.primitives) {
    queue_.open();
    const Arguments arguments{image.operands_of(record),
                              image.parameters_of(record),
                              {record.condition, record.condition_bound},
                              model.views,
                              queue_};
    primitives_.push_back(kMakers[static_cast<size_t>(record.kind)](arguments));
  }
  queue_.close(image.variable_nodes());
}

void Primitives::switch_off(uint32_t number) { primitives_[number] = std::make_unique<SwitchedOff>(); }

inline bool Primitives::run(uint32_t number) try {
  meter_.charge_run(params.work_run);
  return context_.run(*primitives_[number], number);
} catch (const Stopped&) {
  queue_.put_back(number);
  throw;
}

/// To their fixpoint, the precedences first.
inline bool Primitives::run_cheap_ones() {
  while (queue_.precedences().propagate(bounds_, meter_, [&](uint32_t number) { return run(number); })) {
    const uint32_t number = queue_.pop(Priority::kCheap);
    if (number == kNone) return true;
    if (!run(number)) break;
  }
  return false;
}

bool Primitives::propagate() {
  queue_.catch_up();
  const uint32_t events = domains_.event_count();
  if (!run_cheap_ones()) return false;
  for (const Priority priority : {Priority::kMedium, Priority::kExpensive, Priority::kRedundant}) {
    while (domains_.event_count() == events) {
      const uint32_t number = queue_.pop(priority);
      if (number == kNone) break;
      if (!(priority == Priority::kRedundant ? run_redundant(number) : run(number))) return false;
    }
  }
  if (domains_.event_count() > events) return true;
  bounds_.note_rest();
  Primitive* const last = last_resort_ != nullptr ? last_resort_->prepare() : nullptr;
  return last == nullptr || context_.run(*last, static_cast<uint32_t>(primitives_.size()));
}

bool Primitives::run_redundant(uint32_t number) {
  Backoff& backoff = backoffs_[number];
  if (backoff.turns_to_skip > 0 && domains_.level() > 0) {
    --backoff.turns_to_skip;
    return true;
  }
  const uint32_t events = domains_.event_count();
  const bool consistent = run(number);
  backoff.fruitless = domains_.event_count() > events
                          ? backoff.fruitless / 2
                          : std::min(backoff.fruitless + 1, params.redundant_max_skips);
  backoff.turns_to_skip = backoff.fruitless - std::min(backoff.fruitless, params.redundant_free_runs);
  return consistent;
}

void Primitives::backtracked() {
  queue_.backtracked();
  context_.backtracked();
}

uint64_t Primitives::explain(std::span<const Removal> removals, std::vector<ValueBits>& causes,
                             std::vector<ValueBits>* covered) const {
  const PropagationContext::Inference& inference = *context_.inference(removals.front().event);
  Explanation why(bounds_, domains_, context_.lists(), inference.trail_position, causes);
  why.reason = inference.reason;
  why.removals = removals;
  if (inference.tightened != kNone) {
    why.needed = {inference.tightened, INT64_MIN};
    for (const Removal& removal : removals)
      why.needed.bound = std::max(why.needed.bound, bounds_.bound_behind(inference.tightened, removal));
    if (covered != nullptr) bounds_.append_excluded(why.needed, *covered);
  }
  inference.author->explain(why);
  return why.reads();
}

std::vector<uint32_t> Primitives::premises_of(uint32_t event) const {
  const PropagationContext::Inference& inference = *context_.inference(event);
  std::vector<ValueBits> unused;
  Explanation why(bounds_, domains_, context_.lists(), inference.trail_position, unused);
  why.reason = inference.reason;
  std::vector<uint32_t> premises = {domains_.event(event).reason - kByPrimitive};
  std::ranges::copy(inference.author->other_premises(why), std::back_inserter(premises));
  return premises;
}

}  // namespace becc::rt
