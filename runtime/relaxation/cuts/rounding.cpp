// Mixed-integer rounding (Marchand and Wolsey, Operations Research 2001), and Gomory's cuts as a case of it.
// Every column and every slack is an integer. For integers y >= 0, a divisor d and r = b mod d:
//
//     sum(a[j] * y[j]) <= b  =>  sum((floor(a[j] / d) + max(0, a[j] mod d - r) / (d - r)) * y[j]) <= floor(b
//     / d)
//
// That is multiplied by a small integer, and its coefficients are rounded down.
#include <cmath>
#include <numeric>

#include "runtime/relaxation/cuts/cuts.hpp"

namespace becc::rt {
namespace {

/// The sum of the rows leaves room to multiply it by a scale and by a row's numbers.
constexpr int kSumBits = 90;
constexpr double kInside = 1e-4;

/// The distance of a column from one of its bounds, or of a row's activity from one of its own.
struct Distance {
  Int128 coefficient;
  double value;
  uint32_t index;
  bool is_of_a_row;
  bool is_from_upper;
};

class Rounding {
 public:
  Rounding(CutRound& round, std::span<const std::pair<uint32_t, int64_t>> weights) : round_(round) {
    size_t terms = 0;
    for (const auto& [number, weight] : weights) {
      const Row& row = *round.rows[number];
      terms += row.terms.size();
      round.sum.add_row(row, weight);
      if (row.lower == row.upper || weight == 0) continue;
      // The row is taken at the bound nearer to the point, whatever the sign of its weight.
      const double activity = row.activity(round.point);
      const bool is_upper =
          static_cast<double>(row.upper) - activity <= activity - static_cast<double>(row.lower);
      if (is_upper != (weight > 0))
        round.sum.add_constant(Int128{weight} * (Int128{row.upper} - row.lower) * (is_upper ? -1 : 1));
      distances_.push_back({is_upper ? weight : -Int128{weight},
                            std::abs(static_cast<double>(is_upper ? row.upper : row.lower) - activity),
                            number, true, is_upper});
    }
    const WideInequality sum = round.sum.take();
    limit_ = sum.limit;
    for (const auto& [column, coefficient] : sum.terms) {
      const auto [low, high] = round.box[column];
      const bool is_upper = 2 * round.point[column] > static_cast<double>(low) + static_cast<double>(high);
      limit_ -= coefficient * (is_upper ? high : low);
      if (low < high)
        distances_.push_back({is_upper ? -coefficient : coefficient,
                              is_upper ? static_cast<double>(high) - round.point[column]
                                       : round.point[column] - static_cast<double>(low),
                              column, false, is_upper});
    }
    round.meter.charge(6 * terms + 20 * distances_.size());
  }

  /// Rounded weights leave coefficients just short of a multiple of the divisor, which would lose a whole
  /// step.
  void lift_near_multiples(Int128 divisor) {
    for (Distance& each : distances_) {
      const Int128 missing = -each.coefficient - floor_quotient(-each.coefficient, divisor) * divisor;
      const Int128 range = each.is_of_a_row
                               ? Int128{round_.rows[each.index]->upper} - round_.rows[each.index]->lower
                               : Int128{round_.box[each.index].high} - round_.box[each.index].low;
      if (static_cast<double>(missing) * static_cast<double>(range) > 1e-6 * static_cast<double>(divisor))
        continue;
      each.coefficient += missing;
      limit_ += missing * range;
    }
  }

  /// The coefficients of the columns between their bounds, and halves of the best of them.
  [[nodiscard]] Int128 best_divisor() const {
    constexpr size_t kMostTried = 6;
    std::vector<Int128> tried;
    std::pair<double, Int128> best{params.cuts_min_efficacy, 0};
    const auto consider = [&](Int128 divisor) {
      if (divisor < 2 || std::ranges::count(tried, divisor) > 0) return;
      tried.push_back(divisor);
      if (const double own = efficacy(divisor); own > best.first) best = {own, divisor};
    };
    for (const Distance& each : distances_) {
      if (!each.is_of_a_row && each.value > kInside && tried.size() < kMostTried)
        consider(each.coefficient < 0 ? -each.coefficient : each.coefficient);
    }
    for (const Int128 whole = best.second; const int part : {2, 4, 8}) consider(whole / part);
    return best.second;
  }

