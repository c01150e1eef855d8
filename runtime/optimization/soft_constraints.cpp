#include "runtime/optimization/soft_constraints.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "runtime/state/causes.hpp"

namespace becc::rt {
namespace {

using PrimitiveKind = format::Primitive::Kind;

/// Fills `variables` with the distinct nodes, and returns for each the places where it occurs.
CompressedRows<uint32_t> group_by_node(const std::vector<Node>& nodes, std::vector<Node>& variables) {
  variables = nodes;
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return {variables.size(), [&](const auto& add) {
            for (uint32_t place = 0; place < nodes.size(); ++place)
              add(static_cast<size_t>(std::ranges::lower_bound(variables, nodes[place]) - variables.begin()),
                  place);
          }};
}

class SoftPrimitive : public SoftConstraint {
 protected:
  SoftPrimitive(const Model& model, const NodeValues& values, const format::Primitive& record)
      : image_(model.image()), values_(values), record_(record), operands_(image_.operands_of(record)) {
    std::vector<Node> nodes;
    nodes.reserve(operands_.size() + 1);
    for (const ViewId view : operands_) nodes.push_back(image_.views[view / 2].node);
    nodes.push_back(image_.views[record.condition / 2].node);
    places_ = group_by_node(nodes, variables);
  }

  [[nodiscard]] PrimitiveKind kind() const { return record_.kind; }
  [[nodiscard]] size_t size() const { return operands_.size(); }
  [[nodiscard]] std::span<const int64_t> parameters() const { return image_.parameters_of(record_); }
  [[nodiscard]] bool applies() const { return value_of(record_.condition) >= record_.condition_bound; }
  [[nodiscard]] int64_t at(size_t place) const { return value_of(operands_[place]); }

  /// Calls `visit(place, before, now)` for each operand on the slot's variable.
  template <class Visit>
  void for_each_move(uint32_t slot, int64_t from, const Visit& visit) const {
    for (const uint32_t place : places_[slot]) {
      if (place < size()) visit(place, value_if(operands_[place], from), at(place));
    }
  }
  [[nodiscard]] uint32_t first_place(uint32_t slot) const { return places_[slot].front(); }
  /// The value of a bounds variable that would raise its operand by that much.
  [[nodiscard]] Int128 raising(uint32_t place, Int128 by) const {
    const ViewId view = operands_[place];
    return values_[image_.views[view / 2].node] + (view % 2 == 0 ? by : -by);
  }

 private:
  [[nodiscard]] int64_t value_of(ViewId view) const {
    return value_if(view, values_[image_.views[view / 2].node]);
  }
  [[nodiscard]] int64_t value_if(ViewId view, int64_t own) const {
    const auto [kind, node, argument] = image_.views[view / 2];
    const int64_t plain = kind == format::View::Kind::kBounds ? own + argument
                          : kind == format::View::Kind::kTest
                              ? static_cast<int64_t>(own == argument)
                              : image_.values[static_cast<size_t>(argument + own)];
    return view % 2 == 0 ? plain : -plain;
  }

  const Image& image_;
  const NodeValues& values_;
  const format::Primitive& record_;
  std::span<const ViewId> operands_;
  CompressedRows<uint32_t> places_;  // per slot; the place after the operands is the condition
};

class SoftLinear final : public SoftPrimitive {
 public:
  SoftLinear(const Model& model, const NodeValues& values, const format::Primitive& record)
      : SoftPrimitive(model, values, record), excess_(-Int128{parameters().back()}) {
    for (size_t place = 0; place < size(); ++place) {
      excess_ += Int128{parameters()[place]} * at(place);
      step_ += static_cast<double>(parameters()[place]) / static_cast<double>(size());
    }
  }

  [[nodiscard]] double violation() const override {
    if (kind() == PrimitiveKind::kLinearNotEqual) return excess_ == 0 && applies() ? 1 : 0;
    // The root keeps sums over long ranges from drowning the other constraints.
    return excess_ > 0 && applies() ? 0.5 + std::sqrt(static_cast<double>(excess_) / std::max(step_, 1.0))
                                    : 0;
  }
  void moved(uint32_t slot, int64_t from) override {
    for_each_move(slot, from, [&](uint32_t place, int64_t before, int64_t now) {
      excess_ += parameters()[place] * (Int128{now} - before);
    });
  }
  [[nodiscard]] std::optional<Int128> turning_point(uint32_t slot) const override {
    const uint32_t place = first_place(slot);
    if (place == size()) return std::nullopt;
    const Int128 coefficient = parameters()[place];
    return raising(place, -excess_ / coefficient - (excess_ % coefficient > 0 ? 1 : 0));
  }

