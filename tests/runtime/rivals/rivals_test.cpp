#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "runtime/file/model.hpp"
#include "runtime/kernels/dispatch.hpp"
#include "runtime/search/restart_policy.hpp"
#include "runtime/search/table_propagation.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

TEST(Rivals, VisitTheSameTreesAndBipartiteOnesNoLarger) {
  int smaller = 0;
  for (uint64_t seed = 0; seed < seed_count(80); ++seed) {
    SCOPED_TRACE(seed);
    std::array<uint64_t, kPairings.size()> nodes{};
    std::set<uint64_t> counts;
    for (size_t pairing = 0; pairing < kPairings.size(); ++pairing) {
      const auto [encoding, propagation] = kPairings[pairing];
      Solver solver(load(any_instance(seed), {.paper = true, .encoding = encoding}),
                    {.paper = true,
                     .propagation = propagation,
                     .var_order = VarOrder::kLexical,
                     .restarts = Restarts::kNever});
      counts.insert(solver.enumerate().solutions);
      nodes[pairing] = solver.statistics().nodes;
    }
    const auto& [ac_be, ac3_on_be, htac, ac3_on_hidden, dual, doubled, ct, str_bit, str2, pw_ct, hac,
                 pw_ac_on_dual, pw_ac_on_double, cd, smart_cd] = nodes;
    EXPECT_EQ(counts.size(), 1U);
    EXPECT_EQ((std::set{htac, ac3_on_hidden, ct, str_bit, str2, hac, cd, smart_cd}).size(), 1U);
    EXPECT_EQ(ac_be, ac3_on_be);
    EXPECT_EQ((std::set{dual, doubled, pw_ct, pw_ac_on_dual, pw_ac_on_double}).size(), 1U);
    EXPECT_LE(ac_be, ct);
    EXPECT_LE(dual, ac_be);
    smaller += ac_be < ct ? 1 : 0;
  }
  EXPECT_GT(smaller, 5);
}

TEST(Rivals, EveryOrderAndRestartPolicyWorksWithEveryPropagator) {
  uint64_t seed = 0;
  for (const auto& [encoding, propagation] : kPairings) {
    const std::string text = hard_instance(++seed);
    const Solutions expected = brute_force(parse(text));
    const Problem problem = load(text, {.encoding = encoding});
    for (int order = 0; order <= static_cast<int>(VarOrder::kLexical); ++order) {
      for (int restarts = 0; restarts <= static_cast<int>(Restarts::kNever); ++restarts) {
        const SolverOptions options{.paper = (order + restarts) % 2 == 0,
                                    .propagation = propagation,
                                    .var_order = static_cast<VarOrder>(order),
                                    .restarts = static_cast<Restarts>(restarts)};
        EXPECT_EQ(enumerate(problem, options), expected) << seed << " " << order << " " << restarts;
      }
    }
  }
}

TEST(Rivals, LubySequence) {
  std::vector<uint64_t> terms;
  for (uint64_t index = 1; index <= 15; ++index) terms.push_back(rt::luby(index));
  EXPECT_EQ(terms, (std::vector<uint64_t>{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8}));
}

using Tuple = std::map<VarId, Index>;

/// The paper's image of a partition constraint: its pairs whose ends are both alive, as tuples.
std::vector<Tuple> image_of(const BinaryCsp& csp, const Table& link, const rt::Domains& domains) {
  std::vector<Tuple> tuples;
  for (size_t row = 0; row < link.rows(); ++row) {
    Tuple tuple;
    bool alive = true;
    for (size_t side = 0; side < 2; ++side) {
      const VarId node = link.scope[side];
      const Index value = link.relation->at(row, side);
      alive &= domains.contains(node, value);
      if (!csp.is_factor(node)) tuple[node] = value;
      for (size_t column = 0; csp.is_factor(node) && column < csp.factor_at(node).table.arity(); ++column) {
        tuple[csp.factor_at(node).table.scope[column]] =
            csp.factor_at(node).table.relation->at(value, column);
      }
    }
    if (alive) tuples.push_back(tuple);
  }
  return tuples;
}

bool agree(const Tuple& a, const Tuple& b) {
  return std::ranges::all_of(
      a, [&](const auto& cell) { return !b.contains(cell.first) || b.at(cell.first) == cell.second; });
}

bool covers_all_edges(const BinaryCsp& csp) {
  for (const Link& a : csp.links) {
    for (const Link& b : csp.links) {
      Scope shared = csp.source_scopes[a.constraint];
      std::erase_if(shared,
                    [&](VarId id) { return std::ranges::count(csp.source_scopes[b.constraint], id) == 0; });
      std::ranges::sort(shared);
      const auto covers = [&](VarId node) {
        return csp.is_factor(node) && csp.factor_at(node).table.scope == shared &&
               std::ranges::count(b.table.scope, node) > 0;
      };
      if (&a != &b && shared.size() > 1 && std::ranges::none_of(a.table.scope, covers)) return false;
    }
  }
  return true;
}

/// A ring of tables over four variables, each sharing a pair with the next.
std::string ring_instance(Random& random) {
  const int tables = random.between(3, 5);
  std::string constraints;
  for (int table = 0; table < tables; ++table) {
    std::string tuples;
    for (int code = 0; code < 81; ++code) {
      if (!random.percent(30)) continue;
      for (int place = 27; place > 0; place /= 3)
        tuples += (place == 27 ? "(" : ",") + std::to_string(code / place % 3);
      tuples += ")";
    }
    constraints += extension(
        "x[" + std::to_string(table) + "][] x[" + std::to_string((table + 1) % tables) + "][]", tuples);
  }
  return xcsp("<array id='x' size='[" + std::to_string(tables) + "][2]'>0..2</array>", constraints);
}

TEST(Proposition2, CoveringAllEdgesGivesFullPairwiseConsistency) {
  int nodes_checked = 0;
  for (uint64_t seed = 0; seed < 80; ++seed) {
    Random random(seed);
    const Unit unit = run_passes(Bytes::copy_of(ring_instance(random)), {.paper = true});
    const auto* csp = std::get_if<BinaryCsp>(&unit.ir);
    if (csp == nullptr || !covers_all_edges(*csp)) continue;
    const rt::Model model(rt::Image::copy(emit(unit, {})));
    rt::Domains domains(model.image().node_sizes, *rt::kernels_for(VectorLevel::kAuto));
    const auto propagator = rt::make_propagator(model, Propagation::kAcBe, domains);
    rt::WorkMeter meter;
    for (rt::Node next = 0; next < model.image().meta.originals && propagator->propagate(meter);
         next += 2, ++nodes_checked) {
      for (const Link& a : csp->links) {
        for (const Link& b : csp->links) {
          const std::vector<Tuple> partners = image_of(*csp, b.table, domains);
          for (const Tuple& tuple : image_of(*csp, a.table, domains)) {
            ASSERT_TRUE(std::ranges::any_of(partners, [&](const Tuple& other) {
              return agree(tuple, other);
            })) << seed;
          }
        }
      }
      domains.keep(next, rt::bit(domains.first_value(next)), rt::kDecided);
    }
  }
  EXPECT_GT(nodes_checked, 60);
}

}  // namespace
}  // namespace becc::test
