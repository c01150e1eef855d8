// Revising one arc.
#pragma once

#include <utility>

#include "runtime/file/network.hpp"
#include "runtime/state/domains.hpp"

namespace becc::rt {

/// The three revisions of the paper's section 5 (seekSupport, reset and delete) for each kind of arc.
class Reviser {
 public:
  Reviser(const Network& network, Domains& domains, size_t residues)
      : network_(network),
        domains_(domains),
        residues_(residues),
        lost_(domains.largest_size()),
        found_(domains.largest_size()) {}

  /// Removes the target's values that have no support. The target was consistent with the source before the
  /// source's event `since`; kNone makes no such promise. False on a wipe-out.
  [[gnu::always_inline]] bool revise(const Arc& arc, uint32_t since) {
    blocks_ += (domains_.word_count(arc.source) + domains_.word_count(arc.target)) / kBlockWords;
    switch (arc.kind) {
      case Arc::Kind::kWordUnion: return unite_word(arc);
      case Arc::Kind::kWordSeek: return seek_word(arc);
      case Arc::Kind::kUnion: return unite(arc, since);
      case Arc::Kind::kSeek: return seek(arc);
      default: return revise_sparse(arc, since);
    }
  }

  /// The blocks in the domains that it has revised since the last call.
  uint64_t take_blocks() { return std::exchange(blocks_, 0); }

 private:
  bool unite_word(const Arc& arc) {
    Word supported = 0;
    for_each_bit(domains_.word(arc.source), 0, [&](uint32_t row) { supported |= arc.matrix[row]; });
    return domains_.keep(arc.target, supported, arc.edge);
  }

  bool seek_word(const Arc& arc) {
    const Word source = domains_.word(arc.source);
    Word supported = 0;
    for_each_bit(domains_.word(arc.target), 0, [&](uint32_t row) {
      supported |= static_cast<Word>((arc.matrix[row] & source) != 0) << row;
    });
    return domains_.keep(arc.target, supported, arc.edge);
  }

  [[gnu::always_inline]] bool unite(const Arc& arc, uint32_t since) {
    if (domains_.is_multiword(arc.source)) return unite_multiword(arc, since);
    const bool deletes = arc.functional && lost_fewer_than_left(arc.source, since);
    const Word left = domains_.word(arc.source);
    const Word chosen = deletes ? domains_.event(since).before & ~left : left;
    const RowSelection rows{arc.matrix, &chosen, domains_.word_count(arc.target), 1};
    return deletes ? domains_.drop_union(arc.target, rows, arc.edge)
                   : domains_.keep_union(arc.target, rows, arc.edge);
  }

  [[gnu::always_inline]] bool seek(const Arc& arc) {
    if (domains_.is_multiword(arc.target)) return seek_multiword(arc);
    return domains_.keep(arc.target, rows_meeting(arc, 0, domains_.word(arc.target)), arc.edge);
  }

  /// Which of the target's values in its word `index` have a support.
  Word rows_meeting(const Arc& arc, uint32_t index, Word values) {
    const uint32_t stride = domains_.word_count(arc.source);
    const size_t first = size_t{index} * kWordBits;
    return domains_.kernels().rows_meeting(
        domains_.blocks(arc.source), arc.matrix + first * stride, stride, values,
        arc.residues == kNone ? nullptr : &residues_[arc.residues + first]);
  }

  [[nodiscard]] bool lost_fewer_than_left(Node node, uint32_t since) const {
    return since != kNone && domains_.event(since).size_before < 2 * domains_.size(node);
  }

  bool unite_multiword(const Arc& arc, uint32_t since);
  bool seek_multiword(const Arc& arc);
  bool revise_sparse(const Arc& arc, uint32_t since);
  bool has_sparse_support(const Arc& arc, const Lists& supports, uint32_t value);

  const Network& network_;
  Domains& domains_;
  std::vector<uint32_t> residues_;
  ScratchSet lost_;
  ScratchSet found_;
  uint64_t blocks_ = 0;
};

}  // namespace becc::rt
