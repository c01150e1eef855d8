// Zero-half cuts (Caprara and Fischetti, 1996): half of a sum of rows whose coefficients are even and whose
// limit is odd, rounded down. Such sums are found by elimination modulo 2 (Koster, Zymolka and Kutschka,
// Algorithmica 2009).
#include <cmath>

#include "runtime/relaxation/cuts/cuts.hpp"

namespace becc::rt {
namespace {

/// Each odd column loses its distance from its bound. The cut is violated while that and the rows' slack stay
/// below 1.
struct HalvedSum {
  std::vector<uint32_t> odd_columns;  // ascending, without those at a bound
  std::vector<uint32_t> rows;
  bool is_odd;
  double slack;
};

constexpr double kMostLoss = 0.9;
constexpr double kAtBound = 1e-4;

double distance_from_bound(const CutRound& round, uint32_t column) {
  return std::min(round.point[column] - static_cast<double>(round.box[column].low),
                  static_cast<double>(round.box[column].high) - round.point[column]);
}

std::vector<HalvedSum> nearly_tight_rows(const CutRound& round) {
  std::vector<HalvedSum> sums;
  for (uint32_t number = 0; number < round.rows.size(); ++number) {
    const Row& row = *round.rows[number];
    round.meter.add(5 * row.terms.size());
    HalvedSum sum{{},
                  {number},
                  row.upper % 2 != 0,
                  std::max(0.0, static_cast<double>(row.upper) - row.activity(round.point))};
    if (sum.slack >= kMostLoss || row.magnitude > 0x1p40) continue;
    for (const auto [column, coefficient] : row.terms) {
      if (coefficient % 2 == 0) continue;
      const auto [low, high] = round.box[column];
      sum.is_odd ^=
          (2 * round.point[column] > static_cast<double>(low) + static_cast<double>(high) ? high : low) % 2 !=
          0;
      if (distance_from_bound(round, column) > kAtBound) sum.odd_columns.push_back(column);
    }
    if (!sum.odd_columns.empty()) sums.push_back(std::move(sum));
  }
  return sums;
}

void toggle(std::vector<uint32_t>& own, const std::vector<uint32_t>& other) {
  std::vector<uint32_t> result;
  result.reserve(own.size() + other.size());
  std::ranges::set_symmetric_difference(own, other, std::back_inserter(result));
  own = std::move(result);
}

}  // namespace

void separate_zero_half_cuts(CutRound& round) {
  std::vector<HalvedSum> sums = nearly_tight_rows(round);
  std::ranges::stable_sort(
      sums, {}, [](const HalvedSum& sum) { return std::pair(sum.slack > kAtBound, sum.odd_columns.size()); });
  const auto distance = [&](uint32_t column) { return distance_from_bound(round, column); };
  std::vector<uint32_t> pivots(round.point.size(), kNone);  // per column, the sum that eliminates it
  const uint64_t end = round.meter.work() + params.cuts_family_work;
  const size_t most = round.found.size() + params.cuts_per_round;
  for (uint32_t number = 0; number < sums.size() && round.meter.work() < end && round.found.size() < most;
       ++number) {
    HalvedSum& sum = sums[number];
    while (sum.slack < kMostLoss) {
      double loss = sum.slack;
      for (const uint32_t column : sum.odd_columns) loss += distance(column);
      round.meter.charge(60 + 8 * (sum.odd_columns.size() + sum.rows.size()));
      if (sum.is_odd && loss < kMostLoss) {
        std::vector<std::pair<uint32_t, int64_t>> weights;
        weights.reserve(sum.rows.size());
        for (const uint32_t row : sum.rows) weights.emplace_back(row, 1);
        round_sum(round, weights, 2);
        break;
      }
      if (sum.odd_columns.empty()) break;
      uint32_t& pivot = pivots[*std::ranges::max_element(sum.odd_columns, {}, distance)];
      if (pivot == kNone) {
        pivot = number;
        break;
      }
      toggle(sum.odd_columns, sums[pivot].odd_columns);
      toggle(sum.rows, sums[pivot].rows);
      sum.is_odd ^= sums[pivot].is_odd;
      sum.slack += sums[pivot].slack;
    }
  }
}

}  // namespace becc::rt
