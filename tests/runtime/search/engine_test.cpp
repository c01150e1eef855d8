#include <gtest/gtest.h>

#include "runtime/search/search.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

size_t solutions_under_the_assumptions(rt::Search& search) {
  size_t found = 0;
  search.run(rt::Decisions(search.engine().assumptions()),
             {[&] { return ++found > 0; }, [] { return false; }});
  return found;
}

TEST(Engine, HoldingInBatchesKeepsWhatAssumingOneByOneDoes) {
  size_t solutions = 0;
  size_t refused = 0;
  for (uint64_t seed = 0; seed < seed_count(40); ++seed) {
    const std::string text = seed % 2 == 0 ? hard_instance(seed) : overlapping_instance(seed);
    const rt::Model model(rt::Image::copy(compile(text)));
    rt::Search batched(model, {.learning = Learning::kOn}, nullptr);
    Random random(seed);
    for (int round = 0; round < 4; ++round) {
      rt::Search fresh(model, {.learning = Learning::kOn}, nullptr);
      rt::Search plain(model, {.learning = Learning::kOff}, nullptr);
      if (!fresh.engine().establish({}) || !plain.engine().establish({}) || !batched.engine().establish({}))
        break;
      rt::Decisions wanted;
      for (int count = random.between(1, 20); count > 0; --count) {
        const rt::Node node = random.below(model.image().meta.originals);
        wanted.push_back({node, random.below(model.image().node_sizes[node]), random.percent(70)});
      }
      const auto never = [] { return false; };
      fresh.engine().hold(wanted, never);
      plain.engine().try_to_assume(wanted, never);
      ASSERT_TRUE(std::ranges::equal(fresh.domains().all_words(), plain.domains().all_words())) << seed;
      refused += static_cast<size_t>(std::ranges::count_if(
          wanted, [&](const rt::Decision& each) { return !rt::is_possible(fresh.domains(), each); }));

      // This one also has the clauses of earlier rounds, so it may hold other values.
      batched.engine().hold(wanted, never);
      plain.engine().establish(batched.engine().assumptions());
      const size_t expected = solutions_under_the_assumptions(plain);
      ASSERT_EQ(solutions_under_the_assumptions(batched), expected) << seed;
      solutions += expected;
    }
  }
  EXPECT_GT(std::min(solutions, refused), 50U);
}

}  // namespace
}  // namespace becc::test
