// Cumulative, by time-tabling: at all times, the heights of the running tasks sum to at most the capacity. A
// task's compulsory part is [latest start, earliest end), and load(t) sums the heights of the parts that hold
// t.
//
//     capacity >= load(t)
//     load(t) without task j + height[j] > upper(capacity)  =>  start[j] > t or start[j] + length[j] <= t
//
// Explained as in Schutt, Feydy, Stuckey and Wallace, Constraints 2011.
#include <algorithm>

#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/tasks.hpp"

namespace becc::rt {
namespace {

class Timetable final : public Primitive {
 public:
  explicit Timetable(const Arguments& arguments)
      : capacity_(arguments.operands[0]),
        tasks_(read_tasks(arguments.operands.subspan(1), 3, arguments.queue)),
        windows_(tasks_.size()),
        settled_for_(tasks_.size()) {
    arguments.queue.wake_on_lower(negated(capacity_));
    arguments.queue.set_priority(Priority::kExpensive);
  }

  bool propagate(PropagationContext& context) override {
    context.charge(tasks_.size());
    context.freeze_trail_position();
    const int64_t capacity = context.upper(capacity_);
    if (std::exchange(last_capacity_, capacity) != capacity) ++version_;
    update_profile(context);
    if (!context.set_lower(capacity_, peak_.load, {code(kPeak, 0), peak_.time})) return false;
    for (uint32_t task = 0; task < tasks_.size(); ++task) {
      if (settled_for_[task] == version_) continue;
      const uint32_t events = context.domains().event_count();
      if (!prune(context, task, capacity)) return false;
      // A greatest height or length that needed no pruning may be undone while the window stays.
      const Bounds& bounds = context.bounds();
      if (context.domains().event_count() == events &&
          -bounds.lower_at_root(negated(tasks_[task].height)) == windows_[task].height &&
          windows_[task].height <= capacity && task_is_as_read(context, task))
        settled_for_[task] = version_;
    }
    return true;
  }

  void explain(Explanation& why) const override {
    const uint32_t own = why.reason.code / kCodes;
    const int64_t time = why.reason.first;
    const int64_t bound = why.needed.bound;
    if (why.reason.code % kCodes == kPeak) {
      add_load(why, kNone, time, time, bound);
      return;
    }
    const Task& task = tasks_[own];
    const Window window = task.window(why);
    const int64_t capacity = why.upper(capacity_);
    int64_t first = time;
    int64_t last = time;
    int64_t height = window.height;
    switch (why.reason.code % kCodes) {
      case kTooHigh: why.add_lower(task.height); return why.add_at_most(capacity_, height - 1);
      case kShort: why.add_at_least(task.length, 1); return why.add_at_most(capacity_, -bound);
      case kHeight: height = 1 - bound; break;
      case kRight: last = std::max(time, bound - 1); break;
      default: first = std::min(time, window.length - bound);
    }
    // Without the needed bound, the task would overlap the span from first to last.
    why.add_lower(task.length);
    if (why.reason.code % kCodes != kHeight) why.add_lower(task.height);
    if (why.reason.code % kCodes != kLeft) why.add_at_least(task.start, first + 1 - window.length);
    if (why.reason.code % kCodes != kRight) why.add_at_most(task.start, last);
    why.add_at_most(capacity_, add_load(why, own, first, last, capacity + 1 - height) + height - 1);
  }

 private:
  enum Code : uint32_t { kPeak, kTooHigh, kShort, kHeight, kRight, kLeft, kCodes };
  /// The load from this time to the next step's.
  struct Step {
    int64_t time;
    int64_t load;
  };

  /// Where compulsory parts start or end.
  struct Change {
    int64_t time;
    int64_t load = 0;
    int64_t parts = 0;
  };

  static uint32_t code(Code kind, uint32_t task) { return task * kCodes + kind; }

  /// Reads the windows. The profile is rebuilt only if a compulsory part has changed, and needs no sorting.
  void update_profile(PropagationContext& context) {
    bool has_changed = profile_.empty();
    for (uint32_t task = 0; task < tasks_.size(); ++task) {
      const Window window = tasks_[task].window(context);
      if (window == windows_[task]) continue;
      has_changed |= move_part(std::exchange(windows_[task], window), -1);
      has_changed |= move_part(window, 1);
      settled_for_[task] = 0;
    }
    if (!has_changed) return;
    ++version_;
    profile_.assign(1, peak_ = {INT64_MIN, 0});
    for (const auto [time, change, parts] : changes_) {
      profile_.push_back({time, profile_.back().load + change});
      if (profile_.back().load > peak_.load) peak_ = profile_.back();
    }
    profile_.push_back({INT64_MAX, 0});
    context.charge(profile_.size());
  }

  /// Adds the compulsory part to the changes, or takes it out. Returns whether there is one.
  bool move_part(const Window& window, int64_t sign) {
    if (window.height == 0 || window.latest_start >= window.earliest_end()) return false;
    for (const auto [time, load] :
         {Step{window.latest_start, window.height}, Step{window.earliest_end(), -window.height}}) {
      auto change = std::ranges::lower_bound(changes_, time, {}, &Change::time);
      if (change == changes_.end() || change->time != time) change = changes_.insert(change, {time});
      change->load += sign * load;
      change->parts += sign;
      if (change->parts == 0) changes_.erase(change);
    }
    return true;
  }

