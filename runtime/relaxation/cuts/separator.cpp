#include "runtime/relaxation/cuts/separator.hpp"

#include <cmath>

namespace becc::rt {
namespace {

/// From the most fractional basic columns.
void separate_gomory_cuts(CutRound& round, DualSimplex& simplex) {
  constexpr double kFractional = 0.01;
  std::vector<std::pair<double, uint32_t>> candidates;
  for (uint32_t column = 0; column < round.point.size(); ++column) {
    const double distance = std::abs(round.point[column] - std::round(round.point[column]));
    if (distance > kFractional && simplex.is_basic(column)) candidates.emplace_back(-distance, column);
  }
  std::ranges::sort(candidates);
  candidates.resize(std::min(candidates.size(), params.cuts_per_round));
  for (const auto& [distance, column] : candidates) separate_gomory_cut(round, simplex.tableau_row(column));
}

}  // namespace

void CutRound::offer(WideInequality cut) {
  meter.charge(20 * cut.terms.size());
  std::optional<Row> row = row_of(std::move(cut), box);
  if (!row || row->norm > params.cuts_max_norm || row->efficacy(point) <= params.cuts_min_efficacy) return;
  found.push_back(std::move(*row));
}

std::vector<Row> Separator::separate(const Optimum& optimum, bool is_root) {
  CutRound round{optimum.point, program_.box, optimum.rows, sum_, meter_};
  for (const Linearization::Circuit& circuit : program_.circuits) separate_subtour_cuts(round, circuit);
  for (const Linearization::Resource& resource : program_.resources)
    separate_scheduling_cuts(round, resource, bounds_);
  conflicts_.separate_clique_cuts(round);
  separate_cover_cuts(round);
  separate_zero_half_cuts(round);
  separate_rounding_cuts(round);
  if (is_root) separate_gomory_cuts(round, optimum.simplex);
  return std::move(round.found);
}

}  // namespace becc::rt
