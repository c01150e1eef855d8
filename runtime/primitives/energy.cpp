// The tasks that lie within a span of time have no more area than the capacity gives that span.
#include <algorithm>

#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/tasks.hpp"

namespace becc::rt {
namespace {

class Energy final : public Primitive {
 public:
  explicit Energy(const Arguments& arguments)
      : capacity_(arguments.operands[0]),
        tasks_(read_tasks(arguments.operands.subspan(1), 3, arguments.agenda)) {
    arguments.agenda.wake_on_lower(negated(capacity_));
    arguments.agenda.set_cost(Cost::kRedundant);
  }

  bool propagate(Context& context) override {
    context.freeze_moment();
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
      context.charge(windows_.size());
      Wide area = 0;
      for (const Window& window : windows_) {
        if (window.latest_end() > end) continue;
        area += Wide{window.length} * window.height;
        const int64_t span = end - window.earliest_start;
        if (area > Wide{context.lower(capacity_)} * span &&
            !context.raise(capacity_, static_cast<int64_t>((area - 1) / span + 1),
                           {0, window.earliest_start, end}))
          return false;
      }
    }
    return true;
  }

  void explain(Explanation& why) const override {
    const auto [rule, begin, end] = why.note;
    Wide missing = Wide{why.needed.bound - 1} * (end - begin) + 1;
    for (auto task = tasks_.begin(); missing > 0 && task != tasks_.end(); ++task) {
      const Window window = task->window(why);
      if (!window.takes_room() || !window.lies_within(begin, end)) continue;
      task->add_size(why);
      why.add_at_least(task->start, begin);
      why.add_at_most(task->start, end - window.length);
      missing -= Wide{window.length} * window.height;
    }
  }

 private:
  Operand capacity_;
  std::vector<Task> tasks_;
  std::vector<Window> windows_;
  std::vector<int64_t> ends_;
};

}  // namespace

MadePrimitive make_energy(const Arguments& arguments) { return std::make_unique<Energy>(arguments); }

}  // namespace becc::rt
