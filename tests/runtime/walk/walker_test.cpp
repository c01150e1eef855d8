#include "runtime/walk/walker.hpp"

#include <gtest/gtest.h>

#include <deque>

#include "runtime/kernels/dispatch.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using rt::WalkEnd;

constexpr CompileOptions kAlwaysWalk{.walking = Walking::kAlways};

Solution values_at(const rt::Image& image, const rt::Walker& walker) {
  rt::Decisions decisions = walker.solution();
  std::ranges::sort(decisions, {}, &rt::Decision::node);
  Solution solution;
  for (const format::Variable& variable : image.variables) {
    if (variable.node != kNone)
      solution.push_back(image.values_of(variable)[decisions[variable.node].index()]);
  }
  return solution;
}

struct Walked {
  std::multiset<Solution> solutions;
  uint64_t reads = 0;
};

/// By several walkers that take short turns.
Walked walk_all(const rt::Image& image, VectorLevel level = VectorLevel::kAuto, size_t count = 1) {
  const rt::Domains domains(image.node_sizes, *rt::kernels_for(level));
  rt::Walker::Tree tree(image, domains);
  std::deque<std::unique_ptr<rt::Walker>> walkers;
  while (walkers.size() < count) walkers.push_back(std::make_unique<rt::Walker>(tree));
  Walked walked;
  for (; !walkers.empty(); walkers.pop_front()) {
    const WalkEnd end = walkers.front()->advance(50);
    if (end == WalkEnd::kReached) walked.solutions.insert(values_at(image, *walkers.front()));
    if (end == WalkEnd::kExhausted) {
      walked.reads += walkers.front()->state().reads;
    } else {
      walkers.push_back(std::move(walkers.front()));
    }
  }
  return walked;
}

TEST(Walker, FindsTheSolutionsOfAnyTables) {
  int walks = 0;
  for (uint64_t seed = 0; seed < seed_count(200); ++seed) {
    const std::string text = any_instance(seed);
    const rt::Image image = rt::Image::copy(compile(text, kAlwaysWalk));
    if (image.walk.empty()) continue;
    ++walks;
    const Walked walked = walk_all(image);
    EXPECT_EQ(Solutions(walked.solutions.begin(), walked.solutions.end()), brute_force(parse(text))) << seed;
  }
  EXPECT_GT(walks, 80);
}

TEST(Walker, MeetsEachSolutionOnceAtEveryMaskWidthAndVectorLevel) {
  std::set<uint32_t> widths;
  for (uint64_t seed = 0;
       const TableShape& map :
       {TableShape{4, 9, 5, 8, 0.3}, {3, 7, 13, 7, 0.15}, {3, 5, 29, 4, 0.05}, {3, 4, 64, 3, 0.03}}) {
    const FileImage file = compile(uniform_instance(++seed, map), kAlwaysWalk);
    const rt::Image image = rt::Image::copy(file);
    ASSERT_FALSE(image.walk.empty());
    widths.insert(image.mask_bytes());
    const Solutions listed = enumerate(Problem::from_memory(file));
    const std::multiset<Solution> expected(listed.begin(), listed.end());
    EXPECT_FALSE(expected.empty());
    const Walked plain = walk_all(image, VectorLevel::kPortable);
    EXPECT_EQ(plain.solutions, expected) << seed;
    EXPECT_EQ(walk_all(image).reads, plain.reads) << seed;
    for (size_t walkers = 1; walkers < 4; ++walkers)
      EXPECT_EQ(walk_all(image, VectorLevel::kAuto, walkers).solutions, expected) << seed;
  }
  EXPECT_EQ(widths, (std::set<uint32_t>{1, 2, 4, 8}));
}

TEST(Walker, AnswersAsSearchDoesUnderAssumptions) {
  std::array<int, 2> statuses{};
  int settled_by_walk = 0;
  for (uint64_t seed = 0; seed < seed_count(10); ++seed) {
    const Problem problem = load(uniform_instance(seed, {3, 14, 9, 36, 0.58}), kAlwaysWalk);
    Solver both(problem, {.threads = seed % 2 == 0 ? 1U : 3U});
    Solver search(problem, {.propagation = Propagation::kAcBe});
    for (Random random(seed); both.assumptions().size() < 5;) {
      const Answer answer = both.solve();
      ASSERT_EQ(answer.status, search.solve().status) << seed;
      ++statuses[answer.values.empty() ? 0 : 1];
      for (const Assumption& each : answer.values.empty() ? std::vector<Assumption>() : both.assumptions())
        EXPECT_NE(answer.values[each.variable], each.value);
      const size_t variable = random.below(problem.variable_count());
      const Assumption next{variable, answer.values.empty() ? random.between(0, 8) : answer.values[variable],
                            false};
      both.assume(next);
      search.assume(next);
    }
    settled_by_walk += seed % 2 == 0 && both.statistics().restarts < search.statistics().restarts ? 1 : 0;
  }
  EXPECT_GT(std::ranges::min(statuses), 2);
  EXPECT_GT(settled_by_walk, 1);
}

TEST(Walker, CountsAsSearchDoes) {
  const ScopedParameters short_turns("count_slice=1e4");
  int settled_by_walk = 0;
  for (uint64_t seed = 0; seed < seed_count(6); ++seed) {
    const Problem problem = load(uniform_instance(seed, {3, 14, 7, 32, 0.66}), kAlwaysWalk);
    Solver both(problem, {.threads = seed % 2 == 0 ? 1U : 3U});
    Solver search(problem, {.propagation = Propagation::kAcBe});
    for (size_t variable = 0; variable < 2; ++variable) {
      const CountAnswer answer = both.count();
      EXPECT_TRUE(answer.complete);
      EXPECT_EQ(answer.solutions, search.count().solutions) << seed;
      both.assume({variable, 1, false});
      search.assume({variable, 1, false});
    }
    settled_by_walk +=
        seed % 2 == 0 && both.statistics().learned_clauses < search.statistics().learned_clauses ? 1 : 0;
  }
  EXPECT_GT(settled_by_walk, 1);
}

TEST(Walker, ReadsAboutWhatTheCompilerExpects) {
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const Unit unit = run_passes(Bytes::copy_of(uniform_instance(seed, {4, 16, 6, 30, 0.4})), kAlwaysWalk);
    const double expected = unit.walk ? unit.walk->expected_reads : 0;
    const auto reads = static_cast<double>(walk_all(rt::Image::copy(emit(unit, kAlwaysWalk))).reads);
    EXPECT_LT(reads, 5 * expected) << seed;
    EXPECT_GT(reads, expected / 5) << seed;
  }
}

TEST(Walker, ChangedTriesAreRefusedOrHarmless) {
  const FileImage original = compile(uniform_instance(1, {5, 30, 9, 3, 0.003}), kAlwaysWalk);
  const rt::Image intact = rt::Image::copy(original);
  ASSERT_FALSE(intact.children.empty());
  Random random(2);
  std::array<int, 2> outcomes{};
  for (int round = 0; round < 300; ++round) {
    const format::Section& section = intact.sections.last(4)[random.below(4)];
    FileImage file = original;
    file[section.offset + random.below(section.size)] ^= static_cast<std::byte>(1 << random.below(8));
    repair_checksum(file);
    try {
      walk_all(rt::Image::copy(file));
      ++outcomes[0];
    } catch (const Error&) {
      ++outcomes[1];
    }
  }
  EXPECT_GT(std::ranges::min(outcomes), 50);
}

}  // namespace
}  // namespace becc::test
