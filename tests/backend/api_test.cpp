// The public interface of the compiler, in C++ and C.
#include <gtest/gtest.h>

#include <future>
#include <random>

#include "becc/compiler.h"
#include "becc/compiler.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using compiler::Model;

template <class Work>
std::string source_error_of(const Work& work) try {
  work();
  return "no error";
} catch (const compiler::SourceError& error) {
  return (error.is_unsupported() ? "unsupported " : "") + std::string(error.what());
}

std::string count_text(const Problem& problem) { return Solver(problem).count().solutions.text(); }

TEST(CompilerApi, FilesAndTextGiveTheBytesOfTheProgram) {
  const std::string text = read_source("examples/workshop.xml");
  const FileImage expected = compile(text);
  EXPECT_TRUE(std::ranges::equal(compiler::compile_text(text).bytes(), expected));
  EXPECT_TRUE(
      std::ranges::equal(compiler::compile_file(source_path("examples/workshop.xml")).bytes(), expected));
}

TEST(CompilerApi, CombinesTablesAndWarnsWithTheirPlaces) {
  std::vector<std::string> warnings;
  const Problem problem = compiler::compile(
      {{"a.csv", "size,colour\nS,red\nM,*\nL,blue\n"}, {"b.csv", "size,colour\nM,red\nXL,red\n", true}},
      {.precount = true, .on_warning = [&](const auto& each) { warnings.push_back(each.text()); }});
  EXPECT_EQ(count_text(problem), "3");
  EXPECT_TRUE(problem.has_graph() && problem.has_rules());
  EXPECT_EQ(warnings, std::vector<std::string>{"b.csv:3: only forbidden rows give 'size' the value 'XL'"});
}

TEST(CompilerApi, ErrorsCarryTheirFileAndLine) {
  const std::string unknown = xcsp("<var id='x'>0 1</var>", "<intension>eq(x,y)</intension>");
  EXPECT_EQ(source_error_of([&] {
              compiler::compile({{"m.xml", unknown}});
            }),
            "m.xml:3: unknown variable 'y'");
  EXPECT_EQ(source_error_of([] { compiler::compile_file("-"); }),
            "-: cannot open: No such file or directory");
  EXPECT_TRUE(source_error_of([] {
                compiler::compile_text("var float: f;\nsolve satisfy;");
              }).starts_with("unsupported <text>:1: "));
  EXPECT_THROW(compiler::compile({}), Error);
}

TEST(CompilerApi, RandomModelsHaveTheSolutionsOfTheirXml) {
  for (uint64_t seed = 0; seed < seed_count(60); ++seed) {
    std::mt19937_64 random(seed);
    const Value scale = std::array<Value, 5>{1, 64, 16384, Value{1} << 30, Value{1} << 40}[seed % 5];
    const Value star = scale * 7;
    Model model;
    std::vector<ValueRange> domain;
    std::string values;
    for (Value value = -2 * scale; value <= scale; value += scale) {
      domain.push_back({value, value});
      values += std::to_string(value) + " ";
    }
    model.array("x", {4}, domain);
    model.constraint("<allDifferent>x[0] x[3]</allDifferent> <intension>ne(x[1],add(x[2],1))</intension>");
    std::string constraints =
        "<allDifferent>x[0] x[3]</allDifferent><intension>ne(x[1],add(x[2],1))</intension>";
    for (const bool forbids : {false, true}) {
      const std::vector<std::string> scope = {"x[" + std::to_string(random() % 4) + "]", "x[2]"};
      std::vector<Value> cells(2 * (random() % (forbids ? 4 : 12)));
      std::string tuples;
      for (size_t index = 0; index < cells.size(); ++index) {
        cells[index] = random() % 8 == 0 ? star : scale * (static_cast<Value>(random() % 5) - 2);
        const std::string cell = cells[index] == star ? "*" : std::to_string(cells[index]);
        tuples += index % 2 == 0 ? "(" + cell + "," : cell + ")";
      }
      model.table(scope, cells, {forbids, star});
      constraints += extension(scope[0] + " x[2]", tuples, !forbids);
    }
    const Instance reference = parse(xcsp("<array id='x' size='[4]'>" + values + "</array>", constraints));
    ASSERT_EQ(enumerate(model.compile()), brute_force(reference)) << seed;
  }
}

