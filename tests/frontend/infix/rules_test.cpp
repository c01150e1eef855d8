#include <gtest/gtest.h>

#include "frontend/read.hpp"
#include "tests/support/named.hpp"

namespace becc::test {
namespace {

Files bicycles_with(const std::string& rules) {
  return {{"a.csv", "frame,kg,wheel\nCity,12.5,28\nCargo,15.25,26\n\"Kid's \"\"mini\"\"\",9,20\n"},
          {"b.csv", "motor,motor kg\nnone,0\nhub,2.5\nframe,3\n"},
          {"c.rules", rules}};
}

TEST(InfixRules, EachFormKeepsItsProducts) {
  const std::vector<std::pair<std::string, size_t>> cases = {
      {"frame = Cargo => motor != none", 8},
      {"// a remark\n\nkg <= 15", 6},
      {"kg + \"motor kg\" <= 15", 5},
      {"kg = 12.50", 3},
      {"frame in {City, Cargo} and not motor = hub", 4},
      {"wheel not in 21..27 or motor == 'frame'", 7},
      {"frame = \"Kid's \"\"mini\"\"\" <=> (motor = none\n | wheel > 26)", 3},
      {"wheel / 8 * 2 > 6.5 - 0.1", 6},
      {"floor(kg) = 15 & -wheel < -20", 3}};
  for (const auto& [rules, count] : cases)
    EXPECT_EQ(products_of(bicycles_with(rules)).size(), count) << rules;
}

TEST(InfixRules, ArithmeticDefinesAnExactVariable) {
  EXPECT_EQ(
      products_of(bicycles_with("weight = kg + \"motor kg\"\ninches = 2 * wheel\nweight in 17..18")),
      std::set<std::string>{"frame=Cargo|kg=15.25|wheel=26|motor=hub|motor kg=2.5|weight=17.75|inches=52"});
}

TEST(InfixRules, WhatMayBeASlipIsDoubted) {
  const auto doubts_of = [](const std::string& rules) {
    return read_instance(source_of({{"a.csv", "a,width1,2024\n1,2,0\n"}, {"a.rules", rules}})).doubts.size();
  };
  EXPECT_EQ(doubts_of("widht1 = a + 1"), 1U);
  EXPECT_EQ(doubts_of("width2 = a + 1"), 0U);
  EXPECT_GE(doubts_of("2024 > a"), 1U);
}

TEST(InfixRules, ASlipIsAnErrorWithTheNearMatch) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"frame = Crago", "1: 'Crago' is no value of 'frame'; did you mean 'Cargo'?"},
      {"\nfram = Cargo", "2: there is no variable 'fram'; did you mean 'frame'?"},
      {"whel = 28", "1: there is no variable 'whel'; did you mean 'wheel'?"},
      {"motor = frame", "1: 'frame' is both a variable and a value of 'motor'"},
      {"motor > 1", "1: 'motor' is used as a number, but has the value 'none'"},
      {"kg + 1", "1: a part of this formula is neither true nor false"},
      {"motor kg = 3", "1: expected the end of the rule"},
      {"kg / 0 = 1", "1: this divides by zero"}};
  for (const auto& [rules, start] : cases)
    EXPECT_EQ(error_in(bicycles_with(rules)).substr(0, 18 + start.size()), "malformed:c.rules:" + start);
}

}  // namespace
}  // namespace becc::test
