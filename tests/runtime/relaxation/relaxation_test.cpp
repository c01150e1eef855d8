#include <gtest/gtest.h>

#include "runtime/optimization/incumbent.hpp"
#include "runtime/relaxation/program/linearizer.hpp"
#include "runtime/search/lp_guide.hpp"
#include "runtime/search/search.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/planted.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

using rt::DualSimplex;

/// So that branch and cut does nearly all the work, with every cut.
constexpr const char* kMostlyLp =
    "lp_delay=0,lp_share=1000,lp_min_share=1000,lp_max_share=1000,optimize_first_slice=300,cuts_min_total_"
    "gain=0,cuts_min_gain=1e-3,cuts_share=0.5,relaxation_max_age=2,cuts_max_age=2,cuts_max_idle=2,restart_"
    "luby_"
    "unit=4";

/// Rows of six variables, some nearly parallel, with coefficients of up to `largest`.
std::string integer_program(uint64_t seed, int64_t largest) {
  Random random(seed);
  std::vector<int64_t> coefficients(6);
  std::string rows;
  for (int row = 0; row < 4; ++row) {
    const bool is_near = row > 0 && random.percent(30);
    int64_t activity = 0;
    rows += "<sum><list>x[]</list><coeffs>";
    for (int64_t& coefficient : coefficients) {
      const auto size =
          static_cast<int64_t>(random.bits() % static_cast<uint64_t>(random.percent(70) ? largest : 9)) + 1;
      coefficient = is_near ? coefficient + random.between(-1, 1) : random.percent(80) ? size : -size;
      activity += coefficient * random.between(0, 1);
      rows += std::to_string(coefficient) + " ";
    }
    rows += "</coeffs><condition>(" +
            std::string(random.percent(75)   ? "le,"
                        : random.percent(70) ? "ge,"
                                             : "eq,") +
            std::to_string(activity) + ")</condition></sum>";
  }
  return xcsp(std::string("<array id='x' size='[6]'>") + (seed % 2 == 0 ? "0 1" : "-1..2") + "</array>",
              rows);
}

std::string any_kind_of_instance(uint64_t seed) {
  static const std::vector<std::string> kKinds = constraint_kinds();
  if (seed % 4 == 0) return crowded_instance(seed / 4);
  if (seed % 4 == 1)
    return seed % 8 == 1 ? integer_program(seed / 8, 20)
                         : with_objective(overlapping_instance(seed), "<minimize type='sum'>x[]</minimize>");
  return random_constraint_instance(kKinds[seed / 2 % kKinds.size()], seed);
}

/// The value of each column, in the first few hundred solutions.
std::vector<std::vector<int64_t>> columns_in_solutions(rt::Search& search, const rt::Linearization& program) {
  const rt::Model& model = search.engine().model();
  std::vector<std::vector<int64_t>> found;
  const auto visit = [&] {
    // Search leaves the states of an ambiguous automaton open.
    for (rt::Node node = 0; node < model.image().first_bound(); ++node) {
      if (search.domains().size(node) > 1) return true;
    }
    const rt::NodeValues values = values_of_solution(search.domains(), model.image().node_count());
    std::vector<int64_t>& own = found.emplace_back();
    for (const rt::Column& column : program.columns) own.push_back(column.value_in(model.views, values));
    return found.size() < 200;
  };
  search.run({}, {visit, [] { return false; }});
  search.engine().establish({});
  return found;
}

bool holds_in(const rt::Row& row, const std::vector<int64_t>& values) {
  rt::Int128 activity = 0;
  for (const auto [column, coefficient] : row.terms) activity += rt::Int128{coefficient} * values[column];
  return row.lower <= activity && activity <= row.upper;
}

using CutsByFamily = std::map<std::string, std::vector<rt::Row>>;

