#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "passes/ir/print.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

constexpr CompileOptions kPaper{.paper = true};

/// Set UPDATE_GOLDEN to rewrite the expected file, then read its diff.
void expect_golden(const std::string& example, const std::string& suffix,
                   void (*print)(const Unit&, std::ostream&)) {
  std::ostringstream dumps;
  const auto dump = [&](const Pass& pass, const Unit& unit) {
    dumps << "# after " << pass.name << "\n";
    print(unit, dumps);
  };
  run_passes(Bytes::read(source_path("examples/" + example + ".xml")), kPaper, {.after = dump});
  const std::string golden = "tests/passes/golden/" + example + suffix;
  if (std::getenv("UPDATE_GOLDEN") != nullptr) std::ofstream(source_path(golden)) << dumps.str();
  EXPECT_EQ(dumps.str(), read_source(golden));
}

TEST(PaperExamples, DumpsAreStable) {
  expect_golden("paper-example-1", ".txt", print_text);
  expect_golden("paper-example-2", ".txt", print_text);
  expect_golden("paper-example-2", ".dot", print_dot);
}

TEST(PaperExamples, FirstGivesFigure1AndLosesAValueWithoutSearch) {
  std::ostringstream dump;
  print_text(run_passes(Bytes::read(source_path("examples/paper-example-1.xml")), kPaper), dump);
  const std::string text = dump.str();
  EXPECT_TRUE(text.starts_with("variable x1: 0\n")) << text;
  EXPECT_EQ(text.substr(text.find("factor f1")),
            "factor f1: x1 x2, allows 2\n  #0 = 0 0\n  #1 = 0 1\n"
            "factor f2: x3 x4, allows 3\n  #0 = 0 0\n  #1 = 0 1\n  #2 = 1 0\n"
            "factor f3: x5 x6, allows 3\n  #0 = 0 1\n  #1 = 1 0\n  #2 = 1 1\n"
            "link c1*: f1 f2, allows 3\n  #0 #1\n  #0 #2\n  #1 #0\n"
            "link c2*: f1 f3, allows 4\n  #0 #0\n  #0 #2\n  #1 #0\n  #1 #1\n");
}

TEST(PaperExamples, HaveTheirSolutions) {
  for (const CompileOptions& options : {kPaper, CompileOptions()}) {
    EXPECT_EQ(enumerate(load(read_source("examples/paper-example-1.xml"), options)).size(), 6U);
    EXPECT_EQ(enumerate(load(read_source("examples/paper-example-2.xml"), options)),
              (Solutions{{0, 1, 0, 0, 1, 0}, {1, 0, 0, 0, 1, 0}}));
  }
}

}  // namespace
}  // namespace becc::test
