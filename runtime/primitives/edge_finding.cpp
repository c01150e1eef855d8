// Disjunctive, by edge finding: no two tasks of positive length overlap. For a set S of tasks with earliest
// start est(S), latest end lct(S) and total length p(S), and a task j outside it:
//
//     est(S) + p(S) > lct(S)          =>  failure
//     est(S + j) + p(S + j) > lct(S)  =>  start[j] >= est(T) + p(T), for each subset T of S
//
// and the same backwards in time. Carlier and Pinson, 1990, in its quadratic form. On tasks of length 1 this
// is all different on bounds.
#include <algorithm>

#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/tasks.hpp"

namespace becc::rt {
namespace {

class EdgeFinding final : public Primitive {
 public:
  explicit EdgeFinding(const Arguments& arguments)
      : tasks_(read_tasks(arguments.operands, 2, arguments.queue)) {
    arguments.queue.set_priority(Priority::kRedundant);
  }

  bool propagate(PropagationContext& context) override {
    context.charge(4 * sorting_steps(tasks_.size()));
    for (const bool backwards : {false, true}) {
      context.freeze_trail_position();
      list_tasks(context, backwards, sorted_);
      ends_.clear();
      for (const Entry& entry : sorted_) ends_.push_back(entry.window.latest_end());
      std::ranges::sort(ends_);
      ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());
      for (const int64_t end : ends_) {
        context.charge(sorted_.size());
        if (!find_edges(context, backwards, end)) return false;
      }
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
    int64_t completion = 0;  // the earliest end of the tasks in the span, from this one on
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

  bool find_edges(PropagationContext& context, bool backwards, int64_t end) {
    constexpr int64_t kNever = -4 * format::kMaxTime;
    const uint32_t side = backwards ? 1 : 0;
    int64_t work = 0;
    int64_t completion = kNever;
    for (auto entry = sorted_.rbegin(); entry != sorted_.rend(); ++entry) {
      if (entry->window.latest_end() <= end) {
        work += entry->window.length;
        completion = std::max(completion, entry->window.earliest_start + work);
        if (completion > end) return context.fail({2 * kOverload + side, entry->window.earliest_start, end});
      }
      entry->completion = completion;
    }
    int64_t crowded = kNever;  // the latest completion of a span that starts before the task at hand
    int64_t crowded_from = 0;
    for (const auto& [window, task, later_completion] : sorted_) {
      if (window.latest_end() <= end) {
        if (window.earliest_start + work > crowded)
          std::tie(crowded, crowded_from) = std::pair(window.earliest_start + work, window.earliest_start);
        work -= window.length;
        continue;
      }
      const bool by_earlier = crowded + window.length > end;
      const int64_t start = by_earlier ? completion : later_completion;
      if (start <= window.earliest_start || (!by_earlier && window.earliest_end() + work <= end)) continue;
      if (!context.enforce(starts_from(task, window.length, backwards, start),
                           {2 * task + side, by_earlier ? crowded_from : window.earliest_start, end}))
        return false;
    }
    return true;
  }

  std::vector<Task> tasks_;
  std::vector<Entry> sorted_;
  std::vector<int64_t> ends_;
};

}  // namespace

MadePrimitive make_edge_finding(const Arguments& arguments) {
  return std::make_unique<EdgeFinding>(arguments);
}

}  // namespace becc::rt
