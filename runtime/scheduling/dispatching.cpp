#include "runtime/scheduling/dispatching.hpp"

#include <optional>
#include <queue>

#include "runtime/scheduling/resource_profile.hpp"

namespace becc::rt {
namespace {

using PrimitiveKind = format::Primitive::Kind;

bool is_resource(const format::Primitive& primitive) {
  return primitive.kind == PrimitiveKind::kTimetable || primitive.kind == PrimitiveKind::kEdgeFinding;
}

/// A view that is its node's value, or value index, plus the shift.
struct Shifted {
  Node node;
  int64_t shift;
};

class Dispatcher {
 public:
  Dispatcher(const Model& model, const Bounds& bounds, WorkMeter& meter)
      : image_(model.image()), bounds_(bounds), meter_(meter), variables_(image_.variable_nodes()) {
    for (const format::Primitive& primitive : image_.primitives) {
      meter_.charge(params.work_operand * image_.operands_of(primitive).size());
      if (is_resource(primitive)) add_resource(primitive);
    }
    for (const format::Primitive& primitive : image_.primitives) {
      if (primitive.kind == PrimitiveKind::kLinearLessEqual &&
          bounds.lower(primitive.condition) >= primitive.condition_bound)
        add_precedence(primitive);
    }
  }

  Decisions run() {
    std::vector<Node> tasks;
    for (Node node = 0; node < variables_.size(); ++node) {
      if (variables_[node].is_task) tasks.push_back(node);
    }
    const bool is_small = !resources_.empty() && largest_resource_ <= params.dispatch_parallel_max_tasks;
    if (!(is_small ? schedule_in_parallel(tasks) : schedule_serially(tasks))) return {};
    Decisions starts;
    for (const Node node : tasks) {
      const int64_t start = variables_[node].earliest;
      if (image_.is_bound(node)) {
        starts.insert(starts.end(), {at_least(node, start), at_most(node, start)});
      } else {
        starts.push_back({node, start, false});
      }
    }
    return starts;
  }

 private:
  struct Demand {
    size_t resource;
    int64_t shift;
    int64_t length;
    int64_t height;
  };
  struct Variable {
    int64_t earliest = 0;
    int64_t latest = 0;
    bool is_task = false;
    std::vector<Demand> demands;
    std::vector<Shifted> successors;  // each with the least distance to it
  };

  /// Also notes the node's bounds.
  std::optional<Shifted> read_shifted(ViewId view) {
    const ViewDefinition& source = bounds_.views()[view];
    const bool is_bound = source.kind == format::View::Kind::kBounds;
    if (source.min == bounds_.views().max(view) ||
        (is_bound ? view % 2 == 1
                  : source.map == nullptr || !source.map->ascends || !source.map->is_interval))
      return std::nullopt;
    const int64_t shift = is_bound ? source.argument : source.min;
    variables_[source.node].earliest = bounds_.lower(view) - shift;
    variables_[source.node].latest = bounds_.upper(view) - shift;
    return Shifted{source.node, shift};
  }

  void add_resource(const format::Primitive& primitive) {
    const bool has_heights = primitive.kind == PrimitiveKind::kTimetable;
    std::span<const ViewId> operands = image_.operands_of(primitive);
    const int64_t capacity = has_heights ? bounds_.upper(operands[0]) : 1;
    ResourceProfile& resource = resources_.emplace_back(capacity);
    largest_resource_ = std::max(largest_resource_, operands.size() / (has_heights ? 3 : 2));
    for (operands = operands.subspan(has_heights ? 1 : 0); !operands.empty();
         operands = operands.subspan(has_heights ? 3 : 2)) {
      const int64_t length = bounds_.lower(operands[1]);
      const int64_t height = has_heights ? bounds_.lower(operands[2]) : 1;
      if (length <= 0 || height <= 0 || height > capacity) continue;
      if (const std::optional<Shifted> start = read_shifted(operands[0])) {
        variables_[start->node].is_task = true;
        variables_[start->node].demands.push_back({resources_.size() - 1, start->shift, length, height});
      } else if (bounds_.lower(operands[0]) == bounds_.upper(operands[0])) {
        resource.add(bounds_.lower(operands[0]), length, height);
      }
    }
  }

