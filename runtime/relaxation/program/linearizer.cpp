#include "runtime/relaxation/program/linearizer.hpp"

namespace becc::rt {
namespace {

/// Products of two such numbers, and their sums, leave room in 64 bits.
constexpr int64_t kMaxFactor = int64_t{1} << 24;

class Linearizer {
 public:
  Linearizer(const Model& model, const Domains& domains, const Bounds& bounds, WorkMeter& meter)
      : model_(model),
        image_(model.image()),
        domains_(domains),
        bounds_(bounds),
        meter_(meter),
        rows_(model, domains, bounds, result_) {}

  Linearization run(ViewId objective) {
    using enum format::Primitive::Kind;
    if (objective != kNone) {
      rows_.add_whole_view(objective, 1);
      const Row::Term goal = rows_.close_as_form().terms.front();
      result_.goal = goal.column;
      result_.goal_sign = static_cast<int>(goal.coefficient);
    }
    for_each(kLinearLessEqual, true, &Linearizer::add_sum);
    for_each(kEqual, true, &Linearizer::add_equality);
    for_each(kMaximum, true, &Linearizer::add_maximum);
    for_each(kAllDifferent, true, &Linearizer::add_all_different);
    for_each(kInverse, true, &Linearizer::add_inverse);
    for_each(kCircuit, true, &Linearizer::add_circuit);
    for_each(kProduct, true, &Linearizer::add_product);
    for (const auto kind : {kTimetable, kEdgeFinding}) for_each(kind, true, &Linearizer::add_resource);
    for (const auto kind : {kElementBounds, kElementValues}) for_each(kind, true, &Linearizer::add_element);
    for (size_t clause = 0; clause < image_.clause_count() && has_room(); ++clause)
      add_clause(image_.clause(clause));
    for_each(kLinearLessEqual, false, &Linearizer::add_sum);
    for (size_t edge = 0; edge < image_.edges.size() && has_room(); ++edge) add_edge(image_.edges[edge]);
    for_each(kEqual, false, &Linearizer::add_equality);
    for (const bool unconditional : {true, false})
      for_each(kLinearNotEqual, unconditional, &Linearizer::add_disequality);
    for (const auto kind : {kElementBounds, kElementValues})
      for_each(kind, true, &Linearizer::add_chosen_items);
    rows_.finish();
    for (const Row& row : result_.rows) meter_.add(params.work_set_up * row.terms.size());
    return std::move(result_);
  }

 private:
  using Record = format::Primitive;

  bool has_room() {
    meter_.charge(params.work_set_up);
    return !rows_.is_full();
  }

  static BoundLiteral condition_of(const Record& record) {
    return {record.condition, record.condition_bound};
  }
  [[nodiscard]] bool always_holds(const Record& record) const {
    return bounds_.lower(record.condition) >= record.condition_bound;
  }
  [[nodiscard]] Node node_of(ViewId view) const { return model_.views[view].node; }
  [[nodiscard]] bool are_narrow(std::span<const ViewId> views) const {
    return std::ranges::all_of(views, [&](ViewId view) { return rows_.is_narrow(node_of(view)); });
  }
  [[nodiscard]] bool are_factors(std::span<const ViewId> views) const {
    return std::ranges::all_of(views, [&](ViewId view) {
      return std::max(-bounds_.lower(view), bounds_.upper(view)) <= kMaxFactor;
    });
  }
  /// Calls `visit(index, value)`.
  template <class Visit>
  void for_each_value(ViewId view, const Visit& visit) const {
    domains_.for_each_value(node_of(view),
                            [&](uint32_t index) { visit(index, model_.views[view].map->values[index]); });
  }
  void add_test(ViewId view, int64_t value, Int128 coefficient) {
    if (const uint32_t index = model_.views[view].map->index_of(value); index != kNone)
      rows_.add_indicator(node_of(view), index, coefficient);
  }
  [[nodiscard]] bool is_injective(ViewId view) const {
    const std::vector<int64_t>& values = model_.views[view].map->sorted;
    return std::ranges::adjacent_find(values) == values.end();
  }

  void for_each(Record::Kind kind, bool unconditional, void (Linearizer::*add)(const Record&)) {
    for (const Record& record : image_.primitives) {
      if (record.kind == kind && always_holds(record) == unconditional && has_room()) (this->*add)(record);
    }
  }

