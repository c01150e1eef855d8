// Cumulative, by the overload check of time-table edge finding. The energy in a span [a, b) is that of the
// tasks that must lie within it, and of the compulsory parts of the others.
//
//     capacity >= ceil(energy / (b - a))
//
// Vilím, CPAIOR 2011, in quadratic time; explained as in Schutt, Feydy and Stuckey, CPAIOR 2013. Their rule
// for start times is left out: learning finds those bounds more cheaply.
#include <algorithm>

#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/tasks.hpp"

namespace becc::rt {
namespace {

/// How long the task runs in the span, wherever it starts.
int64_t least_overlap(const Window& window, int64_t begin, int64_t end) {
  return std::max<int64_t>(
      0, std::min({window.length, end - begin, window.earliest_end() - begin, end - window.latest_start}));
}

class Energy final : public Primitive {
 public:
  explicit Energy(const Arguments& arguments)
      : capacity_(arguments.operands[0]),
        tasks_(read_tasks(arguments.operands.subspan(1), 3, arguments.queue)) {
    arguments.queue.wake_on_lower(negated(capacity_));
    arguments.queue.set_priority(Priority::kRedundant);
  }

  bool propagate(PropagationContext& context) override {
    context.freeze_trail_position();
    list_tasks(context);
    context.charge(2 * sorting_steps(tasks_.size()) + movables_.size() * parts_.size() / 2);
    return std::ranges::all_of(ends_, [&](int64_t end) { return check_spans_up_to(context, end); });
  }

  void explain(Explanation& why) const override {
    const auto [code, begin, end] = why.reason;
    Int128 missing = Int128{why.needed.bound - 1} * (end - begin) + 1;
    for (auto task = tasks_.begin(); missing > 0 && task != tasks_.end(); ++task) {
      const Window window = task->window(why);
      const int64_t overlap = least_overlap(window, begin, end);
      if (overlap == 0 || window.height == 0) continue;
      task->add_size(why);
      why.add_at_least(task->start, begin + overlap - window.length);
      why.add_at_most(task->start, end - overlap);
      missing -= Int128{overlap} * window.height;
    }
  }

 private:
  /// A task that is not fixed.
  struct Movable {
    Window window;
    Int128 free_energy;           // outside its compulsory part
    Int128 compulsory_after = 0;  // the energy of all compulsory parts from its earliest start on
  };

  void list_tasks(const PropagationContext& context) {
    movables_.clear();
    parts_.clear();
    ends_.clear();
    for (const Task& task : tasks_) {
      const Window window = task.window(context);
      if (!window.takes_room()) continue;
      if (window.latest_start < window.earliest_end()) parts_.push_back(window);
      if (window.earliest_start == window.latest_start) continue;
      movables_.push_back(
          {window,
           Int128{std::min(window.length, window.latest_start - window.earliest_start)} * window.height});
      ends_.push_back(window.latest_end());
    }
    std::ranges::sort(movables_, std::greater<>(),
                      [](const Movable& each) { return each.window.earliest_start; });
    for (Movable& each : movables_)
      each.compulsory_after = compulsory_energy_from(each.window.earliest_start);
    std::ranges::sort(ends_);
    ends_.erase(std::unique(ends_.begin(), ends_.end()), ends_.end());
  }

  [[nodiscard]] Int128 compulsory_energy_from(int64_t time) const {
    Int128 energy = 0;
    for (const Window& part : parts_)
      energy +=
          Int128{std::max<int64_t>(0, part.earliest_end() - std::max(time, part.latest_start))} * part.height;
    return energy;
  }

  bool check_spans_up_to(PropagationContext& context, int64_t end) const {
    context.charge(movables_.size() / 2);
    const Int128 compulsory_later = compulsory_energy_from(end);
    Int128 inside = 0;
    for (const auto& [window, free_energy, compulsory_after] : movables_) {
      if (window.latest_end() > end) continue;
      inside += free_energy;
      const Int128 energy = inside + compulsory_after - compulsory_later;
      const int64_t span = end - window.earliest_start;
      if (energy > Int128{context.lower(capacity_)} * span &&
          !context.set_lower(capacity_, static_cast<int64_t>((energy - 1) / span + 1),
                             {0, window.earliest_start, end}))
        return false;
    }
    return true;
  }

  ViewId capacity_;
  std::vector<Task> tasks_;
  std::vector<Movable> movables_;  // the latest earliest start first
  std::vector<Window> parts_;      // of the tasks that have a compulsory part
  std::vector<int64_t> ends_;
};

}  // namespace

MadePrimitive make_energy(const Arguments& arguments) { return std::make_unique<Energy>(arguments); }

}  // namespace becc::rt
