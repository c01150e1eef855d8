// Each primitive against its own definition: what it removes, why, and what it leaves.
#include <gtest/gtest.h>

#include <functional>
#include <map>

#include "runtime/search/search.hpp"
#include "tests/support/primitive_definitions.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using Kind = format::Primitive::Kind;
using Tally = std::map<Kind, int>;
/// The values that some nodes may take. A bounds variable stands under its lower bound.
using Candidates = std::map<rt::Node, std::vector<int64_t>>;

std::vector<rt::Node> nodes_of(const rt::Image& image, const format::Primitive& primitive) {
  std::vector<rt::Node> nodes = {image.views[primitive.condition / 2].node};
  for (const uint32_t operand : image.operands_of(primitive)) nodes.push_back(image.views[operand / 2].node);
  return nodes;
}

/// A wide range is stood for by its ends and a few random values.
std::vector<int64_t> some_between(int64_t low, int64_t high, Random& random) {
  constexpr int64_t kFromEachEnd = 5;
  std::set<int64_t> values;
  for (int64_t step = 0; step < kFromEachEnd && step <= high - low; ++step)
    values.insert({low + step, high - step, low + random.below(static_cast<size_t>(high - low) + 1)});
  return {values.begin(), values.end()};
}

/// Tries every combination, or a sample if they are many.
bool any_combination(const Candidates& candidates, size_t node_count, Random& random,
                     const std::function<bool(const NodeValues&)>& is_wanted, double max_trials) {
  double combinations = 1;
  for (const auto& [node, values] : candidates) combinations *= static_cast<double>(values.size());
  NodeValues nodes(node_count);
  for (uint64_t trial = 0; static_cast<double>(trial) < std::min(combinations, max_trials); ++trial) {
    uint64_t digits = trial;
    for (const auto& [node, values] : candidates) {
      nodes[node] = values[combinations > max_trials ? random.below(values.size()) : digits % values.size()];
      digits /= values.size();
    }
    if (is_wanted(nodes)) return true;
  }
  return false;
}

/// The domains at the root, from which an explanation takes its causes away.
class World {
 public:
  explicit World(const rt::Domains& domains, const std::vector<rt::Node>& nodes) : domains_(domains) {
    for (const rt::Node node : nodes) {
      remember(node);
      if (domains.is_bound(node)) remember(rt::other_bound(node));
    }
  }

  void exclude(const rt::ValueBits& cause) {
    if (!words_.contains(cause.node)) return;
    rt::Word& word = words_[cause.node][cause.index];
    word = domains_.is_bound(cause.node)
               ? rt::as_word(std::max(rt::as_bound(word), rt::as_bound(cause.values)))
               : word & ~cause.values;
  }

  void keep_only(const rt::ValueBits& removed) {
    if (domains_.is_bound(removed.node))
      return exclude({rt::other_bound(removed.node), 0, rt::as_word(1 - rt::as_bound(removed.values))});
    for (uint32_t index = 0; index * rt::kWordBits < domains_.full_size(removed.node); ++index)
      exclude({removed.node, index, index == removed.index ? ~removed.values : ~rt::Word{0}});
  }

  [[nodiscard]] Candidates candidates(Random& random) const {
    Candidates found;
    for (const auto& [node, words] : words_) {
      if (!domains_.is_bound(node)) {
        std::vector<int64_t>& values = found[node];
        rt::for_each_bit(words, [&](uint32_t index) { values.push_back(index); });
      } else if (domains_.variable_of(node) == node) {
        found[node] =
            some_between(rt::as_bound(words[0]), -rt::as_bound(words_.at(rt::other_bound(node))[0]), random);
      }
    }
    return found;
  }

 private:
  void remember(rt::Node node) {
    std::vector<rt::Word>& words = words_[node];
    const bool is_bound = domains_.is_bound(node);
    words.assign(domains_.words(node),
                 domains_.words(node) + (is_bound ? 1 : rt::words_for(domains_.full_size(node))));
    for (uint32_t index = domains_.last_event(node); index != rt::kNone && domains_.event(index).level > 0;) {
      const rt::Event& event = domains_.event(index);
      domains_.for_each_saved_word(event, [&](uint32_t word, rt::Word before) {
        if (word < words.size()) words[word] = before;
      });
      index = event.previous;
    }
  }

