// The causes of each event.
#pragma once

#include <utility>

#include "runtime/file/network.hpp"
#include "runtime/learning/clause_database.hpp"
#include "runtime/state/causes.hpp"

namespace becc::rt {

/// Says why values were removed, on demand. Propagation records only an edge; the explanation is all the
/// supports of those values across it, read from the same matrices, unless that leads to a large factor. A
/// primitive is asked.
class Explainer {
 public:
  Explainer(const Network& network, const Domains& domains, const ClauseDatabase& clauses,
            const PrimitiveReasons* primitives = nullptr)
      : network_(network), domains_(domains), clauses_(clauses), primitives_(primitives) {}

  /// Calls `visit(ValueBits)` for values, all removed before, whose absence implies that removal. The event
  /// must not be a decision.
  template <class Visit>
  void explain(const Removal& removal, const Visit& visit) {
    const Event& event = domains_.event(removal.event);
    if (event.reason >= kByClause) {
      const Node asserted = domains_.is_bound(event.node) ? other_bound(event.node) : event.node;
      for (const Literal& literal : clauses_.literals(event.reason)) {
        ++reads_;
        if (literal.node != asserted)
          visit(ValueBits{literal.node, literal.word - domains_.first_word(literal.node), literal.values});
      }
      return;
    }
    if (event.reason >= kByPrimitive) {
      const size_t first = causes_.size();
      explain_primitive({&removal, 1}, causes_, nullptr);
      // `visit` may ask for more explanations, which stack on top of this one.
      for (size_t next = first; next < causes_.size(); ++next) visit(ValueBits(causes_[next]));
      return causes_.resize(first);
    }
    if (event.reason >= network_.image().edges.size())
      return lost_values(network_.table_of_reason(event.reason), removal.event, visit);
    const format::Edge& edge = network_.image().edges[event.reason];
    const format::Matrix& matrix = network_.image().matrices[edge.matrix];
    const Node other = edge.row_node == event.node ? edge.column_node : edge.row_node;
    if (explains_by_variables(other)) {
      changes_of_the_others(other, removal.event, visit);
    } else if (matrix.layout == format::Layout::kSparse) {
      listed_supports(network_.partners(event.reason, event.node), removal, other, visit);
    } else if (edge.row_node == event.node) {
      supports_of_rows(matrix, removal, other, visit);
    } else {
      supports_of_columns(matrix, removal, other, visit);
    }
  }

  /// Whether what the node removes is explained by all the changes of its other variables. That is weaker
  /// than naming its lost rows, but a large factor has too many of those.
  [[nodiscard]] bool explains_by_variables(Node node) const {
    return domains_.full_size(node) >= params.analysis_large_table && network_.touches_only_variables(node) &&
           !has_pairwise_removals(node);
  }

  /// For several words of one event at once; see `PrimitiveReasons::explain`.
  void explain_primitive(std::span<const Removal> removals, std::vector<ValueBits>& causes,
                         std::vector<ValueBits>* covered) {
    const size_t first = causes.size();
    reads_ += primitives_->explain(removals, causes, covered);
    ticks_ += causes.size() - first;
  }

  /// The event that took the bound to that value or past it, or kNone if that was at level 0.
  uint32_t event_of_bound(Node bound, int64_t value) {
    uint32_t index = domains_.last_event(bound);
    for (; index != kNone && domains_.event(index).level > 0;
         index = domains_.event(index).previous, ++ticks_) {
      if (as_bound(domains_.event(index).before) < value) return index;
    }
    return kNone;
  }

  /// Not for bounds. Calls `visit(Removal)` for each event above level 0 that took some of those values,
  /// latest first.
  template <class Visit>
  void trace(ValueBits gone, const Visit& visit) {
    for (uint32_t index = domains_.last_event(gone.node); gone.values != 0 && index != kNone; ++ticks_) {
      const Event& event = domains_.event(index);
      if (event.level == 0) return;
      const Word taken =
          gone.values & (event.saved_blocks == 0 ? event.before : domains_.saved_word(event, gone.index));
      gone.values &= ~taken;
      if (taken != 0) visit(Removal{index, gone.index, taken});
      index = event.previous;
    }
  }

  /// The causes and events that it has met so far.
  [[nodiscard]] uint64_t ticks() const { return ticks_; }
  /// The bounds, values and literals that it has read since the last call.
  uint64_t take_reads() { return std::exchange(reads_, 0); }

 private:
  [[nodiscard]] bool has_pairwise_removals(Node factor) const {
    for (uint32_t at = domains_.last_event(factor); at != kNone; at = domains_.event(at).previous) {
      if (domains_.event(at).reason >= network_.image().edges.size()) return true;
    }
    return false;
  }

  template <class Visit>
  void lost_values(Node node, uint32_t event, const Visit& visit) {
    for (uint32_t index = 0; index < domains_.word_count(node); ++index, ++ticks_) {
      const Word lost =
          full_word(domains_.full_size(node), index) & ~domains_.word_before(node, index, event);
      if (lost != 0) visit(ValueBits{node, index, lost});
    }
  }

  /// The factor's rows can only have gone with values of its variables.
  template <class Visit>
  void changes_of_the_others(Node factor, uint32_t event, const Visit& visit) {
    for (const Arc& arc : network_.arcs_from(factor)) {
      if (arc.edge != domains_.event(event).reason) lost_values(arc.target, event, visit);
    }
  }

  template <class Visit>
  void listed_supports(const Lists& supports, const Removal& removal, Node other, const Visit& visit) {
    ValueBits pending{other, 0, 0};
    for_each_bit(removal.values, removal.index * kWordBits, [&](uint32_t value) {
      reads_ += supports[value].size();
      for (const uint32_t support : supports[value]) {
        if (support / kWordBits != pending.index && pending.values != 0)
          visit(std::exchange(pending, {other, 0, 0}));
        pending.index = support / kWordBits;
        pending.values |= bit(support);
      }
    });
    if (pending.values != 0) visit(pending);
  }

  template <class Visit>
  void supports_of_rows(const format::Matrix& matrix, const Removal& removal, Node other,
                        const Visit& visit) {
    const Word* const rows = network_.image().dense_row(matrix, removal.index * kWordBits);
    const size_t stride = words_for(matrix.columns);
    for (uint32_t index = 0; index * kWordBits < matrix.columns; ++index) {
      Word supports = 0;
      for_each_bit(removal.values, 0, [&](uint32_t row) { supports |= rows[row * stride + index]; });
      ticks_ += count(removal.values) / 8;
      if (supports != 0) visit(ValueBits{other, index, supports});
    }
  }

  template <class Visit>
  void supports_of_columns(const format::Matrix& matrix, const Removal& removal, Node other,
                           const Visit& visit) {
    const Word* const column = network_.image().dense_row(matrix, 0) + removal.index;
    const size_t stride = words_for(matrix.columns);
    for (uint32_t index = 0; index * kWordBits < matrix.rows; ++index) {
      const Word dead = full_word(matrix.rows, index) & ~domains_.words(other)[index];
      Word supports = 0;
      for_each_bit(dead, index * kWordBits, [&](uint32_t row) {
        supports |= static_cast<Word>((column[row * stride] & removal.values) != 0) << row % kWordBits;
      });
      ticks_ += count(dead) / 8;
      if (supports != 0) visit(ValueBits{other, index, supports});
    }
  }

  const Network& network_;
  const Domains& domains_;
  const ClauseDatabase& clauses_;
  const PrimitiveReasons* primitives_;
  std::vector<ValueBits> causes_;
  uint64_t ticks_ = 0;
  uint64_t reads_ = 0;
};

}  // namespace becc::rt
