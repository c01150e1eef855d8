#include <gtest/gtest.h>

#include "passes/dominance/automorphisms.hpp"
#include "passes/dominance/symmetry_graph.hpp"
#include "runtime/file/image.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

constexpr int kCells = 5;

/// The letters A to E stand for variables, and K and L for values.
const std::vector<std::string> kPatterns = {
    "<intension>ne(A,B)</intension>",
    "<intension>le(A,B)</intension>",
    "<intension>lt(add(A,B),add(C,K,2))</intension>",
    "<intension>or(eq(A,K),ne(B,L))</intension>",
    "<intension>or(le(A,K),gt(B,L),eq(C,D))</intension>",
    "<intension>iff(eq(A,K),lt(B,C))</intension>",
    "<intension>or(ne(A,B),ne(A,C))</intension>",
    "<intension>ge(add(eq(A,K),eq(B,K),mul(2,eq(C,L))),2)</intension>",
    "<intension>ne(add(A,mul(2,B)),add(C,K))</intension>",
    "<intension>eq(A,mul(B,C))</intension>",
    "<intension>le(add(dist(A,K),dist(B,L),C),3)</intension>",
    "<allDifferent>A B C</allDifferent>",
    "<allDifferent>A add(B,1) K</allDifferent>",
    "<allDifferent><list>A B C</list><except>K</except></allDifferent>",
    "<maximum><list>A B</list><condition>(eq,C)</condition></maximum>",
    "<element><list>A B C</list><index>D</index><value>E</value></element>",
    "<lex><list>A B</list><list>C D</list><operator>le</operator></lex>",
    std::string("<cumulative><origins>A B C D</origins><lengths>1 2 2 1</lengths>") +
        "<heights>1 1 1 2</heights><condition>(le,3)</condition></cumulative>",
    "<noOverlap><origins>A B C</origins><lengths>1 1 2</lengths></noOverlap>",
    "<circuit>A B C</circuit>",
    "<extension><list>A B C</list><conflicts>(K,*,L)(L,L,K)</conflicts></extension>",
    "<extension><list>A B</list><supports>(K,*)(*,K)(L,L)</supports></extension>"};

/// A few constraints, most of them with their image under one permutation of the variables and values.
std::string nearly_symmetric_instance(uint64_t seed) {
  Random random(seed);
  const int size = random.between(2, 4);
  const std::vector<int> cell_images = random.sample(kCells, kCells);
  const std::vector<int> value_images = random.sample(size, size);
  const bool permutes_values = random.percent(40);
  std::string constraints;
  for (int count = random.between(1, 3); count > 0; --count) {
    const std::string& pattern = kPatterns[random.below(kPatterns.size())];
    std::vector<int> cells = random.sample(kCells, kCells);
    std::vector<int> values = random.sample(size, 2);
    for (int copies = random.between(1, 4); copies > 0; --copies) {
      for (size_t at = 0; at < pattern.size(); ++at) {
        const char letter = pattern[at];
        const bool is_a_name = std::isupper(letter) != 0 && std::isalpha(pattern[at + 1]) == 0;
        constraints += !is_a_name     ? std::string(1, letter)
                       : letter < 'K' ? "x[" + std::to_string(cells[static_cast<size_t>(letter - 'A')]) + "]"
                                      : std::to_string(values[static_cast<size_t>(letter - 'K')]);
      }
      for (int& cell : cells) cell = cell_images[static_cast<size_t>(cell)];
      for (int& value : values) value = permutes_values ? value_images[static_cast<size_t>(value)] : value;
    }
  }
  return xcsp("<array id='x' size='[5]'>0.." + std::to_string(size - 1) + "</array>",
              constraints + "<intension>ge(add(x[0],x[1],x[2],x[3],x[4]),0)</intension>");
}