  /// From `tail - head <= limit`, which may have one more term, such as a length, at its least.
  void add_precedence(const format::Primitive& sum) {
    const std::span<const ViewId> terms = image_.operands_of(sum);
    const std::span<const int64_t> numbers = image_.parameters_of(sum);
    if (terms.size() > (resources_.empty() ? 2 : 3)) return;
    Int128 slack = numbers.back();
    for (size_t term = 0; term < terms.size(); ++term)
      slack -= Int128{numbers[term]} * bounds_.lower(terms[term]);
    for (size_t first = 0; first < terms.size(); ++first) {
      for (size_t second = 0; second < terms.size(); ++second) {
        if (first == second || numbers[first] != 1 || numbers[second] != 1) continue;
        const std::optional<Shifted> tail = read_shifted(terms[first]);
        const std::optional<Shifted> head = read_shifted(negated(terms[second]));
        if (!tail || !head) continue;
        const Int128 distance =
            Int128{variables_[head->node].latest} - variables_[tail->node].earliest - slack;
        if (distance < -format::kMaxTime || distance > format::kMaxTime) continue;
        variables_[tail->node].successors.push_back({head->node, static_cast<int64_t>(distance)});
        if (resources_.empty()) variables_[tail->node].is_task = variables_[head->node].is_task = true;
      }
    }
  }

  /// At a fixpoint, the latest starts are in the order of the precedences. Fixed tasks go first.
  bool schedule_serially(std::vector<Node> tasks) {
    std::ranges::stable_sort(tasks, {}, [&](Node node) {
      const Variable& task = variables_[node];
      return std::pair(task.earliest < task.latest, task.latest);
    });
    return std::ranges::all_of(tasks, [&](Node node) {
      if (!delay_to_fit(variables_[node])) return false;
      place(variables_[node]);
      push_successors(node);
      return true;
    });
  }

  /// Time runs forwards, and a task that cannot start at its time waits again. That may happen once for each
  /// task that shares a resource with it or with one before it.
  bool schedule_in_parallel(const std::vector<Node>& tasks) {
    using Entry = std::tuple<int64_t, int64_t, Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
    const auto entry_of = [&](Node node) {
      const Variable& task = variables_[node];
      const int64_t shift = task.demands.front().shift;
      return Entry{task.earliest + shift, task.latest + shift, node};
    };
    for (const Node node : tasks) {
      if (variables_[node].earliest < variables_[node].latest) {
        waiting.push(entry_of(node));
      } else {
        place(variables_[node]);
      }
    }
    for (uint64_t steps = 0; !waiting.empty(); ++steps) {
      const Entry first = waiting.top();
      const Node node = std::get<Node>(first);
      waiting.pop();
      // In a cycle of precedences, tasks could delay each other up to the horizon.
      if (steps > 2 * tasks.size() * (tasks.size() + 1) || !delay_to_fit(variables_[node])) return false;
      entry_of(node) == first ? place(variables_[node]) : waiting.push(entry_of(node));
      push_successors(node);
    }
    return true;
  }

  /// False if it then misses its window.
  bool delay_to_fit(Variable& task) {
    for (size_t next = 0, fitting = 0; fitting < task.demands.size() && task.earliest <= task.latest;
         next = (next + 1) % task.demands.size()) {
      const auto [number, shift, length, height] = task.demands[next];
      ResourceProfile& resource = resources_[number];
      const uint64_t reads = resource.reads();
      const int64_t start = resource.earliest_fit(task.earliest + shift, length, height) - shift;
      meter_.charge(params.work_priority + params.work_operand * (resource.reads() - reads));
      fitting = std::exchange(task.earliest, start) == start ? fitting + 1 : 1;
    }
    return task.earliest <= task.latest;
  }

  void place(const Variable& task) {
    for (const auto [number, shift, length, height] : task.demands)
      resources_[number].add(task.earliest + shift, length, height);
  }

  /// Through the variables that are no tasks, such as ends, as long as they stay within their bounds.
  void push_successors(Node task) {
    std::vector<Node> pushed = {task};
    for (size_t next = 0; next < pushed.size() && next < variables_.size(); ++next) {
      const Variable& tail = variables_[pushed[next]];
      meter_.charge(params.work_operand * tail.successors.size());
      for (const auto [node, distance] : tail.successors) {
        Variable& head = variables_[node];
        if (tail.earliest + distance <= head.earliest) continue;
        head.earliest = std::min(tail.earliest + distance, head.latest + 1);
        if (!head.is_task && head.earliest <= head.latest) pushed.push_back(node);
      }
    }
  }

  const Image& image_;
  const Bounds& bounds_;
  WorkMeter& meter_;
  std::vector<Variable> variables_;  // per node
  std::vector<ResourceProfile> resources_;
  size_t largest_resource_ = 0;
};

}  // namespace

bool has_resources(const Image& image) { return std::ranges::any_of(image.primitives, is_resource); }

Decisions dispatch(const Model& model, const Bounds& bounds, WorkMeter& meter) {
  return Dispatcher(model, bounds, meter).run();
}

}  // namespace becc::rt