TEST(CompilerApi, TablesGiveUndeclaredVariablesTheirValues) {
  Model model;
  model.text_table({"door type", "colour"}, std::vector<std::string>{"45 cm", "*", "60 cm", "red"});
  model.table({"colour", "n"}, std::vector<Value>{0, 5, 1, 4101, 1, -128},
              {.symbols = {{"blue", "red"}, {}}});
  model.variable("free", 1, 10);
  const Problem problem = model.compile();
  EXPECT_EQ(problem.name(0), "free");
  EXPECT_EQ(problem.declared_domain(problem.variable("n")).size(), 3U);
  EXPECT_EQ(count_text(problem), "50");
  const uint32_t line = model.constraint("ne(colour,red)").number;
  const Problem ruled = model.compile({.rules = compiler::Rules::kAlways});
  const std::vector<Assumption> wish = {ruled.assumption("colour=red")};
  const RulesAnswer blamed = Solver(ruled).rules_against(wish);
  ASSERT_EQ(blamed.rules.size(), 1U);
  EXPECT_EQ(blamed.rules[0].file + ":" + std::to_string(blamed.rules[0].line), "<model>:4");
  EXPECT_EQ(line, 4U);
}

TEST(CompilerApi, TextIsNumbersWhereACsvFileWouldHaveThem) {
  using Texts = std::vector<std::string>;
  Model model;
  model.variable("declared", 0, 50);
  model.text_table({"colour", "size", "declared", "1"}, Texts{"1", "40", "7", "0", "blue", "42", "*", "0"});
  model.text_table({"colour"}, Texts{"1", "bleu"}, /*forbids=*/false);
  model.text_table({"colour", "size"}, Texts{"blue", "44"}, /*forbids=*/true);
  model.constraint("and(le(size,41),eq(colour,1))");
  std::vector<std::string> warnings;
  EXPECT_EQ(
      count_text(model.compile({.on_warning = [&](const auto& each) { warnings.push_back(each.text()); }})),
      "1");
  EXPECT_EQ(warnings, (Texts{"<model>:4: only forbidden rows give 'size' the value '44'",
                             "<model>:2: 'blue' of 'colour' is in no product; did you mean 'bleu'?",
                             "<model>:3: 'bleu' of 'colour' is in no product; did you mean 'blue'?"}));
}