/// Nothing if the generator moves a declared variable to an auxiliary one.
std::optional<Solution> image_of(const Solution& solution, const dominance::SymmetryGraph& graph,
                                 dominance::Permutation images) {
  Solution image(kCells);
  for (VarId variable = 0; variable < kCells; ++variable) {
    if (images[variable] >= kCells) return std::nullopt;
    Value& value = image[static_cast<size_t>(images[variable])] = solution[variable];
    for (auto [vertex, end] = graph.values_of(variable); vertex < end; ++vertex) {
      if (graph.assignment_at(vertex).second == solution[variable])
        value = graph.assignment_at(static_cast<dominance::Vertex>(images[vertex])).second;
    }
  }
  return image;
}

TEST(Dominance, EachGeneratorMapsSolutionsToSolutions) {
  int generators = 0;
  for (uint64_t seed = 0; seed < seed_count(300); ++seed) {
    const ScopedParameters limits(seed % 4 == 0 ? "symmetry_max_cells=0,domain_always_enumerated=2" : "");
    const std::string text = nearly_symmetric_instance(seed);
    const Solutions solutions = brute_force(parse(text));
    PassHooks hooks;
    hooks.after = [&](const Pass& pass, const Unit& unit) {
      if (pass.name != "simplify" || std::holds_alternative<Refuted>(unit.ir)) return;
      Unit copy{unit.instance, std::monostate(), unit.primitives};
      const simplification::LoweredModel model(copy);
      const dominance::SymmetryGraph graph(model);
      dominance::for_each_generator(graph.terms(), 1000, [&](dominance::Permutation images) {
        ++generators;
        for (const Solution& solution : solutions)
          ASSERT_TRUE(solutions.contains(image_of(solution, graph, images).value_or(solution)))
              << seed << text;
      });
    };
    run_passes(Unit{parse(text), std::monostate()},
               {.lowering = seed % 3 == 0 ? Lowering::kAuto : Lowering::kPrimitives}, hooks);
  }
  EXPECT_GT(generators, 100);
}

TEST(Dominance, KeepsOneSolutionAndTheOptimum) {
  const std::array<std::string, 3> goals = {"<maximize type='sum'>x[]</maximize>",
                                            "<minimize type='maximum'>x[]</minimize>",
                                            "<maximize>x[0]</maximize>"};
  int broken = 0;
  for (uint64_t seed = 0; seed < seed_count(300); ++seed) {
    const std::string plain = nearly_symmetric_instance(seed);
    const Solutions solutions = brute_force(parse(plain));
    const std::string text = seed % 4 < goals.size() ? with_objective(plain, goals[seed % 4]) : plain;
    const FileImage file = compile(text, {.lowering = seed % 3 == 0 ? Lowering::kAuto : Lowering::kPrimitives,
                                          .wants_one_solution = true});
    broken += rt::Image::copy(file).symmetry_breakers.empty() ? 0 : 1;
    Solver solver(Problem::from_memory(file));
    const Answer answer = solver.solve();
    ASSERT_EQ(answer.status == Status::kSatisfiable, !solutions.empty()) << seed << text;
    if (solutions.empty()) continue;
    ASSERT_TRUE(solutions.contains(answer.values)) << seed << text;
    const std::optional<SourceObjective> objective = parse(text).objective;
    if (!objective) continue;
    std::set<Value> costs;
    for (const Solution& solution : solutions) costs.insert(objective->cost_of(solution));
    const Optimum optimum = solver.optimize({});
    ASSERT_TRUE(solutions.contains(optimum.values)) << seed << text;
    ASSERT_EQ(optimum.cost, objective->cost_of(optimum.values)) << seed << text;
    ASSERT_EQ(optimum.cost, objective->maximizes ? *costs.rbegin() : *costs.begin()) << seed << text;
  }
  EXPECT_GT(broken, 30);
}

/// Without symmetry breaking, learning needs far more failures for 11 pigeons.
TEST(Dominance, RefutesPigeonsWrittenAsClausesInFewFailures) {
  constexpr int kHoles = 10;
  const auto sits = [](int pigeon, int hole) {
    return "p[" + std::to_string(pigeon) + "][" + std::to_string(hole) + "]";
  };
  std::string constraints;
  for (int pigeon = 0; pigeon <= kHoles; ++pigeon) {
    constraints += "<clause>p[" + std::to_string(pigeon) + "][]</clause>";
    for (int pair = 0; pair < pigeon * kHoles; ++pair)
      constraints += "<clause>not(" + sits(pigeon, pair % kHoles) + ") not(" +
                     sits(pair / kHoles, pair % kHoles) + ")</clause>";
  }
  Solver solver(
      load(xcsp("<array id='p' size='[11][10]'>0 1</array>", constraints), {.wants_one_solution = true}));
  solver.set_limits({.fails = 2000});
  EXPECT_EQ(solver.solve().status, Status::kUnsatisfiable);
}

