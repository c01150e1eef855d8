// Walks random branches, and at every node compares the propagator with naive fixpoints.
#include <gtest/gtest.h>

#include <algorithm>

#include "frontend/instance/semantics.hpp"
#include "runtime/file/model.hpp"
#include "runtime/kernels/dispatch.hpp"
#include "runtime/search/table_propagation.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using Flags = std::vector<std::vector<bool>>;

Flags flags_of(const rt::Domains& domains, const rt::Image& image) {
  Flags flags;
  for (rt::Node node = 0; node < image.node_count(); ++node) {
    flags.emplace_back(image.node_sizes[node]);
    domains.for_each_value(node, [&](uint32_t value) { flags.back()[value] = true; });
    EXPECT_EQ(std::count(flags.back().begin(), flags.back().end(), true), domains.size(node));
  }
  return flags;
}

/// Nothing on a wipe-out.
std::optional<Flags> naive_arc_consistency(const rt::Image& image, Flags alive) {
  for (Flags before; before != alive;) {
    before = alive;
    for (const format::Edge& edge : image.edges) {
      std::vector<bool> rows(alive[edge.row_node].size());
      std::vector<bool> columns(alive[edge.column_node].size());
      image.for_each_pair(image.matrices[edge.matrix], [&](uint32_t row, uint32_t column) {
        if (alive[edge.row_node][row] && alive[edge.column_node][column]) rows[row] = columns[column] = true;
      });
      if (std::find(rows.begin(), rows.end(), true) == rows.end()) return std::nullopt;
      alive[edge.row_node] = rows;
      alive[edge.column_node] = columns;
    }
  }
  return alive;
}

/// Whether each remaining value has a support in each of the file's tables, by trying all combinations.
class SourceConsistency {
 public:
  SourceConsistency(const Instance& instance, const rt::Image& image, const rt::Domains& domains)
      : instance_(instance), values_(instance.variables.size()), assignment_(instance.variables.size()) {
    for (size_t id = 0; id < values_.size(); ++id) {
      const format::Variable& variable = image.variables[id];
      if (variable.node == format::kNone) continue;
      domains.for_each_value(
          variable.node, [&](uint32_t value) { values_[id].push_back(image.values_of(variable)[value]); });
    }
  }

  void expect_generalized_arc_consistency() {
    for (const Constraint& constraint : instance_.constraints) {
      const std::vector<VarId> listed = variables_of(constraint);
      const std::set<VarId> distinct(listed.begin(), listed.end());
      const std::vector<VarId> scope(distinct.begin(), distinct.end());
      double combinations = 1;
      for (const VarId id : scope) combinations *= static_cast<double>(values_[id].size());
      if (combinations > 500) continue;  // deeper nodes check it
      supported_.clear();
      try_all(constraint, scope, 0);
      for (const VarId id : scope) {
        for (const Value value : values_[id])
          EXPECT_TRUE(supported_.contains({id, value})) << "line " << constraint.line;
      }
    }
  }

 private:
  void try_all(const Constraint& constraint, const std::vector<VarId>& scope, size_t depth) {
    if (depth < scope.size()) {
      for (const Value value : values_[scope[depth]]) {
        assignment_[scope[depth]] = value;
        try_all(constraint, scope, depth + 1);
      }
    } else if (holds(constraint, assignment_)) {
      for (const VarId id : scope) supported_.emplace(id, assignment_[id]);
    }
  }

  const Instance& instance_;
  std::vector<std::vector<Value>> values_;
  std::vector<Value> assignment_;
  std::set<std::pair<VarId, Value>> supported_;
};

struct Coverage {
  int nodes = 0;
  int failures = 0;
  std::set<rt::Arc::Kind> kinds;
  size_t links = 0;
};

/// Assigns or removes a value of a random free variable. False if there is none.
bool decide(Random& random, rt::Domains& domains, uint32_t originals) {
  std::vector<rt::Node> free;
  for (rt::Node node = 0; node < originals; ++node) {
    if (domains.size(node) > 1) free.push_back(node);
  }
  if (free.empty()) return false;
  const rt::Node node = free[random.below(free.size())];
  rt::ScratchSet values(domains.largest_size());
  for (uint32_t drawn = random.below(domains.size(node) / 2) + 1; drawn > 0; --drawn) {
    values.insert(domains.nth_value(node, random.below(domains.size(node))));
  }
  domains.open_level();
  return random.percent(50) ? domains.keep(node, values, rt::kDecided)
                            : domains.drop(node, values, rt::kDecided);
}

void walk(const std::string& text, const CompileOptions& options, Propagation propagation, uint64_t seed,
          Coverage& coverage) {
  const Instance instance = parse(text);
  const rt::Model model(rt::Image::copy(compile(text, options)));
  const rt::Image& image = model.image();
  if (image.meta.refuted != 0) return;
  for (rt::Node node = 0; node < image.node_count(); ++node) {
    for (const rt::Arc& arc : model.network.arcs_from(node)) coverage.kinds.insert(arc.kind);
  }
  coverage.links += model.plan.links.arcs().size();

  Random random(seed);
  rt::Domains domains(image.node_sizes,
                      *rt::kernels_for(seed % 3 == 0 ? VectorLevel::kPortable : VectorLevel::kAuto));
  const std::unique_ptr<rt::Propagator> propagator = rt::make_propagator(model, propagation, domains);
  rt::WorkMeter meter;
  for (int step = 0; step < 25; ++step, ++coverage.nodes) {
    std::optional<Flags> expected = naive_arc_consistency(image, flags_of(domains, image));
    const bool is_consistent = propagator->propagate(meter);
    // It prunes more, but no more than the dual encoding, as another test checks.
    if (propagation == Propagation::kPwCt && expected)
      expected = is_consistent ? naive_arc_consistency(image, flags_of(domains, image)) : std::nullopt;
    ASSERT_EQ(is_consistent, expected.has_value());
    if (expected) {
      ASSERT_EQ(flags_of(domains, image), *expected);
      SourceConsistency(instance, image, domains).expect_generalized_arc_consistency();
      if (decide(random, domains, image.meta.originals)) continue;
    } else {
      ++coverage.failures;
    }
    if (domains.level() == 0) return;
    domains.backtrack(random.below(domains.level()));
    propagator->backtracked();
    decide(random, domains, image.meta.originals);
  }
}

TEST(Propagation, AcBeReachesTheNaiveFixpointAndGeneralizedArcConsistency) {
  Coverage coverage;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    walk(any_instance(seed), {.paper = seed / 40 % 2 == 0}, Propagation::kAcBe, seed, coverage);
  }
  EXPECT_GT(coverage.nodes, 3000);
  EXPECT_GT(coverage.failures, 100);
  EXPECT_GT(coverage.links, 50U);
  EXPECT_EQ(coverage.kinds.size(), 5U);
}

TEST(Propagation, SoDoTheRivals) {
  for (const auto& [encoding, propagation] : kPairings) {
    Coverage coverage;
    for (uint64_t seed = 0; seed < seed_count(40); ++seed) {
      SCOPED_TRACE(std::to_string(seed) + " with propagator " +
                   std::to_string(static_cast<int>(propagation)));
      walk(any_instance(seed), {.encoding = encoding}, propagation, seed, coverage);
    }
    EXPECT_GT(coverage.failures, 10);
  }
}

}  // namespace
}  // namespace becc::test
