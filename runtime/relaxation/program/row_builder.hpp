// Writes rows in terms of views, literals and values, and makes the columns that those need.
#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "runtime/file/model.hpp"
#include "runtime/relaxation/program/linearization.hpp"

namespace becc::rt {

/// It reads the engine at the root. Terms are added to one sum, until a call closes that.
class RowBuilder {
 public:
  RowBuilder(const Model& model, const Domains& domains, const Bounds& bounds, Linearization& result)
      : model_(model),
        domains_(domains),
        bounds_(bounds),
        result_(result),
        nodes_(model.image().node_count()) {}

  /// Whether the node's values are few enough to get a column each.
  [[nodiscard]] bool is_narrow(Node node) const;
  [[nodiscard]] bool is_full() const { return terms_ > params.relaxation_max_terms; }

  void add_constant(Int128 constant) { sum_.add_constant(constant); }
  void add_view(ViewId view, Int128 coefficient);
  /// The view as one column, even if it maps its values. It must not be a test.
  void add_whole_view(ViewId view, Int128 coefficient);
  void add_indicator(Node node, uint32_t index, Int128 coefficient);
  /// 1 if the node takes an index that is allowed.
  void add_indicators(Node node, const std::function<bool(uint32_t)>& is_allowed, Int128 coefficient);
  void add_literal(BoundLiteral literal, Int128 coefficient);

  /// The sum is at most 0, or is 0.
  void close(bool is_equation = false);
  /// If the literal holds, the sum is at most 0. `excess` is the most that it can be otherwise.
  void close_if(BoundLiteral condition, Int128 excess);
  Linearization::Form close_as_form();
  /// Ties the columns of each variable to each other.
  void finish();

 private:
  struct NodeColumns {
    std::vector<uint32_t> views;
    bool has_indicators = false;
  };

  uint32_t add_column(Column column);
  /// The view is the column, times the sign, plus a constant.
  std::pair<uint32_t, int> column_of(ViewId view);
  void link_threshold(uint32_t column);
  void link_values(Node node);

  const Model& model_;
  const Domains& domains_;
  const Bounds& bounds_;
  Linearization& result_;
  Accumulator sum_;
  std::vector<NodeColumns> nodes_;
  std::unordered_map<uint64_t, uint32_t> indicators_;  // by node and index
  std::unordered_map<ViewId, std::pair<uint32_t, int>> view_columns_;
  std::map<std::pair<ViewId, int64_t>, uint32_t> thresholds_;
  size_t terms_ = 0;
};

}  // namespace becc::rt
