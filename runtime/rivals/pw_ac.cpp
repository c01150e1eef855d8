// PW-AC (Samaras and Stergiou, JAIR 2005). A constraint of the dual encoding is piecewise functional: the
// tuples on each side fall into groups, and a group supports one group of the other side. So a counter per
// group replaces the search for supports.
#include <array>
#include <map>
#include <optional>

#include "runtime/rivals/reversible.hpp"
#include "runtime/rivals/rivals.hpp"
#include "runtime/state/queues.hpp"
#include "runtime/tables/reviser.hpp"

namespace becc::rt {
namespace {

/// One side of a matrix. Groups that support each other have the same number.
struct Groups {
  std::vector<uint32_t> of_value;  // kNone for one without supports
  CompressedRows<uint32_t> members;
};

/// Of the rows and of the columns, if the matrix is piecewise functional. A star makes it otherwise.
std::optional<std::array<Groups, 2>> piecewise_decomposition(const Image& image,
                                                             const format::Matrix& matrix) {
  std::array<Groups, 2> sides;
  std::vector<uint32_t>& of_row = sides[0].of_value = std::vector(matrix.rows, kNone);
  std::vector<uint32_t>& of_column = sides[1].of_value = std::vector(matrix.columns, kNone);
  uint32_t groups = 0;
  uint64_t pairs = 0;
  bool is_within_groups = true;
  image.for_each_pair(matrix, [&](uint32_t row, uint32_t column) {
    if (of_row[row] == kNone) of_row[row] = of_column[column] == kNone ? groups++ : of_column[column];
    if (of_column[column] == kNone) of_column[column] = of_row[row];
    is_within_groups &= of_row[row] == of_column[column];
    ++pairs;
  });
  for (Groups& side : sides) {
    side.members = {groups, [&](const auto& add) {
                      for (uint32_t value = 0; value < side.of_value.size(); ++value) {
                        if (side.of_value[value] != kNone) add(side.of_value[value], value);
                      }
                    }};
  }
  for (uint32_t group = 0; group < groups; ++group)
    pairs -= sides[0].members[group].size() * sides[1].members[group].size();
  return is_within_groups && pairs == 0 ? std::optional(std::move(sides)) : std::nullopt;
}

class PwAc final : public Propagator {
 public:
  PwAc(const Network& network, Domains& domains)
      : domains_(domains),
        reviser_(network, domains, network.residue_count()),
        arcs_(network.image().node_count()),
        counters_(domains),
        queue_(arcs_.size()),
        lost_(domains.largest_size()),
        dead_(domains.largest_size()) {
    for (Node node = 0; node < arcs_.size(); ++node) {
      for (const Arc& arc : network.arcs_from(node)) arcs_[node].push_back(with_groups(network, arc));
      queue_.push({node, kNone, kDecided});
    }
  }

  bool propagate(WorkMeter& meter) override {
    for (bool consistent = true; consistent;) {
      for (; next_event_ < domains_.event_count(); ++next_event_)
        queue_.push({domains_.event(next_event_).node, next_event_, kDecided});
      if (queue_.empty()) return true;
      meter.charge_run(params.work_table_step + params.work_operand * std::exchange(steps_, 0));
      consistent = revise_neighbours(queue_.pop_smallest(domains_));
    }
    queue_.clear();
    return false;
  }

  void backtracked() override {
    counters_.backtracked();
    if (next_event_ <= domains_.event_count()) return;
    next_event_ = domains_.event_count();
    queue_.clear();
  }

 private:
  struct GroupedArc {
    Arc arc;
    const Groups* source = nullptr;  // null if it is revised as any binary constraint
    const Groups* target = nullptr;
    size_t first_counter = 0;
  };

  GroupedArc with_groups(const Network& network, const Arc& arc) {
    if (!network.is_factor(arc.source) && !network.is_factor(arc.target)) return {arc};
    const format::Edge& edge = network.image().edges[arc.edge];
    const auto [entry, is_new] = decompositions_.try_emplace(edge.matrix);
    auto& sides = entry->second;
    if (is_new) sides = piecewise_decomposition(network.image(), network.matrix_of(arc.edge));
    if (!sides) return {arc};
    const size_t side = edge.row_node == arc.source ? 0 : 1;
    const GroupedArc grouped{arc, &(*sides)[side], &(*sides)[1 - side], counters_.size()};
    for (size_t group = 0; group < grouped.source->members.key_count(); ++group)
      counters_.push_back(grouped.source->members[group].size());
    return grouped;
  }

  void list_lost_values(Node node, uint32_t since) {
    lost_values_.clear();
    if (since != kNone) domains_.collect_lost(node, since, lost_);
    for (uint32_t index = 0; since == kNone && index < domains_.word_count(node); ++index)
      lost_.insert_word(index, full_word(domains_.full_size(node), index) & ~domains_.words(node)[index]);
    lost_.drain_words([&](uint32_t index, Word values) {
      for_each_bit(values, index * kWordBits, [&](uint32_t value) { lost_values_.push_back(value); });
    });
  }

  bool revise_neighbours(const NodeQueue::Entry& change) {
    if (arcs_[change.node].empty()) return true;
    list_lost_values(change.node, change.since);
    return std::ranges::all_of(arcs_[change.node], [&](const GroupedArc& each) {
      steps_ += lost_values_.size();
      if (each.source != nullptr && !count_down(each)) return false;
      return (each.source != nullptr && change.since != kNone) || reviser_.revise(each.arc, change.since);
    });
  }

  bool count_down(const GroupedArc& each) {
    for (const uint32_t value : lost_values_) {
      const uint32_t group = each.source->of_value[value];
      if (group == kNone) continue;
      const size_t counter = each.first_counter + group;
      counters_.set(counter, counters_[counter] - 1);
      if (counters_[counter] > 0) continue;
      for (const uint32_t partner : each.target->members[group]) dead_.insert(partner);
    }
    return domains_.drop(each.arc.target, dead_, each.arc.edge);
  }

  Domains& domains_;
  Reviser reviser_;
  std::map<uint32_t, std::optional<std::array<Groups, 2>>> decompositions_;  // by matrix
  std::vector<std::vector<GroupedArc>> arcs_;                                // per node
  ReversibleIntegers counters_;  // per arc and group of its source: the live members
  uint32_t next_event_ = 0;
  NodeQueue queue_;
  ScratchSet lost_;
  ScratchSet dead_;
  std::vector<uint32_t> lost_values_;
  uint64_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Propagator> make_pw_ac(const Model& model, Domains& domains) {
  return std::make_unique<PwAc>(model.network, domains);
}

}  // namespace becc::rt