 private:
  Int128 excess_;
  double step_ = 0;  // the mean coefficient
};

/// One operand is a function of the others.
class SoftFunction final : public SoftPrimitive {
 public:
  SoftFunction(const Model& model, const NodeValues& values, const format::Primitive& record)
      : SoftPrimitive(model, values, record), result_(kind() >= PrimitiveKind::kElementBounds ? 1 : 0) {
    if (kind() == PrimitiveKind::kMaximum) work += static_cast<uint32_t>(size() / 8);
  }

  [[nodiscard]] double violation() const override { return applies() && computed() != at(result_) ? 1 : 0; }
  [[nodiscard]] std::optional<Int128> turning_point(uint32_t slot) const override {
    const uint32_t place = first_place(slot);
    if (place == size()) return std::nullopt;
    return raising(place, (place == result_ ? computed() : at(result_)) - at(place));
  }

 private:
  [[nodiscard]] Int128 computed() const {
    if (kind() == PrimitiveKind::kProduct) return Int128{at(1)} * at(2);
    if (result_ == 1) return at(2 + static_cast<size_t>(at(0)));
    int64_t largest = at(1);
    for (size_t place = 2; place < size(); ++place) largest = std::max(largest, at(place));
    return largest;
  }

  uint32_t result_;
};

class SoftAllDifferent final : public SoftPrimitive {
 public:
  SoftAllDifferent(const Model& model, const NodeValues& values, const format::Primitive& record)
      : SoftPrimitive(model, values, record) {
    for (size_t place = 0; place < size(); ++place) take(at(place));
  }

  [[nodiscard]] double violation() const override { return repeats_; }
  void moved(uint32_t slot, int64_t from) override {
    for_each_move(slot, from, [&](uint32_t /*place*/, int64_t before, int64_t now) {
      if (--takers_[before] > 0 && !is_excepted(before)) --repeats_;
      take(now);
    });
  }

 private:
  void take(int64_t value) {
    if (takers_[value]++ > 0 && !is_excepted(value)) ++repeats_;
  }
  [[nodiscard]] bool is_excepted(int64_t value) const {
    for (size_t low = 0; low < parameters().size(); low += 2) {
      if (parameters()[low] <= value && value <= parameters()[low + 1]) return true;
    }
    return false;
  }

  std::unordered_map<int64_t, uint32_t> takers_;
  uint32_t repeats_ = 0;
};

class SoftClause final : public SoftConstraint {
 public:
  SoftClause(const Image& image, const NodeValues& values, std::span<const format::LiteralRecord> literals)
      : image_(image), values_(values), literals_(literals) {
    std::vector<Node> nodes;
    for (const format::LiteralRecord& literal : literals) {
      nodes.push_back(image.is_bound(literal.node) ? literal.node & ~1U : literal.node);
      true_ones_ += truth(literal, values[nodes.back()]);
    }
    places_ = group_by_node(nodes, variables);
  }

  [[nodiscard]] double violation() const override { return true_ones_ == 0 ? 1 : 0; }
  void moved(uint32_t slot, int64_t from) override {
    for (const uint32_t place : places_[slot])
      true_ones_ += truth(literals_[place], values_[variables[slot]]) - truth(literals_[place], from);
  }
  [[nodiscard]] std::optional<Int128> turning_point(uint32_t slot) const override {
    const format::LiteralRecord& literal = literals_[places_[slot].front()];
    return (Int128{as_bound(literal.values)} - 1) * (literal.node % 2 == 0 ? 1 : -1);
  }

 private:
  [[nodiscard]] int truth(const format::LiteralRecord& literal, int64_t value) const {
    if (image_.is_bound(literal.node))
      return (literal.node % 2 == 0 ? value : -value) < as_bound(literal.values) ? 1 : 0;
    return value / kWordBits == literal.word ? static_cast<int>(literal.values >> value % kWordBits & 1) : 0;
  }

  const Image& image_;
  const NodeValues& values_;
  std::span<const format::LiteralRecord> literals_;
  CompressedRows<uint32_t> places_;
  int true_ones_ = 0;
};

/// An edge between two variables.
class SoftEdge final : public SoftConstraint {
 public:
  SoftEdge(const Image& image, const NodeValues& values, const format::Edge& edge)
      : image_(image), values_(values), matrix_(image.matrices[edge.matrix]) {
    variables = {edge.row_node, edge.column_node};
  }

