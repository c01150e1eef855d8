#include "runtime/configuration/health.hpp"

#include <set>

#include "runtime/configuration/equivalence.hpp"
#include "runtime/questions/queries.hpp"

namespace becc::rt {
namespace {

bool is_a_switch(const Image& image, size_t variable) {
  const auto declared = image.declared(image.variables[variable]);
  return declared.front().low == 0 && declared.back().high == 1;
}

/// Of a variable that is 0 or 1, only the value 1 is spoken of.
void add_dead_and_forced(const Image& image, size_t variable, const std::vector<ValueRange>& valid,
                         HealthReport& report) {
  const auto declared = image.declared(image.variables[variable]);
  if (valid.empty() || declared.front().low == declared.back().high) return;
  const bool is_forced = valid.front().low == valid.back().high;
  const bool is_on = is_a_switch(image, variable) && valid.front().low == 1;
  if (is_forced && (is_on || !is_a_switch(image, variable)))
    report.forced.push_back({variable, valid.front().low});
  auto next = valid.begin();
  for (const auto [low, high] : is_on ? declared.first(0) : declared) {
    Int128 first = low;
    for (; next != valid.end() && next->low <= high; ++next) {
      if (first < next->low) report.dead.push_back({variable, static_cast<Value>(first), next->low - 1});
      first = Int128{next->high} + 1;
      if (next->high > high) break;
    }
    if (first <= high) report.dead.push_back({variable, static_cast<Value>(first), high});
  }
}

/// A feature implies its parent, so it is needed if the two go together.
void add_falsely_optional(const Image& image, HealthReport& report) {
  constexpr size_t kOfTheForced = SIZE_MAX - 1;
  std::vector<size_t> class_of(image.variables.size(), SIZE_MAX);
  for (const Assumption& each : report.forced) class_of[each.variable] = kOfTheForced;
  for (size_t number = 0; number < report.together.size(); ++number) {
    for (const Assumption& each : report.together[number]) {
      if (each.value == 1) class_of[each.variable] = number;
    }
  }
  for (const auto [variable, parent, flags] : image.roles) {
    if ((flags & format::Role::kOptional) != 0 && parent != kNone && class_of[variable] != SIZE_MAX &&
        class_of[variable] == class_of[parent])
      report.falsely_optional.push_back(variable);
  }
}

void add_redundant_rows(Portfolio& portfolio, const Subproblem& assumed, HealthReport& report) {
  const Image& image = portfolio.model().image();
  std::set<std::pair<uint32_t, std::vector<Value>>> seen;
  for (const format::Probe& probe : *image.probes) {
    if (probe.line == 0) continue;
    Subproblem with_the_row = assumed;
    std::vector<Value> key;
    for (const Assumption& cell : cells_of(image, probe, image)) {
      with_the_row.assumptions.push_back(cell);
      key.insert(key.end(), {static_cast<Value>(cell.variable), cell.value});
    }
    const std::optional<Translated> translated = portfolio.prepare(with_the_row);
    if (!seen.emplace(probe.rule, key).second || !translated ||
        !solve_with_wishes(portfolio, translated->decisions, {}))
      report.redundant_rows.push_back({std::string(image.string(image.rules[probe.rule].file)), probe.line});
  }
}

}  // namespace

HealthReport health_report(Portfolio& portfolio, const Subproblem& assumed, RuleSearch* rules) {
  const Image& image = portfolio.model().image();
  Equivalences equivalences(portfolio.model());
  const RangesAnswer valid = valid_domains(portfolio.model(), portfolio, assumed,
                                           [&](const Domains& solution) { equivalences.record(solution); });
  HealthReport report{valid.status};
  if (valid.status != Status::kSatisfiable) return report;
  for (size_t variable = 0; variable < valid.ranges.size(); ++variable)
    add_dead_and_forced(image, variable, valid.ranges[variable], report);
  // A rule gives the variable that it defines more values than it needs.
  for (const auto [variable, parent, flags] : image.roles) {
    if (parent == kNone)
      std::erase_if(report.dead, [own = variable](const Restriction& run) { return run.variable == own; });
  }
  report.together = equivalences.classes(portfolio, portfolio.prepare(assumed).value().decisions);
  add_falsely_optional(image, report);
  // Such a class mirrors the one of the opposite values.
  std::erase_if(report.together, [&](const std::vector<Assumption>& members) {
    return members.front().value == 0 && std::ranges::all_of(members, [&](const Assumption& each) {
             return is_a_switch(image, each.variable);
           });
  });
  if (rules == nullptr) return report;
  add_redundant_rows(portfolio, assumed, report);
  report.redundant_rules = rules->redundant_rules(portfolio, assumed);
  report.has_checked_rules = true;
  return report;
}

}  // namespace becc::rt
