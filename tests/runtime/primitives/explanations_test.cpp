// Each primitive's explanations against its own definition.
#include <gtest/gtest.h>

#include "runtime/checks/explanation_checker.hpp"
#include "runtime/search/search.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

/// Search alone is too clever to meet the rules that need a crowded state, so random dives follow it.
void search_and_dive(const std::string& text, uint64_t seed, int steps) {
  SCOPED_TRACE(text);
  const rt::Model model(rt::Image::copy(compile(text, {.lowering = Lowering::kPrimitives})));
  rt::Search search(model, {.seed = seed}, nullptr);
  search.run({}, {[] { return true; }, [&] { return search.statistics().nodes > 20; }});
  Random random(seed);
  rt::Engine diver(model, {}, nullptr);
  const rt::Domains& domains = diver.domains();
  rt::Decisions dive;
  std::vector<rt::Node> open;
  for (int step = 0; step < steps && diver.establish(dive); ++step) {
    open.clear();
    for (rt::Node node = 0; node < model.decidable.size(); ++node) {
      if (model.decidable[domains.variable_of(node)] != 0 && domains.width(node) > 1) open.push_back(node);
    }
    if (open.empty()) {
      dive.clear();
      continue;
    }
    const rt::Node node = open[random.below(open.size())];
    if (domains.is_bound(node)) {
      dive.push_back(rt::at_least(node, domains.lower(node) + 1 + random.below(domains.width(node) - 1)));
    } else {
      const uint32_t value = domains.nth_value(node, 1 + random.below(domains.size(node) - 1));
      dive.push_back({node, value, random.percent(60), random.percent(50)});
    }
    if (!diver.establish(dive)) dive.resize(random.percent(70) ? dive.size() - 1 : 0);
  }
}

/// Equalities that pair values in different words of their domains.
constexpr const char* kMirrored = R"(<instance format="XCSP3" type="CSP">
  <variables><array id="x" size="[4]">0..149</array></variables>
  <constraints>
    <intension>eq(x[0],sub(149,x[1]))</intension>
    <intension>eq(x[2],sub(170,x[3]))</intension>
    <allDifferent>x[]</allDifferent>
  </constraints>
</instance>)";

void exercise_all_primitives(uint64_t rounds) {
  search_and_dive(kMirrored, 0, 100);
  search_and_dive(xcsp("<array id='x' size='[6][2]'>0..2</array>",
                       "<allDifferent><list>x[0][]</list><list>x[1][]</list><list>x[2][]</list><list>x[3][]</"
                       "list><list>x[4][]</list><list>x[5][]</list></allDifferent>"),
                  0, 200);
  for (uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    search_and_dive(random_cost_network(random, 4, 3, Sense::kMinimize), seed, 60);
  }
  // Small limits, so that the rules for wide variables meet small numbers, where an error of one matters.
  const char* const few_enumerated =
      "domain_always_enumerated=2,domain_enumerated_on_demand=8,cycle_min_steps=2,all_different_max_values=0";
  for (uint64_t seed = 0; seed < rounds; ++seed) {
    const ScopedParameters limits(std::string("redundant_free_runs=1e6,") +
                                  (seed % 2 == 0 ? few_enumerated : "incremental_min_items=2"));
    for (const std::string& kind : constraint_kinds()) {
      const std::string text = random_constraint_instance(kind, seed);
      search_and_dive(text, seed, 30);
      if (const std::string wide = widened(text); seed % 2 == 1 && error_of(wide) == "no error")
        search_and_dive(wide, seed, 10);
    }
    for (uint64_t own = 27 * seed; own < 27 * (seed + 1); ++own) {
      search_and_dive(crowded_instance(own), own, 60);
      search_and_dive(open_instance(own), own, 60);
    }
  }
}

TEST(Explanations, EachFollowsFromItsOwnPrimitive) {
  const ScopedChecks checks;
  exercise_all_primitives(seed_count(2));
  for (size_t kind = 0; kind < rt::CheckCounts::kKinds; ++kind)
    EXPECT_GE(checks.counts().explanations_of_primitives[kind], 20U) << "kind " << kind;
}

TEST(Explanations, TheCheckerCatchesAWeakerCauseAndADroppedOneOfEachKind) {
  std::map<size_t, int> weakened;
  std::map<size_t, int> dropped;
  const auto tamper = [&](const rt::Engine& engine) {
    const rt::Domains& domains = engine.domains();
    rt::CheckCounts counts;
    rt::ExplanationChecker checker(engine, counts);
    for (uint32_t event = domains.end_of_level(std::max(domains.level(), 1U) - 1);
         event < domains.event_count(); ++event) {
      const rt::Reason reason = domains.event(event).reason;
      if (!rt::is_by_primitive(reason)) continue;
      const auto kind =
          static_cast<size_t>(engine.model().image().primitives[reason - rt::kByPrimitive].kind);
      if (weakened[kind] > 2 && dropped[kind] > 2) continue;
      for (rt::ExplanationChecker::Claim claim : checker.claims_of(event)) {
        if (claim.causes.empty()) continue;
        rt::Word& last = claim.causes.back().values;
        last = domains.is_bound(claim.causes.back().node) ? last - 1 : last & (last - 1);
        weakened[kind] += checker.fault_of(claim) != nullptr ? 1 : 0;
        claim.causes.pop_back();
        dropped[kind] += checker.fault_of(claim) != nullptr ? 1 : 0;
      }
    }
  };
  const ScopedAuditor auditor({.after_propagation = tamper});
  exercise_all_primitives(2);
  for (size_t kind = 0; kind < rt::CheckCounts::kKinds; ++kind) {
    EXPECT_GT(weakened[kind], 0) << "kind " << kind;
    EXPECT_GT(dropped[kind], 0) << "kind " << kind;
  }
}

}  // namespace
}  // namespace becc::test