  const rt::Domains& domains_;
  std::map<rt::Node, std::vector<rt::Word>> words_;
};

class TrailChecker {
 public:
  TrailChecker(const rt::Model& model, const rt::Search& search, Tally& tally)
      : image_(model.image()),
        domains_(search.domains()),
        explainer_(model.network, domains_, search.engine().clauses(), search.engine().primitives()),
        tally_(tally) {}

  /// The last level's events; the others had their turn.
  void check() {
    if (domains_.level() == 0) return;
    for (uint32_t index = domains_.end_of_level(domains_.level() - 1); index < domains_.event_count();
         ++index) {
      const rt::Event& event = domains_.event(index);
      if (!rt::is_by_primitive(event.reason)) continue;
      if (domains_.is_bound(event.node)) {
        check({index, 0, rt::as_word(rt::as_bound(event.before) + 1)});
        if (domains_.last_event(event.node) == index) check({index, 0, *domains_.words(event.node)});
        continue;
      }
      domains_.for_each_saved_word(event, [&](uint32_t word, rt::Word before) {
        explainer_.trace({event.node, word, before & ~domains_.words(event.node)[word]},
                         [&](const rt::Removal& removal) {
                           if (removal.event == index) check(removal);
                         });
      });
    }
  }

 private:
  void expect_earlier(const rt::ValueBits& cause, uint32_t event) {
    if (domains_.is_bound(cause.node)) {
      EXPECT_GE(domains_.lower(cause.node), rt::as_bound(cause.values));
      const uint32_t earlier = explainer_.event_of_bound(cause.node, rt::as_bound(cause.values));
      EXPECT_TRUE(earlier == rt::kNone || earlier < event);
    } else {
      EXPECT_EQ(cause.values & domains_.words(cause.node)[cause.index], 0U);
      explainer_.trace(cause, [&](const rt::Removal& earlier) { EXPECT_LT(earlier.event, event); });
    }
  }

  void check(const rt::Removal& removal) {
    const rt::Event& event = domains_.event(removal.event);
    const format::Primitive& primitive = image_.primitives[event.reason - rt::kByPrimitive];
    // A cycle of sums is refuted by all of them together.
    const bool may_be_cycle = primitive.kind == Kind::kLinearLessEqual && event.node == image_.views[0].node;
    std::vector<format::Primitive> premises = {primitive};
    std::ranges::copy_if(
        image_.primitives, std::back_inserter(premises),
        [&](const format::Primitive& other) { return may_be_cycle && other.kind == Kind::kLinearLessEqual; });
    std::vector<rt::Node> nodes = {event.node};
    for (const format::Primitive& premise : premises)
      std::ranges::copy(nodes_of(image_, premise), std::back_inserter(nodes));
    World world(domains_, nodes);
    explainer_.explain(removal, [&](const rt::ValueBits& cause) {
      expect_earlier(cause, removal.event);
      world.exclude(cause);
    });
    world.keep_only({event.node, removal.index, removal.values});
    EXPECT_FALSE(any_combination(
        world.candidates(random_), image_.node_count(), random_,
        [&](const NodeValues& values) {
          return std::ranges::all_of(
              premises, [&](const format::Primitive& premise) { return holds(image_, premise, values); });
        },
        200))
        << "kind " << static_cast<int>(primitive.kind);
    ++tally_[primitive.kind];
  }

  const rt::Image& image_;
  const rt::Domains& domains_;
  rt::Explainer explainer_;
  Tally& tally_;
  Random random_{1};
};

