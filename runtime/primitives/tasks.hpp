// The tasks of a scheduling primitive, and their time windows.
#pragma once

#include <bit>
#include <vector>

#include "runtime/primitives/context.hpp"

namespace becc::rt {

/// A task at its least length and height.
struct Window {
  int64_t earliest_start;
  int64_t latest_start;
  int64_t length;
  int64_t height;

  [[nodiscard]] int64_t earliest_end() const { return earliest_start + length; }
  [[nodiscard]] int64_t latest_end() const { return latest_start + length; }
  [[nodiscard]] bool takes_room() const { return length > 0 && height > 0; }
  /// Whether it runs from `first` to `last`, both included, wherever it starts.
  [[nodiscard]] bool covers(int64_t first, int64_t last) const {
    return latest_start <= first && last < earliest_end();
  }
  [[nodiscard]] bool lies_within(int64_t begin, int64_t end) const {
    return begin <= earliest_start && latest_end() <= end;
  }
  bool operator==(const Window&) const = default;
  /// With time running backwards.
  [[nodiscard]] Window mirrored() const { return {-latest_end(), -earliest_end(), length, height}; }
};

struct Task {
  ViewId start;
  ViewId length;
  ViewId height;  // or kNone, for 1

  /// From a `PropagationContext` or an `Explanation`.
  template <class State>
  [[nodiscard]] Window window(const State& state) const {
    return {state.lower(start), state.upper(start), state.lower(length),
            height == kNone ? 1 : state.lower(height)};
  }
  void add_size(Explanation& why) const {
    why.add_lower(length);
    if (height != kNone) why.add_lower(height);
  }
};

/// Of reading and sorting that many tasks.
inline uint64_t sorting_steps(size_t tasks) { return tasks * static_cast<uint64_t>(std::bit_width(tasks)); }

/// `stride` is 2 for tasks without heights, and else 3. Any change of a window will wake the primitive.
inline std::vector<Task> read_tasks(std::span<const ViewId> operands, size_t stride,
                                    PropagationQueue& queue) {
  std::vector<Task> tasks;
  for (; !operands.empty(); operands = operands.subspan(stride)) {
    tasks.push_back({operands[0], operands[1], stride == 3 ? operands[2] : kNone});
    queue.wake_on_lower(negated(operands[0]));
    for (const ViewId view : operands.first(stride)) queue.wake_on_lower(view);
  }
  return tasks;
}

}  // namespace becc::rt
