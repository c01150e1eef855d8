#include "runtime/relaxation/program/row_builder.hpp"

namespace becc::rt {
namespace {

/// Whether the two differ by a constant.
bool is_shift_of(const ViewDefinition& a, const ViewDefinition& b) {
  if (a.map == nullptr || b.map == nullptr) return a.node == b.node;
  return std::ranges::equal(
      a.map->values, b.map->values, {}, [&](int64_t value) { return value - a.min; },
      [&](int64_t value) { return value - b.min; });
}

}  // namespace

bool RowBuilder::is_narrow(Node node) const {
  return !domains_.is_bound(node) && domains_.size(node) <= params.relaxation_max_values;
}

uint32_t RowBuilder::add_column(Column column) {
  result_.columns.push_back(column);
  result_.box.push_back(column.bounds_in(domains_, bounds_));
  return static_cast<uint32_t>(result_.columns.size() - 1);
}

std::pair<uint32_t, int> RowBuilder::column_of(ViewId view) {
  const auto [entry, is_new] = view_columns_.try_emplace(view);
  if (!is_new) return entry->second;
  const Views& views = model_.views;
  std::vector<uint32_t>& known = nodes_[domains_.variable_of(views[view].node)].views;
  for (const uint32_t column : known) {
    const ViewId other = result_.columns[column].subject;
    if (is_shift_of(views[view], views[other])) return entry->second = {column, 1};
    if (is_shift_of(views[view], views[negated(other)])) return entry->second = {column, -1};
  }
  known.push_back(add_column({Column::Kind::kView, view}));
  return entry->second = {known.back(), 1};
}

void RowBuilder::add_whole_view(ViewId view, Int128 coefficient) {
  const auto [column, sign] = column_of(view);
  const ViewId other = result_.columns[column].subject;
  sum_.add(column, sign * coefficient);
  add_constant(coefficient *
               (Int128{model_.views[view].min} - model_.views[sign > 0 ? other : negated(other)].min));
}

void RowBuilder::add_view(ViewId view, Int128 coefficient) {
  const ViewDefinition& source = model_.views[view];
  if (bounds_.lower(view) == bounds_.upper(view)) return add_constant(coefficient * bounds_.lower(view));
  if (source.kind == format::View::Kind::kTest)
    return add_indicator(source.node, static_cast<uint32_t>(source.argument),
                         view % 2 == 0 ? coefficient : -coefficient);
  const bool counts =
      source.map == nullptr || (source.map->is_interval && (source.map->ascends || source.map->descends));
  if (!is_narrow(source.node) || (counts && domains_.size(source.node) > 2))
    return add_whole_view(view, coefficient);
  const int64_t least = bounds_.lower(view);
  add_constant(coefficient * least);
  domains_.for_each_value(source.node, [&](uint32_t index) {
    if (source.map->values[index] != least)
      add_indicator(source.node, index, coefficient * (source.map->values[index] - least));
  });
}

/// Of two values, only the second has a column.
void RowBuilder::add_indicator(Node node, uint32_t index, Int128 coefficient) {
  if (!domains_.contains(node, index)) return;
  if (domains_.size(node) <= 2 && index == domains_.first_value(node)) {
    add_constant(coefficient);
    if (domains_.size(node) == 1) return;
    index = domains_.last_value(node);
    coefficient = -coefficient;
  }
  const auto [entry, is_new] = indicators_.try_emplace(uint64_t{node} << 32 | index);
  if (is_new)
    entry->second =
        add_column({node < model_.image().variable_nodes() ? Column::Kind::kIndicator : Column::Kind::kTuple,
                    node, index});
  nodes_[node].has_indicators = true;
  sum_.add(entry->second, coefficient);
}

void RowBuilder::add_indicators(Node node, const std::function<bool(uint32_t)>& is_allowed,
                                Int128 coefficient) {
  uint32_t allowed = 0;
  domains_.for_each_value(node, [&](uint32_t index) { allowed += is_allowed(index) ? 1 : 0; });
  const bool lists_the_rest = 2 * allowed > domains_.size(node);
  if (lists_the_rest) add_constant(coefficient);
  domains_.for_each_value(node, [&](uint32_t index) {
    if (is_allowed(index) != lists_the_rest)
      add_indicator(node, index, lists_the_rest ? -coefficient : coefficient);
  });
  terms_ += domains_.size(node) / 8;
}

void RowBuilder::add_literal(BoundLiteral literal, Int128 coefficient) {
  const auto [view, bound] = literal;
  if (bounds_.lower(view) >= bound) return add_constant(coefficient);
  if (bounds_.upper(view) < bound) return;
  if (bounds_.lower(view) + 1 == bounds_.upper(view)) {
    add_view(view, coefficient);
    return add_constant(-coefficient * bounds_.lower(view));
  }
  const ViewDefinition& source = model_.views[view];
  if (is_narrow(source.node))
    return add_indicators(
        source.node, [&](uint32_t index) { return source.map->values[index] >= literal.bound; }, coefficient);
  const auto [column, sign] = column_of(view);
  const ViewId own = result_.columns[column].subject;
  const ViewId parallel = sign > 0 ? own : negated(own);
  const BoundLiteral same{parallel, bound - source.min + model_.views[parallel].min};
  const int64_t threshold = (sign > 0 ? same : same.opposite()).bound;
  const auto [entry, is_new] = thresholds_.try_emplace({own, threshold});
  if (is_new) entry->second = add_column({Column::Kind::kThreshold, own, threshold});
  sum_.add(entry->second, sign * coefficient);
  if (sign < 0) add_constant(coefficient);
}

void RowBuilder::close(bool is_equation) {
  WideInequality inequality = sum_.take();
  terms_ += inequality.terms.size() + 1;
  if (std::optional<Row> row = row_of(std::move(inequality), result_.box, is_equation))
    result_.rows.push_back(std::move(*row));
}

void RowBuilder::close_if(BoundLiteral condition, Int128 excess) {
  if (excess <= 0 || bounds_.upper(condition.view) < condition.bound ||
      (excess > format::kMaxMagnitude && bounds_.lower(condition.view) < condition.bound)) {
    sum_.take();
    return;
  }
  if (bounds_.lower(condition.view) < condition.bound) add_literal(condition.opposite(), -excess);
  close();
}

Linearization::Form RowBuilder::close_as_form() {
  const WideInequality sum = sum_.take();
  Linearization::Form form{{}, static_cast<int64_t>(-sum.limit)};
  for (const auto& [column, coefficient] : sum.terms)
    form.terms.push_back({column, static_cast<int64_t>(coefficient)});
  terms_ += form.terms.size();
  return form;
}

void RowBuilder::link_threshold(uint32_t column) {
  const auto [kind, view, threshold] = result_.columns[column];
  add_whole_view(view, -1);
  add_constant(bounds_.lower(view));
  sum_.add(column, threshold - bounds_.lower(view));
  close();
  add_whole_view(view, 1);
  add_constant(1 - threshold);
  sum_.add(column, threshold - 1 - bounds_.upper(view));
  close();
}

void RowBuilder::link_values(Node node) {
  if (domains_.size(node) > 2) {
    domains_.for_each_value(node, [&](uint32_t index) { add_indicator(node, index, 1); });
    add_constant(-1);
    close(true);
  }
  for (const uint32_t column : nodes_[node].views) {
    const ViewId view = result_.columns[column].subject;
    const int64_t least = bounds_.lower(view);
    domains_.for_each_value(node, [&](uint32_t index) {
      add_indicator(node, index, model_.views[view].map->values[index] - least);
    });
    add_constant(least);
    sum_.add(column, -1);
    close(true);
  }
}

void RowBuilder::finish() {
  for (const auto& threshold : thresholds_) link_threshold(threshold.second);
  for (Node node = 0; node < nodes_.size(); ++node) {
    const bool is_factor = node >= model_.image().variable_nodes();
    if ((is_factor || is_narrow(node)) && (nodes_[node].has_indicators || nodes_[node].views.size() > 1))
      link_values(node);
  }
}

}  // namespace becc::rt