  void offer(Int128 divisor) {
    if (divisor == 0 || efficacy(divisor) <= params.cuts_min_efficacy) return;
    const Int128 whole = floor_quotient(limit_, divisor);
    const Int128 remainder = limit_ - whole * divisor;
    const Int128 scale = std::min<Int128>(divisor - remainder, params.cuts_max_scale);
    std::vector<Int128> rounded;
    double magnitude = std::abs(static_cast<double>(whole * scale));
    size_t terms = 0;
    for (const Distance& each : distances_) {
      const Int128 quotient = floor_quotient(each.coefficient, divisor);
      const Int128 above = std::max<Int128>(each.coefficient - quotient * divisor - remainder, 0);
      rounded.push_back(scale * quotient + above * scale / (divisor - remainder));
      magnitude = std::max(magnitude, std::abs(static_cast<double>(rounded.back())));
      terms += rounded.back() == 0 ? 0 : each.is_of_a_row ? round_.rows[each.index]->terms.size() : 1;
    }
    round_.meter.charge(60 * distances_.size() + 6 * terms);
    if (magnitude > 0x1p40) return;
    for (size_t place = 0; place < distances_.size(); ++place) {
      if (rounded[place] != 0) add_distance(distances_[place], static_cast<int64_t>(rounded[place]));
    }
    round_.sum.add_constant(-whole * scale);
    WideInequality cut = round_.sum.take();
    if (cut.terms.size() <= params.cuts_max_terms + round_.point.size() / 10) round_.offer(std::move(cut));
  }

 private:
  /// In floating point, and in terms of the distances.
  [[nodiscard]] double efficacy(Int128 divisor) const {
    constexpr double kLeastFraction = 0.02;
    const double inverse = 1 / static_cast<double>(divisor);
    const Int128 whole = floor_quotient(limit_, divisor);
    const double fraction = static_cast<double>(limit_ - whole * divisor) * inverse;
    if (fraction < kLeastFraction || fraction > 1 - kLeastFraction / 10) return 0;
    double violation = -static_cast<double>(whole);
    double norm = 0;
    for (const Distance& each : distances_) {
      const double ratio = static_cast<double>(each.coefficient) / static_cast<double>(divisor);
      const double rounded =
          std::floor(ratio) + std::max(0.0, ratio - std::floor(ratio) - fraction) / (1 - fraction);
      violation += rounded * each.value;
      norm += rounded * rounded;
    }
    round_.meter.add(15 * distances_.size());
    return violation / std::sqrt(norm + 1e-9);
  }

  void add_distance(const Distance& distance, int64_t coefficient) {
    const Int128 factor = distance.is_from_upper ? -coefficient : coefficient;
    if (!distance.is_of_a_row) {
      const auto [low, high] = round_.box[distance.index];
      round_.sum.add(distance.index, factor);
      return round_.sum.add_constant(-factor * (distance.is_from_upper ? high : low));
    }
    const Row& row = *round_.rows[distance.index];
    for (const auto [column, own] : row.terms) round_.sum.add(column, factor * own);
    round_.sum.add_constant(-factor * (distance.is_from_upper ? row.upper : row.lower));
  }

