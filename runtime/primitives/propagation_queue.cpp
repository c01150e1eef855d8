#include "runtime/primitives/propagation_queue.hpp"

#include <utility>

namespace becc::rt {
namespace {

/// Leaves the pairs empty.
template <class Item>
CompressedRows<Item> by_key(size_t keys, std::vector<std::pair<uint32_t, Item>>& pairs) {
  const auto taken = std::exchange(pairs, {});
  return {keys, [&](const auto& add) {
            for (const auto& [key, item] : taken) add(key, item);
          }};
}

}  // namespace

void PropagationQueue::open() {
  entries_.emplace_back();
  slacks_.emplace_back();
}

void PropagationQueue::wake_on_lower(ViewId view) {
  if (!is_constant(view)) bound_subscriptions_.emplace_back(view, newest());
}

void PropagationQueue::wake_on_bounds(ViewId view) {
  wake_on_lower(view);
  wake_on_lower(negated(view));
}

void PropagationQueue::notify_on_bounds(ViewId view, uint32_t tag) {
  if (is_constant(view)) return;
  const Node node = bounds_.views()[view].node;
  wake_on_values(node, tag);
  if (domains_.is_bound(node)) wake_on_values(other_bound(node), tag);
}

void PropagationQueue::add_term(ViewId view, int64_t coefficient) {
  if (!is_constant(view)) term_subscriptions_.push_back({view, {newest(), coefficient}});
}

void PropagationQueue::close(size_t nodes) {
  for (const auto& [node, subscription] : node_subscriptions_) {
    if (subscription.tag == kNone || entries_[subscription.primitive].notifications != 0) continue;
    entries_[subscription.primitive].notifications = static_cast<uint32_t>(notifications_.size());
    notifications_.emplace_back();
  }
  on_lower_ = by_key(bounds_.views().view_count(), bound_subscriptions_);
  terms_ = by_key(bounds_.views().view_count(), term_subscriptions_);
  on_node_ = by_key(nodes, node_subscriptions_);
  precedences_.close(bounds_);
  for (uint32_t primitive = 0; primitive < entries_.size(); ++primitive) wake(primitive);
}

inline void PropagationQueue::wake(uint32_t primitive) {
  Entry& entry = entries_[primitive];
  if (!std::exchange(entry.waits, true))
    queues_[static_cast<size_t>(entry.priority)].items.push_back(primitive);
}

inline void PropagationQueue::on_lower_bound(ViewId view, int64_t gain) {
  meter_.add(params.work_wakeup * (1 + terms_[view].size() + on_lower_[view].size()));
  for (const auto [primitive, coefficient] : terms_[view]) {
    Slack& slack = slacks_[primitive];
    slack.left -= coefficient * gain;
    if (slack.left >= slack.reach) continue;
    const auto [condition, bound] = slack.condition;
    if ((slack.left < 0 ? bounds_.upper(condition) : bounds_.lower(condition)) >= bound) wake(primitive);
  }
  for (const uint32_t primitive : on_lower_[view]) wake(primitive);
  precedences_.on_lower_bound(view);
}

void PropagationQueue::catch_up() {
  level_ = domains_.level();
  for (; next_event_ < domains_.event_count(); ++next_event_) {
    const Node node = domains_.event(next_event_).node;
    if (node >= on_node_.key_count()) continue;
    bounds_.read(next_event_, [&](ViewId view, int64_t gain) { on_lower_bound(view, gain); });
    meter_.add(params.work_wakeup * (on_node_[node].size() + bounds_.views().on(node).size()));
    const bool became_fixed = domains_.size(node) == 1 && domains_.last_event(node) == next_event_;
    for (const auto [primitive, tag, only_fixed] : on_node_[node]) {
      if (only_fixed && !became_fixed) continue;
      if (tag != kNone) notifications(primitive).push_back({tag, next_event_});
      wake(primitive);
    }
  }
}

void PropagationQueue::put_back(uint32_t primitive) { wake(primitive); }

uint32_t PropagationQueue::pop(Priority priority) {
  Queue& queue = queues_[static_cast<size_t>(priority)];
  if (queue.head == queue.items.size()) {
    queue.items.clear();
    queue.head = 0;
    return kNone;
  }
  // No more than all can wait, so a queue that never runs dry stays short.
  if (queue.head > entries_.size())
    queue.items.erase(queue.items.begin(),
                      queue.items.begin() + static_cast<ptrdiff_t>(std::exchange(queue.head, 0)));
  const uint32_t primitive = queue.items[queue.head++];
  entries_[primitive].waits = false;
  return primitive;
}

void PropagationQueue::lower_reach(uint32_t primitive, int64_t reach) {
  if (reach >= slacks_[primitive].reach) return;
  if (level_ > 0) saved_reaches_.push_back({primitive, level_, slacks_[primitive].reach});
  slacks_[primitive].reach = reach;
}

void PropagationQueue::backtracked() {
  if (domains_.level() >= level_) return;
  level_ = domains_.level();
  bounds_.backtracked(next_event_, [&](ViewId view, int64_t gain) {
    for (const auto [primitive, coefficient] : terms_[view]) slacks_[primitive].left += coefficient * gain;
  });
  next_event_ = std::min(next_event_, domains_.event_count());
  for (; !saved_reaches_.empty() && saved_reaches_.back().level > level_; saved_reaches_.pop_back())
    slacks_[saved_reaches_.back().primitive].reach = saved_reaches_.back().reach;
  for (const Priority priority :
       {Priority::kCheap, Priority::kMedium, Priority::kExpensive, Priority::kRedundant}) {
    for (uint32_t primitive = pop(priority); primitive != kNone; primitive = pop(priority))
      notifications(primitive).clear();
  }
  precedences_.clear();
}

}  // namespace becc::rt
