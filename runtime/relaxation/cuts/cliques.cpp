// Clique cuts: of literals that conflict in pairs, at most one holds (Atamtürk, Nemhauser and Savelsbergh,
// EJOR 2000).
#include "runtime/relaxation/cuts/cuts.hpp"

namespace becc::rt {

ColumnConflicts::ColumnConflicts(const Linearization& program)
    : box_(program.box), sets_with_(2 * program.box.size()), marks_(sets_with_.size()) {
  for (const Row& row : program.rows) {
    add_sets_of(row, 1, program.box);
    if (row.lower == row.upper) add_sets_of(row, -1, program.box);
  }
}

/// The heaviest literals, as long as any two of them overfill the row.
void ColumnConflicts::add_sets_of(const Row& row, int sign, const ColumnBox& box) {
  int64_t room = sign > 0 ? row.upper : -row.lower;
  std::vector<std::pair<int64_t, uint32_t>> literals;
  for (const auto [column, coefficient] : row.terms) {
    const bool rises = sign * coefficient > 0;
    room -= sign * coefficient * (rises ? box[column].low : box[column].high);
    if (box[column].low + 1 == box[column].high)
      literals.emplace_back(std::abs(coefficient), 2 * column + (rises ? 0 : 1));
  }
  std::ranges::sort(literals, std::greater<>());
  size_t size = 1;
  while (size < literals.size() && literals[size - 1].first + literals[size].first > room) ++size;
  if (size < 2) return;
  std::vector<uint32_t>& set = sets_.emplace_back();
  for (const auto& [weight, literal] : std::span(literals).first(size)) {
    set.push_back(literal);
    sets_with_[literal].push_back(static_cast<uint32_t>(sets_.size() - 1));
  }
}

/// Also marks them.
std::vector<uint32_t> ColumnConflicts::neighbours_of(uint32_t literal, WorkMeter& meter) {
  std::vector<uint32_t> neighbours;
  ++mark_;
  for (const uint32_t set : sets_with_[literal]) {
    for (const uint32_t other : sets_[set]) {
      if (other != literal && std::exchange(marks_[other], mark_) != mark_) neighbours.push_back(other);
    }
    meter.add(5 + 3 * sets_[set].size());
  }
  return neighbours;
}

void ColumnConflicts::keep_neighbours(uint32_t literal, std::vector<uint32_t>& candidates, WorkMeter& meter) {
  neighbours_of(literal, meter);
  std::erase_if(candidates, [&](uint32_t other) { return marks_[other] != mark_; });
}

/// Grows a clique greedily from each fractional literal. One that is violated then takes in literals at 0
/// too.
void ColumnConflicts::separate_clique_cuts(CutRound& round) {
  constexpr double kSlight = 1e-3;
  const auto value_of = [&](uint32_t literal) {
    const uint32_t column = literal / 2;
    const double above = round.point[column] - static_cast<double>(box_[column].low);
    return literal % 2 == 0 ? above : 1 - above;
  };
  const uint64_t end = round.meter.work() + params.cuts_family_work;
  std::vector<bool> is_covered(sets_with_.size());
  for (uint32_t first = 0; first < sets_with_.size() && round.meter.work() < end; ++first) {
    if (sets_with_[first].size() < 2 || is_covered[first] || value_of(first) < kSlight ||
        value_of(first) > 1 - kSlight)
      continue;
    std::vector<uint32_t> candidates = neighbours_of(first, round.meter);
    std::ranges::stable_sort(candidates, {}, value_of);
    round.meter.charge(30 * candidates.size());
    std::vector<uint32_t> clique = {first};
    double total = value_of(first);
    while (!candidates.empty() && (total > 1 + kSlight || value_of(candidates.back()) > kSlight)) {
      total += value_of(clique.emplace_back(candidates.back()));
      keep_neighbours(clique.back(), candidates, round.meter);
    }
    if (total <= 1 + kSlight) continue;
    for (const uint32_t literal : clique) {
      is_covered[literal] = true;
      round.sum.add(literal / 2, literal % 2 == 0 ? 1 : -1);
      round.sum.add_constant(literal % 2 == 0 ? -box_[literal / 2].low : box_[literal / 2].high);
    }
    round.sum.add_constant(-1);
    round.offer(round.sum.take());
  }
}

}  // namespace becc::rt