  CutRound& round_;
  std::vector<Distance> distances_;
  Int128 limit_ = 0;  // of the sum of the distances
};

/// Sums of tight rows, in which wide columns that are far from their bounds cancel.
class Aggregation {
 public:
  explicit Aggregation(CutRound& round) : round_(round), rows_with_(round.point.size()) {
    for (uint32_t number = 0; number < round.rows.size(); ++number) {
      const Row& row = *round.rows[number];
      round.meter.add(4 * row.terms.size());
      if (row.activity(round.point) < static_cast<double>(row.upper) - kInside || row.magnitude > 0x1p40)
        continue;
      tight_.push_back(number);
      for (const auto [column, coefficient] : row.terms) {
        if (!round.is_binary(column)) rows_with_[column].emplace_back(number, coefficient);
      }
    }
  }

  void run() {
    for (const uint32_t number : tight_) {
      const Row& row = *round_.rows[number];
      for (const int64_t sign : {1, -1}) {
        if (sign < 0 && row.lower < row.upper) continue;
        Weights weights = {{number, sign}};
        const size_t known = round_.found.size();
        if (row.norm * row.norm > static_cast<double>(row.terms.size()) + 0.5) round_sum(round_, weights);
        while (round_.found.size() == known && weights.size() < params.cuts_max_aggregated && extend(weights))
          round_sum(round_, weights);
      }
    }
  }

 private:
  using Weights = std::vector<std::pair<uint32_t, int64_t>>;

  bool extend(Weights& weights) {
    constexpr Int128 kMaxWeight = 1 << 30;
    for (const auto& [number, weight] : weights) round_.sum.add_row(*round_.rows[number], weight);
    const WideInequality sum = round_.sum.take();
    round_.meter.add(10 * sum.terms.size());
    double deepest = kInside;
    Int128 own = 0;
    std::pair<uint32_t, int64_t> other{kNone, 0};
    for (const auto& [column, coefficient] : sum.terms) {
      const double depth = std::min(round_.point[column] - static_cast<double>(round_.box[column].low),
                                    static_cast<double>(round_.box[column].high) - round_.point[column]);
      const auto is_unused = [&](const auto& each) {
        return std::ranges::count(weights, each.first, &Weights::value_type::first) == 0;
      };
      const auto found =
          depth > deepest ? std::ranges::find_if(rows_with_[column], is_unused) : rows_with_[column].end();
      if (found != rows_with_[column].end())
        std::tie(deepest, own, other) = std::tuple(depth, coefficient, *found);
    }
    if (other.first == kNone || own > kMaxWeight || own < -kMaxWeight) return false;
    const int64_t divisor = std::gcd(static_cast<int64_t>(own), other.second);
    const int64_t factor = std::abs(other.second) / divisor;
    if (std::ranges::any_of(
            weights, [&](const auto& each) { return Int128{std::abs(each.second)} * factor > kMaxWeight; }))
      return false;
    for (auto& each : weights) each.second *= factor;
    weights.emplace_back(other.first, static_cast<int64_t>(own) / divisor * (other.second > 0 ? -1 : 1));
    return true;
  }

  CutRound& round_;
  std::vector<uint32_t> tight_;
  std::vector<Weights> rows_with_;  // per column: the tight rows, with its coefficient
};

}  // namespace

void round_sum(CutRound& round, std::span<const std::pair<uint32_t, int64_t>> weights, int64_t divisor) {
  Rounding rounding(round, weights);
  rounding.offer(divisor != 0 ? divisor : rounding.best_divisor());
}

void separate_rounding_cuts(CutRound& round) { Aggregation(round).run(); }

void separate_gomory_cut(CutRound& round, const SparseVector& weights) {
  const double scale = std::min(scale_for(weights, round.rows, kSumBits), 0x1p50);
  if (scale < 0x1p20) return;
  std::vector<std::pair<uint32_t, int64_t>> rounded;
  rounded.reserve(weights.size());
  for (const auto [row, weight] : weights) rounded.emplace_back(row, std::llround(weight * scale));
  Rounding rounding(round, rounded);
  rounding.lift_near_multiples(static_cast<int64_t>(scale));
  rounding.offer(static_cast<int64_t>(scale));
}

}  // namespace becc::rt
