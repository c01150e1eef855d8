#include <gtest/gtest.h>

#include "backend/compile.hpp"
#include "tests/support/named.hpp"

namespace becc::test {
namespace {

std::string warnings_about(const Files& files) {
  std::string text;
  becc::compile(source_of(files), {}, {.warn = [&](const std::string& warning, const SourcePlace& place) {
                  text += place.file + ":" + std::to_string(place.line) + ": " + warning + "\n";
                }});
  return text;
}

TEST(Slips, EachKindGetsAWarningAtItsLine) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"frame,c\nCity,red\nCrago,red\n",
       "b.csv:3: 'Crago' of 'frame' is in no product; did you mean 'Cargo'?"},
      {"frame,brake\nCargo,disc\n", "a.csv:2: 'City' of 'frame' is in no product"},
      {"frame,c\nTrail,red\n", "there is no product at all"},
      {"n,c\n08,red\n9,red\n", "b.csv:2: '08' and '8' are two values of 'n'"},
      {"frames,c\nCity,red\n", "b.csv:1: 'frames' and 'frame' are two variables"},
      {"s,t\n1,A;B\n2,A\n", "b.csv:2: 'A;B' is read as one value"},
      {"s,t\nS,2\nM,>=4\n", "b.csv:3: '>=4' is read as one value"},
      {"s,A,B\nS,x,-\nM,x,x\n", "b.csv:1: this looks like a matrix"},
      {"s,power\nsize,kW\nS,1\nM,2\n", "b.csv:2: this row has 'kW' above numbers"},
      {"s,t\nS,1\nM,2\n\nAll,3\n", "b.csv:5: the row 'All' looks like a total"}};
  for (const auto& [table, warning] : cases) {
    const std::string all = warnings_about({{"a.csv", "frame,n\nCity,8\nCargo,9\n"}, {"b.csv", table}});
    EXPECT_NE(all.find(warning), std::string::npos) << all;
  }
  EXPECT_EQ(error_in({{"a.csv", "s,t\nS,#N/A\n"}}),
            "malformed:a.csv:2: '#N/A' is a spreadsheet's error, not a value");
}

TEST(Slips, OrdinaryTablesGetNone) {
  EXPECT_EQ(
      warnings_about({{"a.csv", "wheel1,watts,door\n28,none,\"glass, tinted\"\n26,250,glass\n26,500,A/C\n"},
                      {"b.csv", "wheel2,age\n28,1..3\n26,4..9\n"}}),
      "");
}

}  // namespace
}  // namespace becc::test