  void add_sum(const Record& sum) {
    if (std::exchange(second_half_, nullptr) == &sum) return;
    const std::span<const int64_t> parameters = image_.parameters_of(sum);
    Int128 excess = -Int128{parameters.back()};
    rows_.add_constant(excess);
    for (size_t term = 0; const ViewId view : image_.operands_of(sum)) {
      rows_.add_view(view, parameters[term]);
      excess += Int128{parameters[term++]} * bounds_.upper(view);
    }
    if (!image_.starts_equation(static_cast<size_t>(&sum - image_.primitives.data())))
      return rows_.close_if(condition_of(sum), excess);
    rows_.close(true);
    second_half_ = &sum + 1;
  }

  void add_at_most(ViewId low, ViewId high, BoundLiteral condition = {kZero, 0}) {
    rows_.add_view(low, 1);
    rows_.add_view(high, -1);
    rows_.close_if(condition, Int128{bounds_.upper(low)} - bounds_.lower(high));
  }

  void add_equality(const Record& record) {
    const std::span<const ViewId> sides = image_.operands_of(record);
    add_at_most(sides[0], sides[1], condition_of(record));
    add_at_most(sides[1], sides[0], condition_of(record));
    if (!are_compared_by_value(sides)) return;
    for (const size_t side : {0U, 1U}) {
      for_each_value(sides[side], [&](uint32_t /*index*/, int64_t value) {
        add_test(sides[side], value, 1);
        add_test(sides[1 - side], value, -1);
        always_holds(record) ? rows_.close(true) : rows_.close_if(condition_of(record), 1);
      });
      if (always_holds(record)) return;
    }
  }

  [[nodiscard]] bool are_compared_by_value(std::span<const ViewId> sides) const {
    return std::ranges::all_of(sides, [&](ViewId side) {
      return model_.views[side].map != nullptr &&
             domains_.size(node_of(side)) <= params.relaxation_max_compared_values && is_injective(side);
    });
  }

  void add_disequality(const Record& record) {
    const std::span<const ViewId> sides = image_.operands_of(record);
    const std::span<const int64_t> parameters = image_.parameters_of(record);
    if (sides.size() != 2 || parameters[0] != 1 || parameters[1] != 1 || !are_compared_by_value(sides))
      return;
    for_each_value(sides[0], [&](uint32_t /*index*/, int64_t value) {
      add_test(sides[0], value, 1);
      add_test(sides[1], parameters[2] - value, 1);
      rows_.add_constant(-1);
      rows_.close_if(condition_of(record), 1);
    });
  }

  /// From above: it passes the largest of the least values by no more than all items together pass theirs.
  void add_maximum(const Record& record) {
    const ViewId result = image_.operands_of(record)[0];
    const std::span<const ViewId> items = image_.operands_of(record).subspan(1);
    int64_t floor = INT64_MIN;
    for (const ViewId item : items) {
      add_at_most(item, result);
      floor = std::max(floor, bounds_.lower(item));
    }
    rows_.add_view(result, 1);
    rows_.add_constant(-floor);
    for (const ViewId item : items) {
      if (bounds_.upper(item) <= floor) continue;
      rows_.add_view(item, -1);
      rows_.add_constant(bounds_.lower(item));
    }
    rows_.close();
  }

  void add_all_different(const Record& record) {
    const std::span<const ViewId> items = image_.operands_of(record);
    const std::span<const int64_t> excepted = image_.parameters_of(record);
    if (!are_narrow(items)) return;
    std::map<int64_t, std::vector<std::pair<Node, uint32_t>>> takers;
    for (const ViewId item : items)
      for_each_value(
          item, [&](uint32_t index, int64_t value) { takers[value].emplace_back(node_of(item), index); });
    for (size_t low = 0; low < excepted.size(); low += 2)
      std::erase_if(takers, [&](const auto& each) {
        return excepted[low] <= each.first && each.first <= excepted[low + 1];
      });
    for (const auto& [value, own] : takers) {
      for (const auto& [node, index] : own) rows_.add_indicator(node, index, 1);
      rows_.add_constant(-1);
      rows_.close(excepted.empty() && takers.size() == items.size());
    }
  }

