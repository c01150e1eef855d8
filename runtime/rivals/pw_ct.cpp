// PW-CT (Schneider and Choueiry, CP 2018): Compact-Table, and at its fixpoint pairwise consistency. A block
// is the rows of a table that agree on the variables shared with another table. Blocks are not stored, but
// made when needed by intersecting support masks.
#include "runtime/rivals/cells.hpp"
#include "runtime/rivals/rivals.hpp"
#include "runtime/state/queues.hpp"
#include "runtime/tables/reviser.hpp"

namespace becc::rt {
namespace {

class PwCt final : public Propagator {
 public:
  PwCt(const Model& model, Domains& domains)
      : network_(model.network),
        domains_(domains),
        compact_table_(make_compact_table(model, domains)),
        reviser_(network_, domains, network_.residue_count()),
        masks_(model.image().edges.size()),
        overlaps_(model.image().node_count()),
        queue_(model.image().node_count()),
        lost_(domains.largest_size()),
        found_(domains.largest_size()) {
    for (Node table = model.image().variable_nodes(); table < model.image().node_count(); ++table) {
      const std::span<const Arc> columns = network_.arcs_from(table);
      // Two starred rows can agree with each other and still with no one value.
      if (!std::ranges::all_of(columns, [&](const Arc& arc) { return network_.reverse(arc).functional; }))
        continue;
      for (const Arc& arc : columns)
        masks_[arc.edge] =
            &shared_.try_emplace(key_of_cells(network_, arc), Masks{&arc, {}, {}}).first->second;
      queue_.push({table, kNone, kDecided});
    }
  }

  bool propagate(WorkMeter& meter) override {
    while (compact_table_->propagate(meter)) {
      for (; next_event_ < domains_.event_count(); ++next_event_) {
        if (const Node node = domains_.event(next_event_).node; network_.is_factor(node))
          queue_.push({node, next_event_, kDecided});
      }
      if (queue_.empty()) return true;
      meter.charge_run(params.work_table_step + params.work_scan * std::exchange(reads_, 0));
      if (!revise_neighbours(queue_.pop_smallest(domains_))) break;
    }
    queue_.clear();
    return false;
  }

  void backtracked() override {
    compact_table_->backtracked();
    if (next_event_ <= domains_.event_count()) return;
    next_event_ = domains_.event_count();
    queue_.clear();
  }

 private:
  struct Masks {
    const Arc* column;
    std::vector<uint32_t> cells;  // empty until it is needed
    std::vector<std::vector<Word>> of_value;
  };
  /// The columns of one variable in the changed table, and in its neighbour.
  using Overlap = std::vector<std::array<Masks*, 2>>;

  void fill(Masks& masks) const {
    if (!masks.cells.empty()) return;
    const Arc& column = *masks.column;
    masks.cells.resize(domains_.full_size(column.source));
    masks.of_value.assign(domains_.full_size(column.target),
                          std::vector<Word>(domains_.word_count(column.source)));
    for_each_cell(network_, column, [&](uint32_t row, uint32_t value) {
      masks.cells[row] = value;
      masks.of_value[value][row / kWordBits] |= bit(row);
    });
  }

  /// Where fewer than two shared variables are free, Compact-Table is enough.
  bool revise_neighbours(const NodeQueue::Entry& change) {
    for (const Node table : neighbours_) overlaps_[table].clear();
    neighbours_.clear();
    for (const Arc& own : network_.arcs_from(change.node)) {
      if (masks_[own.edge] == nullptr || domains_.size(own.target) == 1) continue;
      reads_ += network_.arcs_from(own.target).size();
      for (const Arc& other : network_.arcs_from(own.target)) {
        if (masks_[other.edge] == nullptr || other.target == change.node) continue;
        overlaps_[other.target].push_back({masks_[own.edge], masks_[other.edge]});
        if (overlaps_[other.target].size() == 1) neighbours_.push_back(other.target);
      }
    }
    return std::ranges::all_of(
        neighbours_, [&](Node table) { return overlaps_[table].size() < 2 || revise(change, table); });
  }

  /// The rows of that side which agree with the changed table's row.
  void make_block(const Overlap& overlap, uint32_t row, size_t side) {
    const auto mask = [&](const auto& columns) -> const std::vector<Word>& {
      return columns[side]->of_value[columns[0]->cells[row]];
    };
    block_ = mask(overlap.front());
    for (const auto& columns : std::span(overlap).subspan(1))
      std::ranges::transform(block_, mask(columns), block_.begin(), std::bit_and());
    reads_ += overlap.size() * block_.size();
  }

  /// Keeps the blocks of the live rows, or drops those that the lost rows have emptied, whichever are fewer.
  bool revise(const NodeQueue::Entry& change, Node target) {
    for (const auto& columns : overlaps_[target]) {
      for (Masks* const masks : columns) fill(*masks);
    }
    const bool keeps =
        change.since == kNone || domains_.event(change.since).size_before > 2 * domains_.size(change.node);
    const Word* const live = domains_.words(change.node);
    if (!keeps) domains_.collect_lost(change.node, change.since, lost_);
    const Word* const rows = keeps ? live : lost_.words();
    unchecked_.assign(rows, rows + domains_.word_count(change.node));
    lost_.clear();
    for (uint32_t index = 0; index < unchecked_.size(); ++index) {
      while (unchecked_[index] != 0) {
        const uint32_t row = index * kWordBits + lowest(unchecked_[index]);
        unchecked_[index] &= ~bit(row);
        make_block(overlaps_[target], row, 0);
        Word alive = 0;
        for (size_t word = 0; word < block_.size(); ++word) {
          alive |= block_[word] & live[word];
          unchecked_[word] &= ~block_[word];
        }
        if (!keeps && alive != 0) continue;
        make_block(overlaps_[target], row, 1);
        for (uint32_t word = 0; word < block_.size(); ++word) found_.insert_word(word, block_[word]);
      }
    }
    const uint32_t event = domains_.event_count();
    const Reason reason = network_.reason_of_table(change.node);
    if (!(keeps ? domains_.keep(target, found_, reason) : domains_.drop(target, found_, reason)))
      return false;
    return event == domains_.event_count() ||
           std::ranges::all_of(network_.arcs_from(target),
                               [&](const Arc& arc) { return reviser_.revise(arc, event); });
  }

  const Network& network_;
  Domains& domains_;
  std::unique_ptr<Propagator> compact_table_;
  Reviser reviser_;
  std::map<uint64_t, Masks> shared_;
  std::vector<Masks*> masks_;      // per edge; null unless it is a column of a table without stars
  std::vector<Overlap> overlaps_;  // per table, with the one that has changed
  std::vector<Node> neighbours_;
  uint32_t next_event_ = 0;
  NodeQueue queue_;
  ScratchSet lost_;
  ScratchSet found_;
  std::vector<Word> unchecked_;
  std::vector<Word> block_;
  uint64_t reads_ = 0;
};

}  // namespace

std::unique_ptr<Propagator> make_pw_ct(const Model& model, Domains& domains) {
  return std::make_unique<PwCt>(model, domains);
}

}  // namespace becc::rt
