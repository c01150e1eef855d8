// AC3bit with residues (Lecoutre and Vion, 2008). It knows nothing of an encoding's structure: every revision
// seeks a support for each value, so it needs each matrix in both directions.
#include "runtime/rivals/rivals.hpp"
#include "runtime/state/queues.hpp"
#include "runtime/tables/reviser.hpp"

namespace becc::rt {
namespace {

class Ac3Bit final : public Propagator {
 public:
  Ac3Bit(const Network& network, Domains& domains)
      : domains_(domains),
        transposed_(network.image().matrices.size()),
        residue_count_(network.residue_count()),
        arcs_(seeking_arcs(network)),
        reviser_(network, domains, residue_count_),
        first_factor_(network.image().variable_nodes()),
        variables_(first_factor_),
        factors_(network.image().node_count()),
        unsupported_(domains.largest_size()) {
    for (Node node = 0; node < network.image().node_count(); ++node)
      queue_of(node).push({node, kNone, kDecided});
  }

  bool propagate(WorkMeter& meter) override {
    for (bool consistent = true; consistent;) {
      for (; next_event_ < domains_.event_count(); ++next_event_) {
        const Event& event = domains_.event(next_event_);
        queue_of(event.node).push({event.node, kNone, event.reason});
      }
      if (variables_.empty() && factors_.empty()) return true;
      meter.charge_run(params.work_table_step);
      consistent = revise_neighbours(variables_.empty() ? factors_.pop_smallest(domains_) : variables_.pop());
    }
    clear_queues();
    return false;
  }

  void backtracked() override {
    if (next_event_ <= domains_.event_count()) return;
    next_event_ = domains_.event_count();
    clear_queues();
  }

 private:
  void clear_queues() {
    variables_.clear();
    factors_.clear();
  }

  NodeQueue& queue_of(Node node) { return node < first_factor_ ? variables_ : factors_; }

  const Word* transposed(const Network& network, uint32_t edge) {
    AlignedWords& words = transposed_[network.image().edges[edge].matrix];
    if (!words.empty()) return words.data();
    const format::Matrix& matrix = network.matrix_of(edge);
    const size_t stride = words_for(matrix.rows);
    words.resize(matrix.columns * stride);
    network.image().for_each_pair(
        matrix, [&](uint32_t row, uint32_t column) { words[column * stride + row / kWordBits] |= bit(row); });
    return words.data();
  }

  /// The network's arcs, with a row for each value of the target. `kUnion` remains only as the mark of a
  /// multiword target with a one-word source.
  CompressedRows<Arc> seeking_arcs(const Network& network) {
    return {network.image().node_count(), [&](const auto& add) {
              residue_count_ = network.residue_count();
              for (Node node = 0; node < network.image().node_count(); ++node) {
                for (Arc arc : network.arcs_from(node)) {
                  if (arc.kind == Arc::Kind::kWordUnion || arc.kind == Arc::Kind::kUnion)
                    arc.matrix = transposed(network, arc.edge);
                  if (arc.kind == Arc::Kind::kWordUnion) arc.kind = Arc::Kind::kWordSeek;
                  if (arc.kind == Arc::Kind::kUnion && domains_.is_multiword(node)) {
                    arc.kind = Arc::Kind::kSeek;
                    arc.residues = static_cast<uint32_t>(residue_count_);
                    residue_count_ += domains_.full_size(arc.target);
                  }
                  add(node, arc);
                }
              }
              require(residue_count_ < kNone, "counts that fit 32 bits");
            }};
  }

  bool seek_in_word(const Arc& arc) {
    const Word source = domains_.word(arc.source);
    domains_.for_each_word(arc.target, [&](uint32_t index, Word values) {
      const Word* const rows = arc.matrix + size_t{index} * kWordBits;
      Word dead = 0;
      for_each_bit(values, 0,
                   [&](uint32_t value) { dead |= static_cast<Word>((rows[value] & source) == 0) << value; });
      if (dead != 0) unsupported_.insert_word(index, dead);
    });
    return domains_.drop(arc.target, unsupported_, arc.edge);
  }

  bool revise_neighbours(const NodeQueue::Entry& change) {
    for (const Arc& arc : arcs_[change.node]) {
      if (domains_.size(change.node) > arc.wake_size) break;
      if (arc.edge == change.cause ||
          (change.node >= first_factor_ && arc.target < first_factor_ && domains_.size(arc.target) == 1))
        continue;
      if (!(arc.kind == Arc::Kind::kUnion ? seek_in_word(arc) : reviser_.revise(arc, kNone))) return false;
    }
    return true;
  }

  Domains& domains_;
  std::vector<AlignedWords> transposed_;  // per matrix
  size_t residue_count_;
  CompressedRows<Arc> arcs_;
  Reviser reviser_;
  Node first_factor_;
  uint32_t next_event_ = 0;
  NodeQueue variables_;
  NodeQueue factors_;
  ScratchSet unsupported_;
};

}  // namespace

std::unique_ptr<Propagator> make_ac3_bit(const Model& model, Domains& domains) {
  return std::make_unique<Ac3Bit>(model.network, domains);
}

}  // namespace becc::rt