  void add_inverse(const Record& record) {
    const std::span<const ViewId> both = image_.operands_of(record);
    if (!are_narrow(both) || !std::ranges::all_of(both, [&](ViewId view) { return is_injective(view); }))
      return;
    const size_t size = both.size() / 2;
    for (size_t place = 0; place < size; ++place) {
      for_each_value(both[place], [&](uint32_t index, int64_t value) {
        rows_.add_indicator(node_of(both[place]), index, 1);
        add_test(both[size + static_cast<size_t>(value)], static_cast<int64_t>(place), -1);
        rows_.close(true);
      });
    }
  }

  void add_circuit(const Record& record) {
    if (!are_narrow(image_.operands_of(record))) return;
    Linearization::Circuit circuit{record.operands.count, {}};
    for (uint32_t tail = 0; const ViewId successor : image_.operands_of(record)) {
      for_each_value(successor, [&](uint32_t index, int64_t head) {
        rows_.add_indicator(node_of(successor), index, 1);
        circuit.arcs.push_back({tail, static_cast<uint32_t>(head), rows_.close_as_form()});
      });
      ++tail;
    }
    result_.circuits.push_back(std::move(circuit));
  }

  /// The tangent of the product at those values of its factors.
  void add_tangent(ViewId x, int64_t x_value, ViewId y, int64_t y_value, int sign) {
    rows_.add_view(x, Int128{sign} * y_value);
    rows_.add_view(y, Int128{sign} * x_value);
    rows_.add_constant(-Int128{sign} * x_value * y_value);
  }

  /// McCormick's envelope, and for a square the chords between neighbouring integers.
  void add_product(const Record& record) {
    const std::span<const ViewId> operands = image_.operands_of(record);
    if (!are_factors(operands.subspan(1))) return;
    const ViewId x = operands[1];
    const ViewId y = operands[2];
    const auto add_plane = [&](int64_t x_value, int64_t y_value, int sign) {
      add_tangent(x, x_value, y, y_value, sign);
      rows_.add_view(operands[0], -sign);
      rows_.close();
    };
    add_plane(bounds_.lower(x), bounds_.lower(y), 1);
    add_plane(bounds_.upper(x), bounds_.upper(y), 1);
    add_plane(bounds_.lower(x), bounds_.upper(y), -1);
    add_plane(bounds_.upper(x), bounds_.lower(y), -1);
    const int64_t stride = (bounds_.upper(x) - bounds_.lower(x)) / params.relaxation_max_values + 1;
    for (int64_t value = bounds_.lower(x); x == y && value < bounds_.upper(x); value += stride)
      add_plane(value, value + 1, 1);
  }

  void add_resource(const Record& record) {
    std::span<const ViewId> operands = image_.operands_of(record);
    const size_t stride = record.kind == Record::Kind::kTimetable ? 3 : 2;
    if (!are_factors(operands) || operands.size() / stride > params.cuts_max_tasks) return;
    Linearization::Resource resource{stride == 3 ? operands[0] : kNone, {}};
    for (operands = operands.subspan(stride - 2); !operands.empty(); operands = operands.subspan(stride)) {
      Linearization::Task& task = resource.tasks.emplace_back();
      task.views = {operands[0], operands[1], stride == 3 ? operands[2] : kNone};
      rows_.add_view(operands[0], 1);
      task.start = rows_.close_as_form();
      stride == 2
          ? rows_.add_view(operands[1], 1)
          : add_tangent(operands[1], bounds_.lower(operands[1]), operands[2], bounds_.lower(operands[2]), 1);
      task.energy = rows_.close_as_form();
    }
    result_.resources.push_back(std::move(resource));
  }

  /// The result lies between the bounds of the item that is chosen.
  void add_element(const Record& record) {
    const std::span<const ViewId> operands = image_.operands_of(record);
    if (!are_narrow(operands.first(1))) return;
    for (const ViewId flip : {0U, 1U}) {
      const int64_t least = bounds_.lower(operands[1] ^ flip);
      rows_.add_view(operands[1] ^ flip, -1);
      rows_.add_constant(least);
      for_each_value(operands[0], [&](uint32_t index, int64_t item) {
        const Int128 gain = Int128{bounds_.lower(operands[2 + static_cast<size_t>(item)] ^ flip)} - least;
        if (gain > 0) rows_.add_indicator(node_of(operands[0]), index, gain);
      });
      rows_.close();
    }
  }

