#include "tools/cli/flatzinc_search.hpp"

#include <algorithm>
#include <map>

namespace becc::cli {
namespace {

/// An unknown choice is the first of its kind.
template <class Choice>
Choice choice_named(const std::map<std::string, Choice>& choices, const std::string& name,
                    std::set<std::string>& ignored) {
  if (const auto found = choices.find(name); found != choices.end()) return found->second;
  if (!name.empty()) ignored.insert(name);
  return {};
}

SearchPhase phase_of(const SearchHint& hint, std::set<std::string>& ignored) {
  using enum SearchPhase::Variables;
  using enum SearchPhase::Values;
  static const std::map<std::string, SearchPhase::Variables> kVariables = {
      {"input_order", kInOrder},
      {"first_fail", kFewestValues},
      {"anti_first_fail", kMostValues},
      {"smallest", kSmallestValue},
      {"largest", kLargestValue},
      {"occurrence", kMostConstraints},
      {"most_constrained", kFewestValuesThenMostConstraints},
      {"max_regret", kLargestRegret},
      {"dom_w_deg", kMostFailures}};
  static const std::map<std::string, SearchPhase::Values> kValues = {{"indomain", kLeast},
                                                                     {"indomain_min", kLeast},
                                                                     {"indomain_max", kGreatest},
                                                                     {"indomain_median", kMedian},
                                                                     {"indomain_middle", kMiddle},
                                                                     {"indomain_random", kRandom},
                                                                     {"indomain_split_random", kRandomHalf},
                                                                     {"indomain_split", kLowerHalf},
                                                                     {"indomain_interval", kFirstRun},
                                                                     {"indomain_reverse_split", kUpperHalf},
                                                                     {"outdomain_min", kNotLeast},
                                                                     {"outdomain_max", kNotGreatest},
                                                                     {"outdomain_median", kNotMedian},
                                                                     {"outdomain_random", kNotRandom}};
  return {{hint.variables.begin(), hint.variables.end()},
          choice_named(kVariables, hint.variable_choice, ignored),
          choice_named(kValues, hint.value_choice, ignored),
          hint.start};
}

RestartPlan restarts_of(const RestartHint& hint, std::set<std::string>& ignored) {
  using enum RestartPlan::Growth;
  static const std::map<std::string, RestartPlan::Growth> kGrowths = {{"restart_none", kNoRestarts},
                                                                      {"restart_constant", kConstant},
                                                                      {"restart_linear", kLinear},
                                                                      {"restart_geometric", kGeometric},
                                                                      {"restart_luby", kLuby}};
  constexpr double kEndless = 1e18;
  return {choice_named(kGrowths, hint.name, ignored),
          static_cast<uint64_t>(std::clamp(hint.scale, 1.0, kEndless)), hint.base};
}

}  // namespace

std::shared_ptr<const SearchPlan> plan_of(const Directives& directives, bool is_free,
                                          std::set<std::string>& ignored) {
  SearchPlan plan;
  for (const SearchHint& hint : directives.search) plan.phases.push_back(phase_of(hint, ignored));
  // A warm start alone says where to begin, and not how to go on.
  plan.is_strict = !is_free && std::ranges::any_of(directives.search, [](const SearchHint& hint) {
    return !hint.value_choice.empty();
  });
  if (directives.restarts && !is_free) plan.restarts = restarts_of(*directives.restarts, ignored);
  for (const auto& [variables, percent_kept] : directives.neighbourhoods)
    plan.neighbourhoods.push_back({{variables.begin(), variables.end()}, percent_kept});
  if (plan.phases.empty() && !plan.restarts && plan.neighbourhoods.empty()) return nullptr;
  return std::make_shared<const SearchPlan>(std::move(plan));
}

}  // namespace becc::cli