void check_explanations(const std::string& text, uint64_t seed, Tally& tally) {
  const rt::Model model(rt::Image::copy(compile(text, {.lowering = Lowering::kPrimitives})));
  rt::Search search(model, {.seed = seed, .learning = Learning::kOn}, nullptr);
  TrailChecker checker(model, search, tally);
  const auto is_enough = [&] { return search.statistics().nodes > 40; };
  search.run({}, {[&] { return checker.check(), true; }, is_enough,
                  [&](std::span<const rt::Literal>) { checker.check(); }});
  // Search alone is too clever to meet the rules that need a crowded state.
  Random random(seed);
  rt::Search diver(model, {}, nullptr);
  TrailChecker dive_checker(model, diver, tally);
  rt::Decisions dive;
  for (int step = 0; step < 30 && diver.engine().establish(dive); ++step) {
    dive_checker.check();
    const rt::Node node = random.below(model.image().variable_nodes());
    const rt::Domains& domains = diver.domains();
    if (model.decidable[domains.variable_of(node)] == 0 || domains.width(node) == 1) continue;
    if (domains.is_bound(node)) {
      dive.push_back(rt::at_least(node, domains.lower(node) + 1 + random.below(domains.width(node) - 1)));
    } else {
      dive.push_back({node, domains.nth_value(node, random.below(domains.size(node))), random.percent(70)});
    }
    if (!diver.engine().establish(dive)) dive.pop_back();
  }
}

TEST(Primitives, EachExplanationFollowsFromItsOwnPrimitive) {
  Tally tally;
  for (uint64_t seed = 0; seed < seed_count(1); ++seed) {
    for (const std::string& kind : constraint_kinds()) {
      const std::string text = random_constraint_instance(kind, seed);
      SCOPED_TRACE(text);
      check_explanations(text, seed, tally);
      if (const std::string wide = widened(text); error_of(wide) == "no error")
        check_explanations(wide, seed, tally);
    }
  }
  for (uint64_t seed = 0; seed < seed_count(1) * 70; ++seed) {
    const std::string text = crowded_instance(seed);
    SCOPED_TRACE(text);
    check_explanations(text, seed, tally);
  }
  for (int kind = 0; kind <= static_cast<int>(Kind::kEdgeFinding); ++kind)
    EXPECT_GE(tally[static_cast<Kind>(kind)], 3) << "kind " << kind;
}

/// Each operand's values: all that remain, or the two bounds and those between.
Candidates operand_values(const rt::Model& model, const rt::Domains& domains,
                          const format::Primitive& primitive, bool fills_holes, Random& random) {
  Candidates candidates;
  NodeValues nodes(model.image().node_count());
  for (const uint32_t operand : model.image().operands_of(primitive)) {
    const rt::Node node = model.image().views[operand / 2].node;
    std::set<int64_t> values;
    const auto add = [&](int64_t value) {
      nodes[node] = value;
      values.insert(value_of_operand(model.image(), operand, nodes));
    };
    if (domains.is_bound(node)) {
      std::ranges::for_each(std::array{domains.lower(node), domains.upper(node)}, add);
    } else {
      domains.for_each_value(node, add);
    }
    const auto position = static_cast<rt::Node>(candidates.size());
    candidates[position] = fills_holes ? some_between(*values.begin(), *values.rbegin(), random)
                                       : std::vector(values.begin(), values.end());
  }
  return candidates;
}