  void add_chosen_items(const Record& record) {
    const std::span<const ViewId> operands = image_.operands_of(record);
    if (!are_narrow(operands.first(1))) return;
    for_each_value(operands[0], [&](uint32_t index, int64_t position) {
      const ViewId item = operands[2 + static_cast<size_t>(position)];
      for (const ViewId flip : {0U, 1U}) {
        const Int128 excess = Int128{bounds_.upper(item ^ flip)} - bounds_.lower(operands[1] ^ flip);
        if (excess <= 0 || bounds_.lower(item) == bounds_.upper(item)) continue;
        rows_.add_view(item ^ flip, 1);
        rows_.add_view(operands[1] ^ flip, -1);
        rows_.add_indicator(node_of(operands[0]), index, excess);
        rows_.add_constant(-excess);
        rows_.close();
      }
    });
  }

  void add_clause(std::span<const format::LiteralRecord> literals) {
    const auto has_columns = [&](const format::LiteralRecord& literal) {
      return domains_.is_bound(literal.node) ? !model_.views.on(literal.node).empty()
                                             : rows_.is_narrow(literal.node);
    };
    if (!std::ranges::all_of(literals, has_columns)) return;
    for (const format::LiteralRecord& literal : literals) {
      if (domains_.is_bound(literal.node)) {
        const ViewId view = model_.views.on(literal.node).front();
        const int64_t limit = std::clamp(as_bound(literal.values), domains_.lower(literal.node),
                                         domains_.upper(literal.node) + 1);
        rows_.add_literal(BoundLiteral{view, limit + model_.views[view].argument}.opposite(), -1);
      } else {
        rows_.add_indicators(
            literal.node,
            [&](uint32_t index) {
              return index / kWordBits == literal.word && (literal.values & bit(index)) != 0;
            },
            -1);
      }
    }
    rows_.add_constant(1);
    rows_.close();
  }

  /// A value is taken no more than its supports are. Where each value of the other end has only one support,
  /// as between a variable and a factor, the two are equal, and the rows of a table then describe the convex
  /// hull of its tuples.
  void add_edge(const format::Edge& edge) {
    const format::Matrix& matrix = image_.matrices[edge.matrix];
    const std::array ends = {edge.row_node, edge.column_node};
    for (const Node node : ends) {
      if (domains_.size(node) == 1 ||
          (node < image_.variable_nodes() ? !rows_.is_narrow(node)
                                          : domains_.size(node) > params.relaxation_max_tuples))
        return;
    }
    std::array supports = {std::vector<std::vector<uint32_t>>(matrix.rows),
                           std::vector<std::vector<uint32_t>>(matrix.columns)};
    image_.for_each_pair(matrix, [&](uint32_t row, uint32_t column) {
      meter_.add(params.work_operand);
      if (!domains_.contains(ends[0], row) || !domains_.contains(ends[1], column)) return;
      supports[0][row].push_back(column);
      supports[1][column].push_back(row);
    });
    const auto is_function = [&](size_t side) {
      return std::ranges::all_of(supports[side], [](const auto& own) { return own.size() <= 1; });
    };
    for (const size_t side : {0U, 1U}) {
      const bool is_equation = is_function(1 - side);
      if (is_function(side) && (!is_equation || side == 1)) continue;
      domains_.for_each_value(ends[side], [&](uint32_t index) {
        const std::vector<uint32_t>& own = supports[side][index];
        rows_.add_indicator(ends[side], index, 1);
        if (2 * own.size() <= domains_.size(ends[1 - side])) {
          for (const uint32_t support : own) rows_.add_indicator(ends[1 - side], support, -1);
        } else {
          rows_.add_indicators(
              ends[1 - side], [&](uint32_t other) { return std::ranges::binary_search(own, other); }, -1);
        }
        rows_.close(is_equation);
      });
    }
  }

  const Model& model_;
  const Image& image_;
  const Domains& domains_;
  const Bounds& bounds_;
  WorkMeter& meter_;
  Linearization result_;
  RowBuilder rows_;
  const Record* second_half_ = nullptr;  // of the equation that was just added
};

}  // namespace

Linearization linearize(const Model& model, const Domains& domains, const Bounds& bounds, ViewId objective,
                        WorkMeter& meter) {
  return Linearizer(model, domains, bounds, meter).run(objective);
}

}  // namespace becc::rt
