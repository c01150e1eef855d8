#include "runtime/learning/watch_lists.hpp"

namespace becc::rt {

WatchLists::WatchLists(const Domains& domains, uint32_t variable_nodes, WorkMeter& meter)
    : domains_(domains),
      meter_(meter),
      nodes_(variable_nodes),
      first_bound_(variable_nodes),
      ever_watched_(domains.all_words().size()),
      lost_(domains.largest_size()) {
  while (first_bound_ > 0 && domains.is_bound(first_bound_ - 1)) --first_bound_;
  thresholds_.resize(variable_nodes - first_bound_);
}

void WatchLists::allocate(Node node) {
  NodeLists& own = nodes_[node];
  own.size = domains_.full_size(node);
  const bool has_all_kinds = own.size > 2 && !domains_.is_multiword(node);
  own.lists = std::make_unique<WatchList[]>(size_t{own.size} * (has_all_kinds ? size_t{kKinds} : 1));
  own.at_root = domains_.word_before(node, 0, domains_.end_of_level(0));
}

WatchList& WatchLists::list_at(Node bound, int64_t threshold) {
  nodes_[bound].size = 1;
  std::vector<Threshold>& all = thresholds_of(bound);
  auto found = std::ranges::lower_bound(all, threshold, {}, &Threshold::bound);
  if (found == all.end() || found->bound != threshold) found = all.insert(found, {threshold, {}});
  return found->watches;
}

void WatchLists::remove_watches(Node node, const std::function<bool(const Watch&)>& is_deleted) {
  const auto sweep = [&](WatchList& watches) {
    meter_.add(params.work_watch * (watches.size() + 1));
    std::erase_if(watches, is_deleted);
    if (watches.size() < watches.capacity() / 4) watches.shrink_to_fit();
    return watches.empty();
  };
  NodeLists& own = nodes_[node];
  if (domains_.is_bound(node)) {
    for (Threshold& threshold : thresholds_of(node)) sweep(threshold.watches);
    std::erase_if(thresholds_of(node), [](const Threshold& threshold) { return threshold.watches.empty(); });
  } else if (domains_.is_multiword(node)) {
    std::for_each_n(own.lists.get(), own.size, sweep);
  } else {
    for (uint32_t kind = 0; kind < kKinds; ++kind) {
      for_each_bit(own.in_use[kind], 0, [&](uint32_t value) {
        if (sweep(own.lists[kind * own.size + value])) own.in_use[kind] &= ~bit(value);
      });
    }
  }
}

}  // namespace becc::rt