  /// Tasks may share variables, so this run may have moved it.
  [[nodiscard]] bool task_is_as_read(const PropagationContext& context, uint32_t task) const {
    return tasks_[task].window(context) == windows_[task];
  }

  bool prune(PropagationContext& context, uint32_t task, int64_t capacity) const {
    const Window& window = windows_[task];
    if (window.height > capacity && !context.set_upper(tasks_[task].length, 0, {code(kTooHigh, task)}))
      return false;
    if (window.length == 0 || context.upper(tasks_[task].height) + peak_.load <= capacity) return true;
    context.charge(2);
    if (!limit_height(context, task, capacity)) return false;
    if (window.height == 0 || window.earliest_start == window.latest_start) return true;
    context.charge(static_cast<uint64_t>(std::bit_width(profile_.size())));
    return push_right(context, task, capacity) && push_left(context, task, capacity);
  }

  [[nodiscard]] const Step* step_at(int64_t time) const {
    return &*std::ranges::upper_bound(profile_, time, {}, &Step::time) - 1;
  }

  /// Steps in the task's own compulsory part already count it.
  static bool blocks(const Step& step, const Window& window, int64_t capacity) {
    return step.load > 0 && step.load + window.height > capacity && !window.covers(step.time, step.time);
  }

  bool push_right(PropagationContext& context, uint32_t task, int64_t capacity) const {
    const Window& window = windows_[task];
    int64_t start = window.earliest_start;
    for (const Step* step = step_at(start); step->time < start + window.length; ++step) {
      if (!blocks(*step, window, capacity)) continue;
      const int64_t end = step[1].time;
      if (!context.set_lower(tasks_[task].start, end,
                             {code(kRight, task), std::min(end, start + window.length) - 1}))
        return false;
      if (context.lower(tasks_[task].start) < end) break;
      start = end;
    }
    return true;
  }

  bool push_left(PropagationContext& context, uint32_t task, int64_t capacity) const {
    const Window& window = windows_[task];
    int64_t start = window.latest_start;
    for (const Step* step = step_at(start + window.length - 1);
         step != profile_.data() && step[1].time > start; --step) {
      if (!blocks(*step, window, capacity)) continue;
      const int64_t latest = step->time - window.length;
      if (!context.set_upper(tasks_[task].start, latest, {code(kLeft, task), std::max(step->time, start)}))
        return false;
      if (context.upper(tasks_[task].start) > latest) break;
      start = latest;
    }
    return true;
  }

  bool limit_height(PropagationContext& context, uint32_t task, int64_t capacity) const {
    const Window& window = windows_[task];
    const ViewId height = tasks_[task].height;
    if (!context.set_upper(height, capacity, {code(kShort, task)})) return false;
    if (context.is_fixed(height) || window.latest_start >= window.earliest_end()) return true;
    for (const Step* step = step_at(window.latest_start); step->time < window.earliest_end(); ++step) {
      const int64_t room = capacity - (step->load - window.height);
      if (!context.set_upper(height, room, {code(kHeight, task), std::max(step->time, window.latest_start)}))
        return false;
    }
    return true;
  }

  /// Adds tasks other than `own` that cover the span, until their load is `wanted`. Returns their load.
  int64_t add_load(Explanation& why, uint32_t own, int64_t first, int64_t last, int64_t wanted) const {
    std::vector<std::pair<int64_t, uint32_t>> covering;
    for (uint32_t task = 0; task < tasks_.size(); ++task) {
      // What it does not cover now, it did not cover then.
      const ViewId start = tasks_[task].start;
      if (-why.lower_now(negated(start)) > first ||
          why.lower_now(start) + why.lower_now(tasks_[task].length) <= last)
        continue;
      const Window window = tasks_[task].window(why);
      if (task != own && window.height > 0 && window.covers(first, last))
        covering.emplace_back(window.height, task);
    }
    std::ranges::sort(covering, std::greater<>());
    int64_t load = 0;
    for (auto next = covering.begin(); load < wanted && next != covering.end(); ++next) {
      const Task& task = tasks_[next->second];
      task.add_size(why);
      why.add_at_most(task.start, first);
      why.add_at_least(task.start, last + 1 - why.lower(task.length));
      load += next->first;
    }
    return load;
  }

  ViewId capacity_;
  std::vector<Task> tasks_;
  // As of the last run, whatever search has undone since.
  std::vector<Window> windows_;
  std::vector<Change> changes_;
  std::vector<Step> profile_;
  Step peak_{};
  int64_t last_capacity_ = 0;
  uint64_t version_ = 1;               // of the profile and the capacity
  std::vector<uint64_t> settled_for_;  // per task, the version in which its window needed no pruning
};

}  // namespace

MadePrimitive make_timetable(const Arguments& arguments) { return std::make_unique<Timetable>(arguments); }

}  // namespace becc::rt