void check_supports(const rt::Model& model, const rt::Domains& domains, const format::Primitive& primitive,
                    Tally& tally) {
  constexpr double kMaxCombinations = 20'000;
  const bool on_bounds =
      std::set{Kind::kLinearLessEqual, Kind::kMaximum, Kind::kLex}.contains(primitive.kind);
  const bool on_values = std::set{Kind::kEqual, Kind::kMatching}.contains(primitive.kind);
  std::vector<rt::Node> nodes = nodes_of(model.image(), primitive);
  std::erase(nodes, model.image().views[0].node);
  if ((!on_bounds && !on_values) || primitive.condition != rt::kZero ||
      std::set(nodes.begin(), nodes.end()).size() < nodes.size())
    return;
  Random random(1);
  const Candidates all = operand_values(model, domains, primitive, on_bounds, random);
  double combinations = 1;
  for (const auto& [position, values] : all) {
    if (values.back() - values.front() >= 10) return;
    combinations *= static_cast<double>(values.size());
  }
  if (combinations > kMaxCombinations) return;
  const auto is_support = [&](const NodeValues& operands) {
    return holds(primitive.kind, operands, model.image().parameters_of(primitive));
  };
  for (const auto& [position, values] : all) {
    for (const int64_t value : on_bounds ? std::vector{values.front(), values.back()} : values) {
      Candidates fixed = all;
      fixed[position] = {value};
      EXPECT_TRUE(any_combination(fixed, all.size(), random, is_support, kMaxCombinations))
          << "kind " << static_cast<int>(primitive.kind) << ", operand " << position << " = " << value;
    }
  }
  ++tally[primitive.kind];
}

TEST(Primitives, ReachTheConsistencyThatTheyPromise) {
  Tally tally;
  for (uint64_t seed = 0; seed < seed_count(6); ++seed) {
    for (const std::string& kind : constraint_kinds()) {
      const std::string text = random_constraint_instance(kind, seed);
      SCOPED_TRACE(text);
      const rt::Model model(rt::Image::copy(compile(text, {.lowering = Lowering::kPrimitives})));
      rt::Search search(model, {}, nullptr);
      rt::Decisions dive;
      while (dive.size() < 3 && search.engine().establish(dive)) {
        for (const format::Primitive& primitive : model.image().primitives)
          check_supports(model, search.domains(), primitive, tally);
        const rt::Decision next = search.brancher().choose();
        if (next.node == rt::kNone) break;
        dive.push_back(next.opposite());
      }
    }
  }
  for (const Kind kind : {Kind::kLinearLessEqual, Kind::kMaximum, Kind::kLex, Kind::kEqual, Kind::kMatching})
    EXPECT_GE(tally[kind], 3) << "kind " << static_cast<int>(kind);
}

uint64_t nodes_to_refute(const std::string& variables, const std::string& constraints) {
  Solver solver(load(xcsp(variables, constraints)));
  solver.set_limits({.nodes = 1000});
  EXPECT_EQ(solver.solve().status, Status::kUnsatisfiable) << constraints;
  return solver.statistics().nodes;
}

TEST(Primitives, RefuteOverloadsWithoutSearch) {
  const std::string starts = "<array id='x' size='[12]'>0..1000000</array>";
  EXPECT_EQ(nodes_to_refute("<array id='x' size='[40]'>1..39</array>", "<allDifferent>x[]</allDifferent>"),
            0U);
  EXPECT_EQ(
      nodes_to_refute(starts, "<noOverlap><origins>x[]</origins><lengths>95000x12</lengths></noOverlap>"),
      0U);
  EXPECT_EQ(nodes_to_refute(starts,
                            "<cumulative><origins>x[]</origins><lengths>300000x12</lengths><heights>2x12"
                            "</heights><condition>(le,5)</condition></cumulative>"),
            0U);
}

TEST(Primitives, ACycleOfInequalitiesIsRefutedAtOnce) {
  const std::string wide = "<array id='x' size='[3]'>0..1000000000000</array>";
  EXPECT_EQ(nodes_to_refute(wide, "<intension>lt(x[0],x[1])</intension><intension>lt(x[1],x[0])</intension>"),
            0U);
  EXPECT_EQ(nodes_to_refute(wide, "<intension>lt(max(x[0],x[1]),x[0])</intension>"), 0U);
  EXPECT_EQ(nodes_to_refute(wide, "<intension>and(lt(x[0],x[1]),eq(min(x[0],x[1]),x[1]))</intension>"), 0U);
  EXPECT_LT(nodes_to_refute(wide,
                            "<ordered><list>x[]</list><operator>lt</operator></ordered>"
                            "<intension>or(lt(x[2],x[0]),lt(x[1],x[0]))</intension>"),
            10U);
}

}  // namespace
}  // namespace becc::test