TEST(Dominance, SuchAFileRefusesOtherQuestions) {
  Solver solver(load(nearly_symmetric_instance(1), {.wants_one_solution = true}));
  const auto go_on = [](std::span<const Value>) { return true; };
  EXPECT_THROW(solver.count(), Error);
  EXPECT_THROW(solver.enumerate(go_on), Error);
  EXPECT_THROW(solver.sample(0, go_on), Error);
  EXPECT_THROW(solver.value_counts(), Error);
  EXPECT_THROW(solver.valid_domains(), Error);
  EXPECT_THROW(solver.propagate(), Error);
  EXPECT_THROW(solver.cheapest({}), Error);
  EXPECT_THROW(solver.split(2), Error);
  EXPECT_THROW(solver.assume({0, 0}), Error);
  EXPECT_THROW(solver.restrict_to({0, 0, 1}), Error);
  EXPECT_THROW(solver.optimize({.objective = Objective{0, Sense::kMinimize}}), Error);
}

/// Gates and short clauses on ten Booleans, and now and then an integer or a sum beside them.
std::string random_circuit(uint64_t seed) {
  const std::array<std::string, 8> forms = {"or(A,B,C)",          "or(A,B)",      "iff(A,and(B,C))",
                                            "iff(A,or(B,C,D))",   "or(A,B,C,D)",  "or(A,and(B,C))",
                                            "ge(add(A,B,C,D),2)", "or(A,eq(y,2))"};
  Random random(seed);
  std::string constraints =
      "<intension>ge(add(y,x[0],x[1],x[2],x[3],x[4],x[5],x[6],x[7],x[8],x[9]),0)</intension>";
  for (int count = random.between(4, 24); count > 0; --count) {
    const std::vector<int> cells = random.sample(10, 4);
    constraints += "<intension>";
    for (const char letter : forms[random.below(seed % 4 == 0 ? forms.size() : forms.size() - 2)]) {
      constraints += letter < 'A' || letter > 'D'
                         ? std::string(1, letter)
                         : "eq(x[" + std::to_string(cells[static_cast<size_t>(letter - 'A')]) + "]," +
                               std::to_string(random.below(2)) + ")";
    }
    constraints += "</intension>";
  }
  return xcsp("<array id='x' size='[10]'>0 1</array><var id='y'>0..2</var>", constraints);
}

TEST(Dominance, EliminatedVariablesGetValuesThatMakeASolution) {
  std::array<int, 2> outcomes{};
  int extended = 0;
  for (uint64_t seed = 0; seed < seed_count(200); ++seed) {
    const ScopedParameters limits(seed % 3 == 0   ? "bve_max_growth=0,bve_max_length=2"
                                  : seed % 3 == 1 ? "bve_effort=150"
                                                  : "");
    const std::string text = random_circuit(seed);
    const Solutions solutions = brute_force(parse(text));
    const FileImage file = compile(text, {.lowering = Lowering::kPrimitives, .wants_one_solution = true});
    extended += rt::Image::copy(file).extension.empty() ? 0 : 1;
    const Answer answer = Solver(Problem::from_memory(file)).solve();
    ASSERT_EQ(answer.status, solutions.empty() ? Status::kUnsatisfiable : Status::kSatisfiable)
        << seed << text;
    ASSERT_TRUE(solutions.empty() || solutions.contains(answer.values)) << seed << text;
    ++outcomes[solutions.empty() ? 0 : 1];
  }
  EXPECT_GT(std::min({outcomes[0], outcomes[1], extended}), 20);
}

}  // namespace
}  // namespace becc::test
