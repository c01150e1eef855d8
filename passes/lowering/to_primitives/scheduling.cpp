// The constraints on tasks, boxes and bins.
#include "passes/lowering/to_primitives/globals.hpp"

#include "frontend/text/stop.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {
namespace {

using Kind = Primitive::Kind;

struct Task {
  LinearForm start;
  LinearForm length;
  LinearForm height{{}, 1};

  [[nodiscard]] LinearForm end() const { return LinearForm(start).add(length).tidy(); }
};

/// The operands of the tasks that can take any room, after `first` if there is one.
std::vector<ViewId> operands_of(ModelBuilder& model, const std::vector<Task>& tasks,
                                const std::optional<LinearForm>& capacity) {
  std::vector<ViewId> operands;
  Int128 sizes = 0;
  const auto append = [&](const LinearForm& value, bool is_size) {
    const Extent extent = Extent::of(model.bounds(operands.emplace_back(model.operand_for(value))));
    sizes += is_size ? extent.high : 0;
    if (std::max(extent.magnitude(), sizes) > PrimitiveSet::kMaxTime) model.refuse_overflow();
  };
  if (capacity) append(*capacity, false);
  for (const Task& task : tasks) {
    if (model.extent(task.length).high == 0 || model.extent(task.height).high == 0) continue;
    append(task.start, false);
    append(task.length, true);
    if (capacity) append(task.height, true);
  }
  return operands;
}

void add_edge_finding(ModelBuilder& model, const std::vector<Task>& tasks) {
  if (tasks.size() >= params.edge_finding_min_tasks && tasks.size() <= params.edge_finding_max_tasks)
    model.add({Kind::kEdgeFinding, operands_of(model, tasks, std::nullopt)});
}

/// The task, if it takes more than half the capacity. An optional one, whose height is either that or 0, gets
/// the length 0 while it is absent.
std::optional<Task> as_exclusive(ModelBuilder& model, const Task& task, Int128 capacity) {
  const Extent height = model.extent(task.height);
  if (2 * height.low > capacity) return task;
  if (height.low != 0 || 2 * height.high <= capacity || task.height.terms.size() != 1 ||
      !task.length.terms.empty() || model.values_of(task.height.terms[0].operand).size() != 2)
    return std::nullopt;
  const DomainLiteral is_present = model.as_literal(task.height, ValueSet::range(1, kMaxValue)).value();
  return Task{task.start, model.as_number(is_present).times(task.length.constant)};
}

void add_resource(ModelBuilder& model, const std::vector<Task>& tasks, const LinearForm& capacity) {
  const std::vector<ViewId> operands = operands_of(model, tasks, capacity);
  model.add({Kind::kTimetable, operands});
  std::vector<Task> exclusive;
  for (const Task& task : tasks) {
    if (std::optional<Task> own = as_exclusive(model, task, model.extent(capacity).high))
      exclusive.push_back(std::move(*own));
  }
  add_edge_finding(model, exclusive);
  if (exclusive.size() < tasks.size() && tasks.size() <= params.energy_max_tasks)
    model.add({Kind::kEnergy, operands});
}

/// With positive lengths exactly one of the two comes first, so one flag says which.
void add_order(ModelBuilder& model, const Task& a, const Task& b) {
  const LinearForm a_first = a.end().minus(b.start);
  const LinearForm b_first = b.end().minus(a.start);
  if (model.extent(a_first).high <= 0 || model.extent(b_first).high <= 0) return;
  if (model.extent(a_first).low > 0) return model.add_at_most_zero(b_first);
  if (model.extent(b_first).low > 0) return model.add_at_most_zero(a_first);
  const DomainLiteral boolean = model.add_boolean();
  model.add_at_most_zero(a_first, {boolean});
  model.add_at_most_zero(b_first, {boolean.opposite()});
}

/// Nothing if a length can be negative.
std::optional<std::vector<Task>> tasks_along(Flattener& flattener, const NoOverlap& form, size_t axis) {
  std::vector<Task> tasks;
  for (size_t box = 0; box < form.origins.size(); ++box) {
    tasks.push_back({flattener.form(form.origins[box][axis]), flattener.form(form.lengths[box][axis])});
    if (flattener.model().extent(tasks.back().length).low < 0) return std::nullopt;
  }
  return tasks;
}

/// Seen along one axis, rectangles are tasks on a resource as large as the other axis.
void add_projections(Flattener& flattener, const NoOverlap& form) {
  ModelBuilder& model = flattener.model();
  const std::array sides{tasks_along(flattener, form, 0), tasks_along(flattener, form, 1)};
  for (size_t axis = 0; axis < 2 && sides[0] && sides[1]; ++axis) {
    std::vector<Task> tasks = *sides[axis];
    Extent room{Extent::kInfinite, -Extent::kInfinite};
    for (size_t box = 0; box < tasks.size(); ++box) {
      const Task& across = (*sides[1 - axis])[box];
      tasks[box].height = across.length;
      room = room.joined({model.extent(across.start).low, model.extent(across.end()).high});
    }
    if (room.high - room.low <= PrimitiveSet::kMaxTime)
      add_resource(model, tasks, {{}, static_cast<Value>(room.high - room.low)});
  }
}

/// The load changes only where a task starts or ends.
void require_at_each_change(Flattener& flattener, const Cumulative& form) {
  const size_t tasks = form.origins.size();
  flattener.expect(16 * pairs_among(tasks), 0);
  Terms times = form.origins;
  for (size_t task = 0; task < tasks; ++task)
    times.push_back(call(Op::kAdd, form.origins[task], form.lengths[task]));
  flattener.require(form.condition.on(constant(0)));
  for (const Expr& time : times) {
    heed_stop();
    Terms loads;
    for (size_t task = 0; task < tasks; ++task)
      loads.push_back(call(
          Op::kMul,
          call(Op::kAnd, call(Op::kLe, form.origins[task], time), call(Op::kLt, time, times[tasks + task])),
          form.heights[task]));
    flattener.require_sum(std::move(loads), form.condition);
  }
}

}  // namespace