  [[nodiscard]] double violation() const override {
    const auto row = static_cast<uint32_t>(values_[variables[0]]);
    const auto column = static_cast<uint32_t>(values_[variables[1]]);
    const bool allowed = matrix_.layout == format::Layout::kDense
                             ? test(image_.dense_row(matrix_, row), column)
                             : std::ranges::binary_search(image_.sparse_rows(matrix_)[row], column);
    return allowed ? 0 : 1;
  }

 private:
  const Image& image_;
  const NodeValues& values_;
  const format::Matrix& matrix_;
};

/// Some value of the factor agrees with all its variables.
class SoftFactor final : public SoftConstraint {
 public:
  SoftFactor(const Network& network, const NodeValues& values, Node factor)
      : values_(values), others_(words_for(network.image().node_sizes[factor])) {
    for (const Arc& arc : network.arcs_from(factor)) {
      const bool has_a_row_per_value = arc.kind == Arc::Kind::kSeek || arc.kind == Arc::Kind::kWordSeek;
      if (network.is_factor(arc.target) || !has_a_row_per_value ||
          std::ranges::count(variables, arc.target) > 0)
        continue;
      variables.push_back(arc.target);
      matrices_.push_back(arc.matrix);
    }

    if (!variables.empty()) leave_out(0);
  }

  [[nodiscard]] double violation() const override {
    const Word* const own = supports(left_out_);
    for (size_t word = 0; word < others_.size(); ++word) {
      if ((others_[word] & own[word]) != 0) return 0;
    }
    return 1;
  }
  void moved(uint32_t slot, int64_t /*from*/) override {
    constexpr size_t kWordsPerStep = 8;
    work = static_cast<uint32_t>(1 + others_.size() * (slot != left_out_ ? 1 + variables.size() : 1) /
                                         kWordsPerStep);
    if (slot != left_out_) leave_out(slot);
  }

 private:
  [[nodiscard]] const Word* supports(uint32_t slot) const {
    return matrices_[slot] + static_cast<size_t>(values_[variables[slot]]) * others_.size();
  }
  /// Search tries many values of one variable in a row.
  void leave_out(uint32_t slot) {
    left_out_ = slot;
    std::ranges::fill(others_, ~Word{0});
    for (uint32_t other = 0; other < variables.size(); ++other) {
      if (other != slot)
        std::transform(others_.begin(), others_.end(), supports(other), others_.begin(), std::bit_and<>());
    }
  }

  const NodeValues& values_;
  std::vector<const Word*> matrices_;
  std::vector<Word> others_;  // the values that agree with all variables but one
  uint32_t left_out_ = 0;
};

std::unique_ptr<SoftConstraint> soft_constraint_for(const Model& model, const NodeValues& values,
                                                    const format::Primitive& record) {
  if (record.kind <= PrimitiveKind::kLinearNotEqual)
    return std::make_unique<SoftLinear>(model, values, record);
  if (record.kind <= PrimitiveKind::kElementValues)
    return std::make_unique<SoftFunction>(model, values, record);
  if (record.kind == PrimitiveKind::kAllDifferent)
    return std::make_unique<SoftAllDifferent>(model, values, record);
  return nullptr;
}

}  // namespace

SoftConstraints soft_constraints_of(const Model& model, const NodeValues& values, Node ignored) {
  const Image& image = model.image();
  SoftConstraints constraints;
  for (const format::Primitive& record : image.primitives) {
    std::unique_ptr<SoftConstraint> constraint = soft_constraint_for(model, values, record);
    if (constraint && !std::ranges::binary_search(constraint->variables, ignored))
      constraints.push_back(std::move(constraint));
  }
  for (size_t clause = 0; clause < image.clause_count(); ++clause)
    constraints.push_back(std::make_unique<SoftClause>(image, values, image.clause(clause)));
  for (const format::Edge& edge : image.edges) {
    if (!model.network.is_factor(std::max(edge.row_node, edge.column_node)))
      constraints.push_back(std::make_unique<SoftEdge>(image, values, edge));
  }
  for (Node factor = image.variable_nodes(); factor < image.node_count(); ++factor)
    constraints.push_back(std::make_unique<SoftFactor>(model.network, values, factor));
  std::erase_if(constraints, [](const auto& constraint) { return constraint->variables.empty(); });
  return constraints;
}

}  // namespace becc::rt