TEST(CompilerApi, AVariableInNoConstraintMayBeWide) {
  Model model;
  EXPECT_EQ(count_text(model.compile()), "1");
  model.variable("t", 1, 1'000'000'000);
  model.table({"x"}, std::vector<Value>{1, 2});
  EXPECT_EQ(count_text(model.compile()), "2000000000");
}

TEST(CompilerApi, ThreadsCompileAtOnce) {
  const auto checksum = [] {
    return compiler::compile_file(source_path("examples/workshop.xml")).checksum();
  };
  std::array<std::future<uint64_t>, 4> others;
  for (auto& other : others) other = std::async(std::launch::async, checksum);
  for (auto& other : others) EXPECT_EQ(other.get(), checksum());
}

TEST(CompilerApi, AFaultyStatementIsNamedByItsNumber) {
  using Cells = std::vector<Value>;
  const std::vector<std::pair<std::function<void(Model&)>, std::string>> faults = {
      {[](Model& m) { m.variable("x", 0, 1); }, "the name 'x' is already taken"},
      {[](Model& m) { m.variable("x[1]", 0, 1); }, "'x[1]' is declared twice"},
      {[](Model& m) {
         m.variable("y", {{0, 3}, {9, 5}});
       },
       "9..5 runs backwards"},
      {[](Model& m) { m.table({"y"}, Cells{0}, {.forbids = true}); }, "only forbidden rows name it"},
      {[](Model& m) { m.constraint("le(s,41)"); }, "symbols, not numbers"},
      {[](Model& m) { m.constraint("<sum><list>s x[]</list><condition>(gt,1)</condition></sum>"); },
       "symbols, not numbers"},
      {[](Model& m) { m.variable("y", INT64_MIN, 0); }, "are too large"},
      {[](Model& m) {
         m.variable("y", {{INT64_MIN, INT64_MIN}, {0, 0}});
       },
       "are too large"},
      {[](Model& m) { m.variable("a\nb", 0, 1); }, "control character"},
      {[](Model& m) { m.variable("\xff", 0, 1); }, "not UTF-8"},
      {[](Model& m) { m.symbolic_variable("y", {"*"}); }, "cannot be a symbol"},
      {[](Model& m) {
         m.array("a b", {2}, {{0, 1}});
       },
       "cannot be the name of an array"},
      {[](Model& m) {
         m.array("y", {SIZE_MAX, 2}, {{0, 1}});
       },
       "more than 2000000 variables"},
      {[](Model& m) { m.table({"x[2]"}, Cells{1}); }, "no cell of the array"},
      {[](Model& m) {
         m.table({"x[0]", "x[1]"}, Cells{1});
       },
       "do not make rows"},
      {[](Model& m) { m.table({}, Cells{}); }, "needs a variable"},
      {[](Model& m) { m.table({"x[0]"}, Cells{INT64_MIN}); }, "too large"},
      {[](Model& m) { m.table({"y"}, Cells{0}, {.star = 0}); }, "'y' has no value"},
      {[](Model& m) { m.table({"s"}, Cells{0}); }, "both symbols and integers"},
      {[](Model& m) { m.table({"s"}, Cells{1}, {.symbols = {{"a"}}}); }, "has no symbol 1"},
      {[](Model& m) { m.table({"s"}, Cells{0}, {.symbols = {{"c"}}}); }, "not in the domain"},
      {[](Model& m) { m.table({"x[0]"}, Cells{0}, {.symbols = {{"a"}}}); }, "not in the domain"},
      {[](Model& m) { m.constraint("\n\neq(x[0],y)"); }, "unknown variable 'y'"},
      {[](Model& m) { m.constraint("x[0] < 1"); }, "'<'"},
      {[](Model& m) { m.constraint("</constraints><constraints><intension>eq(0,1)</intension>"); }, "root"},
      {[](Model& m) { m.objective(Sense::kMinimize, "s"); }, "cannot be a cost"},
  };
  for (const auto& [fault, message] : faults) {
    Model model;
    model.array("x", {2}, {{0, 3}});
    model.symbolic_variable("s", {"a", "b"});
    const std::string error = source_error_of([&, &add = fault] {
      add(model);
      static_cast<void>(model.compile());
    });
    EXPECT_TRUE(error.find("<model>:3: ") != std::string::npos && error.find(message) != std::string::npos)
        << error;
  }
}

TEST(CompilerApi, SymbolsAndNumbersDoNotMix) {
  const auto error_with = [](const char* text) {
    Model model;
    model.symbolic_variable("s", {"38", "40", "XL"});
    model.symbolic_variable("t", {"38", "XL"});
    model.variable("n", 0, 1);
    model.constraint(text);
    return source_error_of([&] { static_cast<void>(model.compile()); });
  };
  for (const char* const text :
       {"in(s,38..42)", "eq(s,n)", "ne(s,41)", "lt(n,XL)", "eq(n,if(s,1,0))", "eq(s,if(n,XL,7))",
        "<element><list>1 2 3</list><index>s</index><value>n</value></element>",
        "<element><list>s t</list><index>n</index><condition>(lt,5)</condition></element>",
        "<lex><list>s t</list><list>t s</list><operator>lt</operator></lex>",
        "<nValues><list>s t</list><condition>(eq,s)</condition></nValues>",
        "<cardinality><list>s t</list><values>XL</values><occurs>s</occurs></cardinality>"})
    EXPECT_NE(error_with(text).find("symbols, not numbers"), std::string::npos) << text;
  for (const char* const text :
       {"in(s,set(38,XL))", "eq(s,t,40)", "eq(s,if(n,XL,t))", "lt(n,4294967296)", "ne(n,38)",
        "<allDifferent>s t</allDifferent>",
        "<instantiation><list>s n t</list><values>40 1 *</values></instantiation>",
        "<element><list>38 XL</list><index>n</index><value>s</value></element>",
        "<count><list>s t</list><values>38</values><condition>(eq,n)</condition></count>",
        "<cardinality><list>s t</list><values>XL</values><occurs>0..1</occurs></cardinality>",
        "<extension><list>s n</list><supports>(40,1)</supports></extension>"})
    EXPECT_EQ(error_with(text), "no error") << text;
}

using CCompiler = std::unique_ptr<becc_compiler, decltype(&becc_compiler_free)>;

TEST(CompilerApi, BuildsAModelFromC) {
  const CCompiler owner(becc_compiler_new(), becc_compiler_free);
  becc_compiler* const c = owner.get();
  const std::array<const char*, 2> colours = {"red", "blue"};
  const std::array<const char*, 2> names = {"colour", "size"};
  const std::array<const char*, 4> texts = {"red", "S", "*", "L"};
  const std::array<const char*, 2> numbers = {"x[0]", "y"};
  const std::array<int64_t, 2> cells = {-1, 9};
  const std::array<int64_t, 2> values = {9, 4};
  const size_t length = 2;
  EXPECT_EQ(becc_compiler_add_symbols(c, "colour", colours.data(), 2), 1);
  becc_compiler_add_values(c, "y", values.data(), 2);
  becc_compiler_add_range(c, "z", 0, 100);
  becc_compiler_add_array(c, "x", &length, 1, 0, 2);
  becc_compiler_add_text_table(c, names.data(), 2, texts.data(), 2, 0);
  becc_compiler_add_table(c, numbers.data(), 2, cells.data(), 1, cells.data(), 1);
  becc_compiler_add_constraint(c, "eq(z,add(x[0],x[1],y))");
  EXPECT_EQ(becc_compiler_add_objective(c, BECC_MAXIMIZE, "z"), 8);
  becc_compiler_set_precount(c, 60);
  becc_compiler_set_rules(c, "always");
  becc_problem* const made = becc_compiler_run(c);
  ASSERT_NE(made, nullptr) << becc_compiler_error(c, nullptr, nullptr);
  size_t size = 0;
  const auto* const bytes = static_cast<const std::byte*>(becc_problem_bytes(made, &size));
  const Problem problem = Problem::from_memory({bytes, size});
  becc_problem_free(made);
  EXPECT_TRUE(problem.has_graph() && problem.has_rules());
  EXPECT_EQ(count_text(problem), "27");
  EXPECT_EQ(Solver(problem).optimize().cost, 8);
  EXPECT_EQ(becc_compiler_add_constraint(c, nullptr), BECC_ERROR);
  EXPECT_EQ(becc_compiler_run(c), nullptr);
  EXPECT_EQ(becc_compiler_error_kind(c), BECC_BAD_CALL);
}

TEST(CompilerApi, ReportsFaultsToC) {
  const CCompiler owner(becc_compiler_new(), becc_compiler_free);
  becc_compiler* const c = owner.get();
  const char* file = nullptr;
  uint32_t line = 0;
  EXPECT_EQ(becc_compiler_run(nullptr), nullptr);
  becc_compiler_set_format(c, "csv");
  becc_compiler_add_text(c, "one", "a,b\nx,1\nX,2\n", 12, 0);
  becc_compiler_interrupt(c);
  EXPECT_EQ(becc_compiler_run(c), nullptr);
  EXPECT_EQ(becc_compiler_error_kind(c), BECC_STOPPED);
  becc_problem_free(becc_compiler_run(c));
  EXPECT_STREQ(becc_compiler_warning(c, 0, &file, &line), "'X' and 'x' are two values of 'a'");
  EXPECT_EQ(file + std::to_string(line), "one3");
  EXPECT_EQ(becc_compiler_warning(c, 1, nullptr, nullptr), nullptr);
  becc_compiler_add_text(c, "two", "a,c\nx,1\nx\n", 10, 0);
  EXPECT_EQ(becc_compiler_run(c), nullptr);
  becc_compiler_error(c, &file, &line);
  EXPECT_EQ(file + std::to_string(line), "two3");
  EXPECT_EQ(becc_compiler_error_kind(c), BECC_BAD_INPUT);
  EXPECT_EQ(becc_compiler_set_format(c, "excel"), BECC_ERROR);
}

}  // namespace
}  // namespace becc::test
