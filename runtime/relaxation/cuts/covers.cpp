// Cover cuts: of items that together overfill a knapsack, one must stay out. An item outside the cover counts
// as many times as it is as heavy as the heaviest ones inside (Balas, Mathematical Programming 1975).
#include <numeric>

#include "runtime/relaxation/cuts/cuts.hpp"

namespace becc::rt {
namespace {

/// A binary column, complemented if its coefficient is negative.
struct KnapsackItem {
  uint32_t column;
  int sign;
  int64_t weight;
  double value;
  bool is_in_cover = false;
};

/// Where all coefficients are 1 or -1, the row is its own best cover.
bool is_knapsack(const Row& row) {
  return row.terms.size() >= 3 && row.norm * row.norm > static_cast<double>(row.terms.size()) + 0.5;
}

/// The other columns are taken at their least. Returns the capacity.
int64_t list_items(const CutRound& round, const Row& row, int side, std::vector<KnapsackItem>& items) {
  int64_t capacity = side > 0 ? row.upper : -row.lower;
  for (const auto [column, coefficient] : row.terms) {
    const int sign = side * coefficient > 0 ? 1 : -1;
    const int64_t least = sign > 0 ? round.box[column].low : -round.box[column].high;
    capacity -= std::abs(coefficient) * least;
    if (round.is_binary(column))
      items.push_back(
          {column, sign, std::abs(coefficient), sign * round.point[column] - static_cast<double>(least)});
  }
  return capacity;
}

/// Greedily, by what each item lacks for its weight, and then without those that it does not need. Returns
/// their weights.
std::vector<int64_t> choose_cover(std::vector<KnapsackItem>& items, int64_t capacity) {
  std::ranges::stable_sort(items, {}, [](const KnapsackItem& item) {
    return (1 - item.value) / static_cast<double>(item.weight);
  });
  size_t size = 0;
  int64_t load = 0;
  while (load <= capacity && size < items.size()) load += items[size++].weight;
  std::vector<int64_t> weights;
  if (load <= capacity) return weights;
  const std::span cover = std::span(items).first(size);
  std::ranges::stable_sort(cover, {}, &KnapsackItem::value);
  for (KnapsackItem& item : cover) {
    item.is_in_cover = load - item.weight <= capacity;
    item.is_in_cover ? weights.push_back(item.weight) : void(load -= item.weight);
  }
  return weights;
}

/// No more items fit than the lightest ones that do. That also holds for those that are no lighter than the
/// cover's lightest.
WideInequality cardinality_of(const CutRound& round, std::span<const KnapsackItem> items, int64_t capacity,
                              int64_t lightest) {
  std::vector<int64_t> weights;
  for (const KnapsackItem& item : items) {
    if (item.weight < lightest) continue;
    weights.push_back(item.weight);
    round.sum.add(item.column, item.sign);
    round.sum.add_constant(item.sign > 0 ? -round.box[item.column].low : round.box[item.column].high);
  }
  std::ranges::sort(weights);
  for (size_t place = 0; place < weights.size() && (capacity -= weights[place]) >= 0; ++place)
    round.sum.add_constant(-1);
  return round.sum.take();
}

void separate_cover(CutRound& round, const Row& row, int side) {
  std::vector<KnapsackItem> items;
  const int64_t capacity = list_items(round, row, side, items);
  round.meter.charge(30 * row.terms.size());
  const auto is_fractional = [](const KnapsackItem& item) {
    return item.value > 1e-4 && item.value < 1 - 1e-4;
  };
  if (capacity < 0 || std::ranges::none_of(items, is_fractional)) return;
  std::vector<int64_t> totals = choose_cover(items, capacity);
  if (totals.empty()) return;
  std::ranges::sort(totals, std::greater<>());
  round.offer(cardinality_of(round, items, capacity, totals.back()));
  std::partial_sum(totals.begin(), totals.end(), totals.begin());
  for (const KnapsackItem& item : items) {
    const int64_t count =
        item.is_in_cover ? 1 : std::ranges::upper_bound(totals, item.weight) - totals.begin();
    round.sum.add(item.column, Int128{count} * item.sign);
    round.sum.add_constant(Int128{count} *
                           (item.sign > 0 ? -round.box[item.column].low : round.box[item.column].high));
  }
  round.sum.add_constant(1 - std::ssize(totals));
  round.offer(round.sum.take());
}

}  // namespace

std::vector<Row> cardinality_rows(const Linearization& program) {
  std::vector<Row> found;
  Accumulator sum;
  const std::vector<double> nowhere(program.box.size());
  WorkMeter unused;
  const CutRound round{nowhere, program.box, {}, sum, unused};
  for (const Row& row : program.rows) {
    std::vector<KnapsackItem> items;
    if (!is_knapsack(row)) continue;
    const int64_t capacity = list_items(round, row, 1, items);
    if (std::optional<Row> own = row_of(cardinality_of(round, items, capacity, 0), program.box))
      found.push_back(std::move(*own));
  }
  return found;
}

void separate_cover_cuts(CutRound& round) {
  for (const Row* const row : round.rows) {
    if (!is_knapsack(*row)) continue;
    separate_cover(round, *row, 1);
    if (row->lower == row->upper) separate_cover(round, *row, -1);
  }
}

}  // namespace becc::rt
