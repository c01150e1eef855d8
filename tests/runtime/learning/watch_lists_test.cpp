#include "runtime/learning/watch_lists.hpp"

#include <gtest/gtest.h>

#include <set>

#include "runtime/kernels/dispatch.hpp"
#include "runtime/state/decision.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

/// Watches on random literals, which never move, against a look at each literal.
class WatchedLiterals {
 public:
  explicit WatchedLiterals(uint64_t seed) : random_(seed) {
    domains_.remove(2, random_.below(kSizes[2]), rt::kDecided);
    while (watched_.size() < 80) add_literal(random_.below(kSizes.size()));
    lists_.visit_new_events([](rt::Node, rt::WatchList&) { return true; });
  }

  /// Returns how many exact watches were due.
  size_t change_and_compare() {
    if (random_.percent(25)) {
      domains_.backtrack(random_.below(domains_.level() + 1));
      lists_.backtracked();
    }
    const std::set<uint32_t> before = lost();
    domains_.open_level();
    for (int changes = random_.between(1, 3); changes > 0; --changes) narrow(random_.below(kSizes.size()));
    std::set<uint32_t> visited = before;
    lists_.visit_new_events([&](rt::Node /*node*/, rt::WatchList& watches) {
      for (const rt::Watch& watch : watches) EXPECT_TRUE(visited.insert(watch.clause).second) << "twice";
      return true;
    });
    EXPECT_EQ(visited, lost());
    return static_cast<size_t>(std::ranges::count_if(
        visited, [&](uint32_t id) { return watched_[id].is_exact && !before.contains(id); }));
  }

 private:
  static constexpr std::array<uint32_t, 6> kSizes = {2, 5, 64, 200, 1, 1};
  static constexpr std::array<format::Interval, 1> kRanges = {{{-20, 20}}};
  struct Watched {
    rt::Literal literal;
    uint32_t value;
    bool is_exact;
  };

  void add_literal(rt::Node node) {
    rt::Literal literal{rt::as_word(random_.between(-19, 20)), node, node};
    uint32_t value = 0;
    if (!domains_.is_bound(node)) {
      const uint32_t pivot = random_.below(kSizes[node]);
      const rt::Word own = rt::bit(pivot);
      const std::array<rt::Word, 5> shapes = {own, ~own, own - 1, ~(own - 1),
                                              own | rt::bit(random_.below(kSizes[node]))};
      literal.word = domains_.first_word(node) + pivot / rt::kWordBits;
      literal.values = shapes[random_.below(shapes.size())] & domains_.word(literal.word);
      if (literal.values == 0) return;
      value = rt::lowest(literal.values);
    }
    const auto [list, is_exact] = lists_.list_for(literal, value);
    list.push_back({0, 0, static_cast<uint32_t>(watched_.size())});
    watched_.push_back({literal, value, is_exact});
  }

  void narrow(rt::Node node) {
    if (domains_.width(node) == 1) return;
    const uint32_t rank = 1 + random_.below(domains_.width(node) - 1);
    apply(domains_, domains_.is_bound(node) ? rt::at_least(node, domains_.lower(node) + rank)
                                            : rt::Decision{node, domains_.nth_value(node, rank),
                                                           random_.percent(60), random_.percent(50)});
  }

  [[nodiscard]] std::set<uint32_t> lost() const {
    std::set<uint32_t> ids;
    for (uint32_t id = 0; const auto& [literal, value, is_exact] : watched_) {
      if (domains_.is_bound(literal.node)
              ? domains_.lower(literal.node) >= rt::as_bound(literal.values)
              : (domains_.word(literal.word) & (is_exact ? literal.values : rt::bit(value))) == 0)
        ids.insert(id);
      ++id;
    }
    return ids;
  }

  Random random_;
  rt::Domains domains_{kSizes, *rt::kernels_for(VectorLevel::kAuto), 4, kRanges};
  rt::WorkMeter meter_;
  rt::WatchLists lists_{domains_, kSizes.size(), meter_};
  std::vector<Watched> watched_;
};

TEST(WatchLists, VisitAWatchOnceWhenItsLiteralOrValueIsLost) {
  size_t exact = 0;
  for (uint64_t seed = 0; seed < 30; ++seed) {
    WatchedLiterals literals(seed);
    for (int step = 0; step < 60; ++step) exact += literals.change_and_compare();
  }
  EXPECT_GT(exact, 1000U);
}

}  // namespace
}  // namespace becc::test
