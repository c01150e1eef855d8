// The propagators that read only what has changed, against those that scan.
#include <gtest/gtest.h>

#include "runtime/search/engine.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

void compare_on_random_dives(const std::string& constraint, uint64_t seed) {
  const std::string variables =
      "<array id='x' size='[7]'>0..300</array><var id='y'>0..300</var><var id='i'>0..6</var>";
  const rt::Model model(
      rt::Image::copy(compile(xcsp(variables, constraint), {.lowering = Lowering::kPrimitives})));
  rt::Engine scanning(model, {}, nullptr);
  const ScopedParameters always("incremental_min_items=2");
  rt::Engine incremental(model, {}, nullptr);
  const rt::Domains& domains = scanning.domains();
  Random random(seed);
  rt::Decisions dive;
  for (int step = 0; step < 1000; ++step) {
    const bool is_consistent = scanning.establish(dive);
    ASSERT_EQ(incremental.establish(dive), is_consistent);
    ASSERT_TRUE(std::ranges::equal(incremental.domains().all_words(), domains.all_words())) << constraint;
    if (!is_consistent || random.percent(8)) {
      dive.resize(random.below(dive.size() + 1));
      continue;
    }
    const rt::Node node = random.below(model.decidable.size());
    if (model.decidable[domains.variable_of(node)] == 0 || domains.width(node) == 1) continue;
    const uint32_t rank = 1 + random.below(domains.width(node) - 1);
    dive.push_back(domains.is_bound(node) ? rt::at_least(node, domains.lower(node) + rank)
                                          : rt::Decision{node, domains.nth_value(node, rank), true});
  }
}

TEST(Incremental, MaximumAndElementReachTheSameFixpointsAsAScan) {
  for (uint64_t seed = 0; seed < seed_count(10); ++seed) {
    compare_on_random_dives("<maximum><list>x[]</list><condition>(eq,y)</condition></maximum>", seed);
    compare_on_random_dives("<element><list>x[]</list><index>i</index><value>y</value></element>", seed);
  }
}

}  // namespace
}  // namespace becc::test