/// Very many items are a resource instead, for which dispatching finds values without search.
void require_apart(Flattener& flattener, const Terms& items) {
  ModelBuilder& model = flattener.model();
  std::vector<Task> tasks;
  tasks.reserve(items.size());
  for (const Expr& item : items) tasks.push_back({flattener.form(item), {{}, 1}});
  const bool are_times = std::ranges::all_of(tasks, [&](const Task& task) {
    return model.extent(task.start).magnitude() <= PrimitiveSet::kMaxTime;
  });
  if (are_times && tasks.size() > params.edge_finding_max_tasks) return add_resource(model, tasks, {{}, 1});
  Primitive distinct{Kind::kAllDifferentBounds, {}};
  for (const Task& task : tasks) distinct.operands.push_back(model.operand_for(task.start));
  model.add(std::move(distinct));
  if (are_times) add_edge_finding(model, tasks);
}

void lower(Flattener& flattener, const NoOverlap& form) {
  ModelBuilder& model = flattener.model();
  const size_t boxes = form.origins.size();
  const size_t axes = form.origins.front().size();
  const std::optional<std::vector<Task>> tasks = axes == 1 ? tasks_along(flattener, form, 0) : std::nullopt;
  const auto has_length = [&](const Task& task) { return model.extent(task.length).low > 0; };
  if (tasks && !flattener.choice().suits_precedence_literals(boxes) &&
      (form.zero_ignored || std::ranges::all_of(*tasks, has_length)))
    return add_resource(model, *tasks, {{}, 1});

  flattener.expect(4 * static_cast<double>(axes) * pairs_among(boxes), 0);
  for (size_t second = 0; second < boxes; ++second) {
    heed_stop();
    for (size_t first = 0; first < second; ++first) {
      if (tasks && has_length((*tasks)[first]) && has_length((*tasks)[second])) {
        add_order(model, (*tasks)[first], (*tasks)[second]);
      } else {
        flattener.require(are_apart(form, first, second));
      }
    }
  }
  if (tasks) add_edge_finding(model, *tasks);
  if (axes == 2 && boxes > 2) add_projections(flattener, form);
}

void lower(Flattener& flattener, const Cumulative& form) {
  const auto& [op, limit] = form.condition;
  const auto may_be_negative = [&](const Expr& height) {
    return flattener.model().extent(flattener.form(height)).low < 0;
  };
  if ((op != Op::kLe && op != Op::kLt) || std::ranges::any_of(form.heights, may_be_negative))
    return require_at_each_change(flattener, form);
  std::vector<Task> tasks;
  for (size_t task = 0; task < form.origins.size(); ++task) {
    const LinearForm length = flattener.form(form.lengths[task]);
    tasks.push_back({flattener.form(form.origins[task]),
                     flattener.model().extent(length).low >= 0
                         ? length
                         : flattener.model().form_of(flattener.maximum({length, {}})),
                     flattener.form(form.heights[task])});
  }
  add_resource(flattener.model(), tasks, flattener.form(limit).plus(op == Op::kLt ? -1 : 0));
}

/// A sum per bin, and the loads also add up to the sizes.
void lower(Flattener& flattener, const BinPacking& form) {
  lower(static_cast<Lowerer&>(flattener), form);
  const auto all_are = [&](Op op) {
    return std::ranges::all_of(form.conditions,
                               [&](const Condition& each) { return each.op == op || each.op == Op::kEq; });
  };
  if (!form.per_bin || !all_are(Op::kLe)) return;
  Terms loads;
  for (const Condition& condition : form.conditions) loads.push_back(condition.operand);
  flattener.require_sum(std::move(loads),
                        {all_are(Op::kEq) ? Op::kEq : Op::kGe, Expr::call(Op::kAdd, form.sizes)});
}

}  // namespace becc::lowering