/// At a vertex of the relaxation, or for the last three families at any point.
void separate_all(const rt::Linearization& program, const rt::Bounds& bounds, Random& random,
                  CutsByFamily& cuts) {
  std::vector<DualSimplex::Bounds> box;
  for (const auto [low, high] : program.box)
    box.push_back({static_cast<double>(low), static_cast<double>(high)});
  DualSimplex simplex(box, random.below(box.size()), random.percent(50) ? 1 : -1, [](uint64_t) {});
  std::vector<const rt::Row*> rows;
  for (const rt::Row& row : program.rows) {
    rt::SparseVector entries;
    for (const auto [column, coefficient] : row.terms)
      entries.push_back({column, static_cast<double>(coefficient)});
    simplex.add_row(entries, {static_cast<double>(row.lower), static_cast<double>(row.upper)});
    rows.push_back(&row);
  }
  simplex.solve({1'000'000});
  std::vector<double> point;
  point.reserve(box.size());
  for (uint32_t column = 0; column < box.size(); ++column) point.push_back(simplex.value(column));
  rt::Accumulator sum;
  rt::WorkMeter meter;
  rt::CutRound round{point, program.box, rows, sum, meter};
  const auto file_under = [&](const std::string& family) {
    std::ranges::move(std::exchange(round.found, {}), std::back_inserter(cuts[family]));
  };
  for (uint32_t column = 0; column < box.size(); ++column) {
    if (simplex.is_basic(column)) separate_gomory_cut(round, simplex.tableau_row(column));
  }
  file_under("Gomory");
  separate_rounding_cuts(round);
  file_under("rounding");
  separate_zero_half_cuts(round);
  file_under("zero-half");
  separate_cover_cuts(round);
  file_under("cover");
  for (uint32_t column = 0; column < box.size(); ++column)
    point[column] = box[column].lower + (box[column].upper - box[column].lower) * random.between(0, 8) / 10;
  rt::ColumnConflicts(program).separate_clique_cuts(round);
  file_under("clique");
  for (const auto& circuit : program.circuits) separate_subtour_cuts(round, circuit);
  file_under("subtour");
  for (const auto& resource : program.resources) separate_scheduling_cuts(round, resource, bounds);
  file_under("scheduling");
}

TEST(Relaxation, EveryRowAndCutHoldsInEverySolution) {
  std::map<std::string, size_t> checked;
  for (uint64_t seed = 0; seed < seed_count(400); ++seed) {
    const ScopedParameters narrow(seed % 5 == 0 ? "domain_always_enumerated=2,relaxation_max_values=3" : "");
    const std::string text = any_kind_of_instance(seed);
    const rt::Model model(rt::Image::copy(
        compile(text, {.lowering = seed % 3 == 0 ? Lowering::kAuto : Lowering::kPrimitives})));
    rt::Search search(model, {}, nullptr);
    if (model.image().has_only_tables() || !search.engine().establish({})) continue;
    const rt::Bounds& bounds = search.engine().primitives()->bounds();
    const rt::Linearization program =
        linearize(model, search.domains(), bounds, kNone, search.engine().meter());
    if (program.columns.empty()) continue;
    Random random(seed);
    CutsByFamily cuts{{"model", program.rows}, {"cardinality", cardinality_rows(program)}};
    for (int trial = 0; trial < 3; ++trial) separate_all(program, bounds, random, cuts);
    const auto solutions = columns_in_solutions(search, program);
    for (const auto& [family, rows] : cuts) {
      checked[family] += solutions.empty() ? 0 : rows.size();
      for (const rt::Row& row : rows)
        ASSERT_TRUE(std::ranges::all_of(solutions, [&](const auto& each) { return holds_in(row, each); }))
            << family << " " << seed << text;
    }
  }
  EXPECT_EQ(checked.size(), 9U);
  for (const auto& [family, rows] : checked) EXPECT_GT(rows, 2U) << family;
}

/// In place of a simplex, it proposes any weights at all.
class Liar final : public rt::LastResort {
 public:
  Liar(rt::Engine& engine, uint64_t seed)
      : engine_(engine),
        random_(seed),
        program_(linearize(engine.model(), engine.domains(), engine.primitives()->bounds(), kNone,
                           engine.meter())),
        now_(program_.box),
        deductions_(program_.columns, program_.box, now_) {
    for (const rt::Row& row : program_.rows) rows_.push_back(&row);
    engine.primitives()->set_last_resort(this);
  }

