#include "runtime/search/lp_guide.hpp"

#include <cmath>

#include "runtime/relaxation/program/linearizer.hpp"

namespace becc::rt {
namespace {

Relaxation::RowCheck check_by_auditor(Engine& engine) {
  if (engine.auditor() == nullptr) return {};
  return [&engine](const Row& row, std::span<const Column> columns) {
    engine.auditor()->on_row([&](std::span<const int64_t> values) {
      Int128 activity = 0;
      for (const auto [column, coefficient] : row.terms)
        activity += Int128{coefficient} * columns[column].value_in(engine.model().views, values);
      return row.lower <= activity && activity <= row.upper;
    });
  };
}

}  // namespace

LpGuide::LpGuide(Engine& engine, ViewId objective)
    : engine_(engine),
      relaxation_(linearize(engine.model(), engine.domains(), engine.primitives()->bounds(), objective,
                            engine.meter()),
                  engine.domains(), engine.primitives()->bounds(), engine.meter(), check_by_auditor(engine)),
      pseudo_costs_(relaxation_, engine.model().views) {
  engine.primitives()->set_last_resort(&relaxation_);
}

SolverOptions LpGuide::options_for(SolverOptions options) {
  if (options.restarts == Restarts::kAuto) options.restarts = Restarts::kLuby;
  return options;
}

double LpGuide::earned_share() const {
  const double part = (static_cast<double>(relaxation_.conflicts()) + 1) /
                      (static_cast<double>(engine_.statistics().fails) + params.lp_first_conflicts);
  return params.lp_conflict_share * part * part;
}

Decisions LpGuide::agreement(const std::vector<int64_t>* solution) const {
  const Views& views = engine_.model().views;
  Decisions kept;
  for (uint32_t number = 0; number < relaxation_.columns().size() && relaxation_.is_solved(); ++number) {
    const Column& column = relaxation_.columns()[number];
    const auto [low, high] = relaxation_.box()[number];
    const std::optional<Decision> rise =
        low + 1 == high && number != relaxation_.goal() ? column.at_least(views, high) : std::nullopt;
    if (!rise) continue;
    const double value = relaxation_.solution()[number];
    const int64_t whole = solution != nullptr ? column.value_in(views, *solution) : std::llround(value);
    if (std::abs(value - static_cast<double>(whole)) < 1e-3)
      kept.push_back(whole == high ? *rise : rise->opposite());
  }
  return kept;
}

}  // namespace becc::rt
