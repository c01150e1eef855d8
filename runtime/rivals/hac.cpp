// HAC (Samaras and Stergiou, JAIR 2005): AC-2001 for the hidden variable encoding. A lost value deletes its
// tuples from the hidden variables at once, so a support is valid if it is still in its hidden domain.
#include "runtime/rivals/cells.hpp"
#include "runtime/rivals/reversible.hpp"
#include "runtime/rivals/rivals.hpp"
#include "runtime/rivals/table_propagator.hpp"

namespace becc::rt {
namespace {

class Hac final : public TablePropagator {
 public:
  Hac(const Model& model, Domains& domains)
      : TablePropagator(model, domains),
        edges_(model.image().edges.size()),
        current_supports_(domains),
        lost_(domains.largest_size()),
        dead_(domains.largest_size()) {
    for (Node table = model.image().variable_nodes(); table < model.image().node_count(); ++table) {
      for (const Column& column : columns(table)) {
        const Arc& arc = column.from_table;
        const uint32_t values = domains.full_size(arc.target);
        const auto [entry, is_new] = shared_.try_emplace(key_of_cells(model.network, arc));
        if (is_new) {
          entry->second = {{values,
                            [&](const auto& add) {
                              for_each_cell(model.network, arc,
                                            [&](uint32_t row, uint32_t value) { add(value, row); });
                            }},
                           cells_of(model.network, arc)};
        }
        edges_[arc.edge] = {&entry->second, current_supports_.size()};
        for (uint32_t value = 0; value < values; ++value) current_supports_.push_back(0);
      }
    }
  }

  bool revise(const NodeQueue::Entry& entry) override { return update_and_filter(*this, entry); }

  bool update(const Column& column, uint32_t since) {
    const Arc& arc = column.into_table;
    if (since == kNone) return reviser().revise(arc, kNone);
    const EdgeState& edge = edges_[arc.edge];
    domains().collect_lost(arc.source, since, lost_);
    lost_.drain_words([&](uint32_t index, Word values) {
      for_each_bit(values, index * kWordBits, [&](uint32_t value) {
        const std::span<const uint32_t> rows =
            edge.tuples->of_value[value].subspan(current_supports_[edge.first_value + value]);
        count_reads(rows.size());
        for (const uint32_t row : rows) {
          if (domains().contains(arc.target, row) && edge.tuples->cells[row] != kStarCell) dead_.insert(row);
        }
      });
    });
    return domains().drop(arc.target, dead_, arc.edge);
  }

  bool filter(const Column& column, uint32_t /*since*/) {
    const Arc& arc = column.from_table;
    const EdgeState& edge = edges_[arc.edge];
    domains().for_each_value(arc.target, [&](uint32_t value) {
      const std::span<const uint32_t> rows = edge.tuples->of_value[value];
      const uint32_t current = current_supports_[edge.first_value + value];
      uint32_t next = current;
      while (next < rows.size() && !domains().contains(arc.source, rows[next])) ++next;
      count_reads(next - current + 1);
      if (next == rows.size()) {
        dead_.insert(value);
      } else if (next != current) {
        current_supports_.set(edge.first_value + value, next);
      }
    });
    return domains().drop(arc.target, dead_, arc.edge);
  }

  void backtracked() override {
    TablePropagator::backtracked();
    current_supports_.backtracked();
  }

 private:
  struct Tuples {
    CompressedRows<uint32_t> of_value;
    std::vector<uint32_t> cells;
  };
  struct EdgeState {
    const Tuples* tuples = nullptr;
    size_t first_value = 0;
  };

  std::map<uint64_t, Tuples> shared_;
  std::vector<EdgeState> edges_;
  ReversibleIntegers current_supports_;  // per edge and value: its tuples before this one are gone
  ScratchSet lost_;
  ScratchSet dead_;
};

}  // namespace

std::unique_ptr<Propagator> make_hac(const Model& model, Domains& domains) {
  return std::make_unique<Hac>(model, domains);
}

}  // namespace becc::rt