  rt::Primitive* prepare() override {
    constexpr std::array kOddities = {1e300, -1e-300, std::numeric_limits<double>::infinity(),
                                      std::numeric_limits<double>::quiet_NaN()};
    for (size_t column = 0; column < now_.size(); ++column)
      now_[column] = program_.columns[column].bounds_in(engine_.domains(), engine_.primitives()->bounds());
    if (const uint32_t events = engine_.domains().event_count(); events > 0)
      prunings_ += engine_.domains().event(events - 1).reason ==
                           rt::kByPrimitive + engine_.model().image().primitives.size()
                       ? 1
                       : 0;
    rt::SparseVector weights;
    for (uint32_t row = 0; row < rows_.size(); ++row)
      weights.push_back({row, random_.percent(2) ? kOddities[random_.below(4)]
                                                 : random_.between(-1, 6) / rows_[row]->norm});
    deductions_.propose(weights, rows_);
    return &deductions_;
  }
  [[nodiscard]] uint64_t successes() const { return prunings_ + deductions_.conflicts(); }

 private:
  rt::Engine& engine_;
  Random random_;
  rt::Linearization program_;
  rt::ColumnBox now_;
  rt::Deductions deductions_;
  std::vector<const rt::Row*> rows_;
  uint64_t prunings_ = 0;
};

