#include "runtime/tables/reviser.hpp"

namespace becc::rt {

bool Reviser::unite_multiword(const Arc& arc, uint32_t since) {
  RowSelection rows{arc.matrix, domains_.words(arc.source), domains_.word_count(arc.target),
                    (domains_.full_size(arc.source) + kWordBits - 1) / kWordBits};
  if (!arc.functional || !lost_fewer_than_left(arc.source, since))
    return domains_.keep_union(arc.target, rows, arc.edge);
  domains_.collect_lost(arc.source, since, lost_);
  rows.chosen = lost_.words();
  const bool alive = domains_.drop_union(arc.target, rows, arc.edge);
  lost_.clear();
  return alive;
}

bool Reviser::seek_multiword(const Arc& arc) {
  domains_.for_each_word(arc.target, [&](uint32_t index, Word values) {
    if (const Word unsupported = values & ~rows_meeting(arc, index, values))
      found_.insert_word(index, unsupported);
  });
  return domains_.drop(arc.target, found_, arc.edge);
}

bool Reviser::has_sparse_support(const Arc& arc, const Lists& supports, uint32_t value) {
  const Word* const source = domains_.words(arc.source);
  const std::span<const uint32_t> candidates = supports[value];
  uint32_t* const residue = arc.residues == kNone ? nullptr : &residues_[arc.residues + value];
  if (residue != nullptr && !candidates.empty() && test(source, candidates[*residue])) return true;
  for (uint32_t position = 0; position < candidates.size(); ++position) {
    if (!test(source, candidates[position])) continue;
    if (residue != nullptr) *residue = position;
    return true;
  }
  return false;
}

/// Takes whichever walk is shortest: from the lost values, from those that are left, or over the target.
bool Reviser::revise_sparse(const Arc& arc, uint32_t since) {
  const Lists& supported = network_.partners(arc.edge, arc.source);
  const Lists& supports = network_.partners(arc.edge, arc.target);
  const format::Matrix& matrix = network_.matrix_of(arc.edge);
  const uint64_t degree = matrix.pairs / domains_.full_size(arc.source) + 1;
  const uint32_t left = domains_.size(arc.source);
  const uint32_t lost = since == kNone ? kNone : domains_.event(since).size_before - left;
  const Word* const target = domains_.words(arc.target);

  if (std::min(left, lost) * degree > 4 * uint64_t{domains_.size(arc.target)}) {
    domains_.for_each_value(arc.target, [&](uint32_t value) {
      if (!has_sparse_support(arc, supports, value)) found_.insert(value);
    });
  } else if (lost < left) {
    domains_.collect_lost(arc.source, since, lost_);
    lost_.drain_words([&](uint32_t index, Word values) {
      for_each_bit(values, index * kWordBits, [&](uint32_t gone) {
        for (const uint32_t value : supported[gone]) {
          if (test(target, value) &&
              (arc.functional || (!found_.contains(value) && !has_sparse_support(arc, supports, value)))) {
            found_.insert(value);
          }
        }
      });
    });
  } else {
    domains_.for_each_value(arc.source, [&](uint32_t support) {
      for (const uint32_t value : supported[support]) found_.insert(value);
    });
    return domains_.keep(arc.target, found_, arc.edge);
  }
  return domains_.drop(arc.target, found_, arc.edge);
}

}  // namespace becc::rt
