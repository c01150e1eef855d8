// Disjunctive, by edge finding: no two tasks of positive length overlap. For a set S of tasks with latest end
// lct(S) and earliest end ect(S), which is the most of earliest start plus total length over its subsets, and
// a task j outside it:
//
//     ect(S) > lct(S)      =>  failure
//     ect(S + j) > lct(S)  =>  start[j] >= ect(S)
//
// and the same backwards in time. Carlier and Pinson, 1990, in n log n as in Vilím, Barták and Čepek, CP
// 2004. On tasks of length 1 this is all different on bounds.
#include <algorithm>
#include <numeric>

#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/tasks.hpp"
#include "runtime/primitives/theta_tree.hpp"

namespace becc::rt {
namespace {

class EdgeFinding final : public Primitive {
 public:
  explicit EdgeFinding(const Arguments& arguments)
      : tasks_(read_tasks(arguments.operands, 2, arguments.queue)) {
    arguments.queue.set_priority(Priority::kRedundant);
  }

  bool propagate(PropagationContext& context) override {
    for (const bool backwards : {false, true}) {
      context.charge(4 * sorting_steps(tasks_.size()));
      context.freeze_trail_position();
      list_tasks(context, backwards, sorted_);
      by_latest_end_.resize(sorted_.size());
      std::iota(by_latest_end_.begin(), by_latest_end_.end(), 0);
      std::ranges::sort(by_latest_end_, std::greater<>(), [&](uint32_t leaf) { return end_of(leaf); });
      if (!find_edges(context, backwards)) return false;
    }
    return true;
  }

  void explain(Explanation& why) const override {
    const bool backwards = why.reason.code % 2 == 1;
    const uint32_t own = why.reason.code / 2;
    const int64_t begin = why.reason.first;
    const int64_t end = why.reason.second;
    std::vector<Entry> inside;
    list_tasks(why, backwards, inside);
    std::erase_if(inside, [&](const Entry& entry) {
      return entry.task == own || !entry.window.lies_within(begin, end);
    });
    int64_t work = 0;
    for (const Entry& entry : inside) work += entry.window.length;
    const int64_t own_length = own == kOverload ? 0 : why.lower(tasks_[own].length);
    // The span may start this early and still be too crowded.
    const int64_t loose_begin = end + 1 - work - own_length;

    // The own task is pushed by the tasks from `split` on, if these start no earlier than `pushed_from`.
    size_t split = inside.size();
    int64_t pushed_from = 0;
    if (own != kOverload) {
      add_start(why, own, backwards, loose_begin);
      pushed_from = why.needed.bound - (backwards ? own_length : 0);
      do {
        pushed_from -= inside[--split].window.length;
      } while (split > 0 && inside[split].window.earliest_start < pushed_from);
    }
    for (size_t index = 0; index < inside.size(); ++index) {
      add_start(why, inside[index].task, backwards,
                index < split ? loose_begin : std::max(loose_begin, pushed_from));
      add_start(why, inside[index].task, !backwards, -end);
    }
  }

 private:
  static constexpr uint32_t kOverload = kNone / 2;
  struct Entry {
    Window window;
    uint32_t task;
  };

  /// By earliest start.
  template <class State>
  void list_tasks(const State& state, bool backwards, std::vector<Entry>& entries) const {
    entries.clear();
    for (uint32_t task = 0; task < tasks_.size(); ++task) {
      const Window window = tasks_[task].window(state);
      if (window.length > 0) entries.push_back({backwards ? window.mirrored() : window, task});
    }
    std::ranges::sort(entries, {}, [](const Entry& entry) { return entry.window.earliest_start; });
  }

  [[nodiscard]] BoundLiteral starts_from(uint32_t task, int64_t length, bool backwards, int64_t time) const {
    return backwards ? BoundLiteral{negated(tasks_[task].start), time + length}
                     : BoundLiteral{tasks_[task].start, time};
  }

  void add_start(Explanation& why, uint32_t task, bool backwards, int64_t time) const {
    tasks_[task].add_size(why);
    why.add(starts_from(task, why.lower(tasks_[task].length), backwards, time));
  }

  [[nodiscard]] int64_t start_of(size_t leaf) const { return sorted_[leaf].window.earliest_start; }
  [[nodiscard]] int64_t end_of(size_t leaf) const { return sorted_[leaf].window.latest_end(); }

  /// Theta holds the tasks that must end by `end`, and the later ones are gray.
  bool find_edges(PropagationContext& context, bool backwards) {
    const uint32_t side = backwards ? 1 : 0;
    tree_.fill(sorted_.size(),
               [&](size_t leaf) { return std::pair(start_of(leaf), sorted_[leaf].window.length); });
    for (auto next = by_latest_end_.begin(); next != by_latest_end_.end();) {
      const int64_t end = end_of(*next);
      if (tree_.end() > end)
        return context.fail({2 * kOverload + side, start_of(tree_.critical_leaf()), end});
      while (tree_.gray_end() > end) {
        const auto [leaf, critical] = tree_.gray_cause();
        const auto& [window, task] = sorted_[leaf];
        if (tree_.end() > window.earliest_start &&
            !context.enforce(starts_from(task, window.length, backwards, tree_.end()),
                             {2 * task + side, start_of(std::min(critical, tree_.critical_leaf())), end}))
          return false;
        tree_.remove(leaf);
      }
      for (; next != by_latest_end_.end() && end_of(*next) == end; ++next) tree_.make_gray(*next);
    }
    return true;
  }

  std::vector<Task> tasks_;
  std::vector<Entry> sorted_;  // the leaves of the tree
  std::vector<uint32_t> by_latest_end_;
  ThetaTree tree_;
};

}  // namespace

MadePrimitive make_edge_finding(const Arguments& arguments) {
  return std::make_unique<EdgeFinding>(arguments);
}

}  // namespace becc::rt
