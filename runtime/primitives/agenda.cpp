#include "runtime/primitives/agenda.hpp"

#include <utility>

namespace becc::rt {
namespace {

/// Leaves the pairs empty.
template <class Item>
Runs<Item> by_key(size_t keys, std::vector<std::pair<uint32_t, Item>>& pairs) {
  const auto taken = std::exchange(pairs, {});
  return {keys, [&](const auto& add) {
            for (const auto& [key, item] : taken) add(key, item);
          }};
}

}  // namespace

void Agenda::open() {
  entries_.emplace_back();
  slacks_.emplace_back();
}

void Agenda::wake_on_lower(Operand operand) {
  if (!is_constant(operand)) bound_wishes_.emplace_back(operand, newest());
}

void Agenda::wake_on_bounds(Operand operand) {
  wake_on_lower(operand);
  wake_on_lower(negated(operand));
}

void Agenda::add_term(Operand operand, int64_t coefficient) {
  if (!is_constant(operand)) term_wishes_.push_back({operand, {newest(), coefficient}});
}

void Agenda::close(size_t nodes) {
  for (const auto& [node, wish] : node_wishes_) {
    if (wish.tag == kNone || entries_[wish.primitive].notices != 0) continue;
    entries_[wish.primitive].notices = static_cast<uint32_t>(notices_.size());
    notices_.emplace_back();
  }
  on_lower_ = by_key(bounds_.views().operand_count(), bound_wishes_);
  terms_ = by_key(bounds_.views().operand_count(), term_wishes_);
  on_node_ = by_key(nodes, node_wishes_);
  for (uint32_t primitive = 0; primitive < entries_.size(); ++primitive) wake(primitive);
}

inline void Agenda::wake(uint32_t primitive) {
  Entry& entry = entries_[primitive];
  if (!std::exchange(entry.waits, true)) queues_[static_cast<size_t>(entry.cost)].items.push_back(primitive);
}

inline void Agenda::on_raise(Operand operand, int64_t gain) {
  for (const auto [primitive, coefficient] : terms_[operand]) {
    Slack& slack = slacks_[primitive];
    slack.left -= coefficient * gain;
    if (slack.left >= slack.reach) continue;
    const auto [condition, bound] = slack.condition;
    if ((slack.left < 0 ? bounds_.upper(condition) : bounds_.lower(condition)) >= bound) wake(primitive);
  }
  for (const uint32_t primitive : on_lower_[operand]) wake(primitive);
}

void Agenda::catch_up() {
  level_ = domains_.level();
  for (; next_event_ < domains_.event_count(); ++next_event_) {
    const Node node = domains_.event(next_event_).node;
    if (node >= on_node_.key_count()) continue;
    bounds_.read(next_event_, [&](Operand operand, int64_t gain) { on_raise(operand, gain); });
    const bool became_fixed = domains_.size(node) == 1 && domains_.last_event(node) == next_event_;
    for (const auto [primitive, tag, only_fixed] : on_node_[node]) {
      if (only_fixed && !became_fixed) continue;
      if (tag != kNone) notices(primitive).push_back({tag, next_event_});
      wake(primitive);
    }
  }
}

void Agenda::put_back(uint32_t primitive) { wake(primitive); }

uint32_t Agenda::pop(Cost cost) {
  Queue& queue = queues_[static_cast<size_t>(cost)];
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

void Agenda::lower_reach(uint32_t primitive, int64_t reach) {
  if (reach >= slacks_[primitive].reach) return;
  if (level_ > 0) saved_reaches_.push_back({primitive, level_, slacks_[primitive].reach});
  slacks_[primitive].reach = reach;
}

void Agenda::backtracked() {
  if (domains_.level() >= level_) return;
  level_ = domains_.level();
  next_event_ = std::min(next_event_, domains_.event_count());
  bounds_.backtracked([&](Operand operand, int64_t gain) {
    for (const auto [primitive, coefficient] : terms_[operand]) slacks_[primitive].left += coefficient * gain;
  });
  for (; !saved_reaches_.empty() && saved_reaches_.back().level > level_; saved_reaches_.pop_back())
    slacks_[saved_reaches_.back().primitive].reach = saved_reaches_.back().reach;
  for (const Cost cost : {Cost::kLow, Cost::kMedium, Cost::kHigh, Cost::kRedundant}) {
    for (uint32_t primitive = pop(cost); primitive != kNone; primitive = pop(cost))
      notices(primitive).clear();
  }
}

}  // namespace becc::rt