TEST(Relaxation, ALyingSimplexLosesNoSolution) {
  uint64_t successes = 0;
  for (uint64_t seed = 0; seed < seed_count(150); ++seed) {
    const ScopedParameters wide(seed % 4 == 1 ? "domain_always_enumerated=2" : "");
    const std::string text = integer_program(seed, seed % 3 == 0 ? 1'000'000'000'000'000 : 30);
    const rt::Model model(rt::Image::copy(compile(text, {.lowering = Lowering::kPrimitives})));
    rt::Search search(model, {.learning = Learning::kOn}, nullptr);
    if (model.image().has_only_tables() || !search.engine().establish({})) continue;
    Liar liar(search.engine(), seed);
    size_t solutions = 0;
    search.run({}, {[&] { return ++solutions > 0; }, [] { return false; }});
    ASSERT_EQ(solutions, brute_force(parse(text)).size()) << seed << text;
    successes += liar.successes();
  }
  EXPECT_GT(successes, 10U);
}

TEST(Relaxation, FindsTheOptimumWhateverTheCoefficients) {
  const ScopedParameters mostly_lp(kMostlyLp);
  int by_the_relaxation = 0;
  for (uint64_t seed = 0; seed < seed_count(200); ++seed) {
    const ScopedParameters wide(seed % 4 == 1 ? "domain_always_enumerated=2" : "");
    const std::string plain =
        integer_program(seed, std::array<int64_t, 3>{30, 1'000'000, 1'000'000'000'000'000}[seed % 3]);
    const std::string text =
        with_objective(plain, std::string("<maximize type='sum'><list>x[]</list><coeffs>3 -5 7 11 2 ") +
                                  (seed % 5 == 0 ? "999999999999999" : "6") + "</coeffs></maximize>");
    std::optional<Value> best;
    const Instance instance = parse(text);
    for (const Solution& solution : brute_force(parse(plain)))
      best = std::max(best, std::optional(instance.objective.value().cost_of(solution)));
    const auto note = [&](const Improvement& step) {
      by_the_relaxation += std::string(step.worker) == "branch and cut" ? 1 : 0;
    };
    const Optimum optimum =
        Solver(load(text, {.lowering = Lowering::kPrimitives})).optimize({.on_improvement = note});
    ASSERT_EQ(optimum.is_proved() ? std::optional(optimum.cost) : std::nullopt, best) << seed << text;
  }
  EXPECT_GT(by_the_relaxation, 30);
}

TEST(Relaxation, NoStepCutsOffAPlantedSolution) {
  uint64_t rows = 0;
  uint64_t conflicts = 0;
  for (uint64_t seed = 0; seed < seed_count(4); ++seed) {
    const Planted planted = planted_instance(100 + seed, true);
    const rt::Model model(rt::Image::copy(compile(planted.text)));
    const ScopedChecks checks(planted.solution);
    const ScopedParameters mostly_lp(std::string(kMostlyLp) + ",check_interval=64");
    rt::Search search(model, {.seed = seed}, nullptr);
    ASSERT_TRUE(search.engine().establish({}));
    const rt::ObjectiveView objective = rt::ObjectiveView::of(model.image());
    const rt::ViewId view = model.views.on(objective.node()).front();
    rt::LpGuide guide(search.engine(), objective.sign() > 0 ? view : rt::negated(view));
    while (guide.relaxation().tighten_root()) ASSERT_TRUE(search.engine().establish({}));
    const Value cost = parse(planted.text).objective.value().cost_of(planted.solution);
    const rt::Decision as_good = objective.at_most(search.domains(), objective.objective_of(cost)).value();
    search.run({as_good}, {[] { return true; }, [&] { return search.statistics().nodes > 300; },
                           [&] { return guide.suggest(); }});
    rows += checks.counts().rows_against_the_solution;
    conflicts += guide.relaxation().conflicts();
  }
  EXPECT_GT(rows, 500U);
  EXPECT_GT(conflicts, 0U);
}

TEST(Relaxation, RefutesMoreJobsThanPlaces) {
  std::string sums;
  for (int job = 0; job < 21; ++job) {
    sums += "<sum><list>x[" + std::to_string(job) + "][]</list><condition>(ge,1)</condition></sum>";
    if (job < 20)
      sums += "<sum><list>x[][" + std::to_string(job) + "]</list><condition>(le,1)</condition></sum>";
  }
  Solver solver(
      load(xcsp("<array id='x' size='[21][20]'>0 1</array>", sums), {.lowering = Lowering::kPrimitives}));
  EXPECT_EQ(solver.solve().status, Status::kUnsatisfiable);
}

std::string odd_cycle_of_covers() {
  std::string covers;
  for (int each = 0; each < 5; ++each)
    covers += "<intension>ge(add(x[" + std::to_string(each) + "],x[" + std::to_string((each + 1) % 5) +
              "]),1001)</intension>";
  return with_objective(xcsp("<array id='x' size='[5]'>100..5000</array>", covers),
                        "<minimize type='sum'>x[]</minimize>");
}

TEST(Relaxation, BoundsAnOddCycleOfCoversUnlessItIsSkipped) {
  const ScopedParameters mostly_lp(kMostlyLp);
  for (const bool relaxes : {true, false}) {
    std::optional<Value> bound;
    const auto note = [&](const Improvement& step) {
      if (std::string(step.worker) == "branch and cut" && !bound) bound = step.bound;
    };
    EXPECT_EQ(
        Solver(load(odd_cycle_of_covers(), {.relaxes = relaxes})).optimize({.on_improvement = note}).cost,
        2503);
    EXPECT_EQ(bound, relaxes ? std::optional<Value>(2503) : std::nullopt);
  }
}

TEST(Relaxation, StopsWithinAGap) {
  const Problem problem = load(odd_cycle_of_covers(), {.relaxes = false});
  for (const Optimization& request :
       {Optimization{.absolute_gap = 30'000}, Optimization{.relative_gap = 0.99}}) {
    const Optimum optimum = Solver(problem).optimize(request);
    EXPECT_TRUE(request.is_met_by(optimum) && !optimum.is_proved());
  }
  EXPECT_FALSE((Optimization{.absolute_gap = 9, .relative_gap = 0.09}.is_met_by(
      {Status::kSatisfiable, {}, -90, -100})));
  EXPECT_TRUE((Optimization{.relative_gap = 0.1}.is_met_by({Status::kSatisfiable, {}, -90, -100})));
  EXPECT_THROW(Solver(problem).optimize({.absolute_gap = -1}), Error);
}

}  // namespace
}  // namespace becc::test
