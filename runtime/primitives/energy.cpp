// Cumulative, by overload checking. For each span [a, b), over the tasks that must lie within it:
//
//     capacity >= ceil(sum(length[i] * height[i]) / (b - a))
//
// Wolf and Schrader, INAP 2005, here in quadratic time.
#include <algorithm>

#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/tasks.hpp"

namespace becc::rt {
namespace {

class Energy final : public Primitive {
 public:
  explicit Energy(const Arguments& arguments)
      : capacity_(arguments.operands[0]),
        tasks_(read_tasks(arguments.operands.subspan(1), 3, arguments.queue)) {
    arguments.queue.wake_on_lower(negated(capacity_));
    arguments.queue.set_priority(Priority::kRedundant);
  }

  bool propagate(PropagationContext& context) override {
    context.charge(2 * sorting_steps(tasks_.size()));
    context.freeze_trail_position();
    windows_.clear();
    ends_.clear();
    for (const Task& task : tasks_) {
      if (const Window window = task.window(context); window.takes_room())
        ends_.push_back(windows_.emplace_back(window).latest_end());
    }
    std::ranges::sort(windows_, std::greater<>(), &Window::earliest_start);
    std::ranges::sort(ends_);
    ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());
    for (const int64_t end : ends_) {
      context.charge(windows_.size() / 2);
      Int128 area = 0;
      for (const Window& window : windows_) {
        if (window.latest_end() > end) continue;
        area += Int128{window.length} * window.height;
        const int64_t span = end - window.earliest_start;
        if (area > Int128{context.lower(capacity_)} * span &&
            !context.set_lower(capacity_, static_cast<int64_t>((area - 1) / span + 1),
                               {0, window.earliest_start, end}))
          return false;
      }
    }
    return true;
  }

  void explain(Explanation& why) const override {
    const auto [code, begin, end] = why.reason;
    Int128 missing = Int128{why.needed.bound - 1} * (end - begin) + 1;
    for (auto task = tasks_.begin(); missing > 0 && task != tasks_.end(); ++task) {
      const Window window = task->window(why);
      if (!window.takes_room() || !window.lies_within(begin, end)) continue;
      task->add_size(why);
      why.add_at_least(task->start, begin);
      why.add_at_most(task->start, end - window.length);
      missing -= Int128{window.length} * window.height;
    }
  }

 private:
  ViewId capacity_;
  std::vector<Task> tasks_;
  std::vector<Window> windows_;
  std::vector<int64_t> ends_;
};

}  // namespace

MadePrimitive make_energy(const Arguments& arguments) { return std::make_unique<Energy>(arguments); }

}  // namespace becc::rt
