#include <gtest/gtest.h>

#include "frontend/text/words.hpp"
#include "tests/support/named.hpp"

namespace becc::test {
namespace {

using namespace std::string_literals;
using Products = std::set<std::string>;

std::string as_utf16(std::u16string_view text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const int shift : {is_big_endian ? 8 : 0, is_big_endian ? 0 : 8})
      bytes += static_cast<char>(unit >> shift);
  }
  return bytes;
}

TEST(VariantTables, TheSameNameInTwoFilesIsOneVariable) {
  EXPECT_EQ(
      products_of({{"a.csv", "size,door\n45,glass\n60,*\n"},
                   {"b.tsv", "plug\tdoor\nEU\tsteel\nUK\t*\n"},
                   {"no-c.csv", "size;plug\n45;*\n"}}),
      (Products{"size=60|door=steel|plug=EU", "size=60|door=steel|plug=UK", "size=60|door=glass|plug=UK"}));
}

TEST(VariantTables, AValueNamedOnlyAsForbiddenIsInTheDomain) {
  EXPECT_EQ(products_of({{"a.csv", "x,y\n*,p\na,q\n"}, {"no-b.csv", "x,y\nb,q\n"}}),
            (Products{"x=a|y=p", "x=b|y=p", "x=a|y=q"}));
}

TEST(VariantTables, OnlyPlainIntegersAreNumbers) {
  const Problem problem = load_files({{"a.csv", "n,code,price\n-5,007,1.5\n12,7,2\n"}});
  EXPECT_FALSE(problem.is_symbolic(0));
  EXPECT_EQ(problem.value(0, "-5"), -5);
  EXPECT_NE(problem.value(1, "007"), problem.value(1, "7"));
  EXPECT_TRUE(problem.is_symbolic(2));
}

TEST(VariantTables, AFileReadsTheSameHoweverItWasSaved) {
  const Products expected = {"Größe=60 cm|door=glass, tinted", "Größe=90 cm|door=steel 24\""};
  const std::u16string wide = u"Größe\tdoor\r\n60 cm\tglass, tinted\r\n90 cm\t\"steel 24\"\"\"\r\n";
  for (const std::string& content :
       {"Größe,door\n60 cm,\"glass, tinted\"\n90 cm,\"steel 24\"\"\"\n"s,
        "Größe;door\r\n60 cm;glass, tinted\r\n90 cm;steel 24\""s,
        "\ufeffsep=|\nGröße|door\n60 cm|glass, tinted\n90 cm|steel 24\"\n"s,
        "Gr\xf6\xdf"
        "e;door\r60 cm;glass, tinted\r90 cm;steel 24\"\r"s,
        "Gro\u0308ße;door\r\r\n60 cm;glass, tinted\r\r\n90 cm;steel 24\"\r\r\n"s,
        "  Größe , door\u00a0\n\n,\n 60\u00a0cm , \" glass, tinted \" \n90 cm,steel 24\"\n\n"s,
        "Ovens, spring range;;\n;;\n;Größe;door\n;60 cm;glass, tinted\n;90 cm;steel 24\"\n"s,
        "Ovens, spring range\nGröße;door;\n60 cm;glass, tinted;\n90 cm;steel 24\";\n"s,
        "Ovens\n\"Größe\",\"door\"\n\"60 cm\",\"glass, tinted\"\n\"90 cm\",\"steel 24\"\"\"\n"s,
        as_utf16(u"\ufeff" + wide, false), as_utf16(u"\ufeff" + wide, true), as_utf16(wide, false),
        as_utf16(wide, true)}) {
    ASSERT_EQ(error_in({{"a.csv", content}}), "no error") << content;
    EXPECT_EQ(products_of({{"a.csv", content}}), expected) << content;
  }
}

TEST(VariantTables, DecimalCommasAndSingleColumnsKeepTheirCells) {
  EXPECT_EQ(products_of({{"a.csv", "power;plug\n1,5;EU\n2,5;UK\n"}}),
            (Products{"power=1,5|plug=EU", "power=2,5|plug=UK"}));
  EXPECT_EQ(products_of({{"a.csv", "door;\nglass;\nsteel;\n"}}), (Products{"door=glass", "door=steel"}));
  EXPECT_EQ(products_of({{"a.csv", "door\n\"glass, tinted\"\n\"two\r\nlines\"\n"}}),
            (Products{"door=glass, tinted", "door=two\nlines"}));
  EXPECT_EQ(products_of({{"a.csv", "sep=;\ndoor\nglass, tinted\nsteel\n"}}),
            (Products{"door=glass, tinted", "door=steel"}));
}

TEST(VariantTables, WhatIsAmbiguousIsRefusedWithItsLine) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"a,b\n1,2\n3\n", "3: a ragged row: it has fewer cells"},
      {"a,b\n\"1\n1\",2\n3,4,5\n", "4: a ragged row: it has a cell without a name"},
      {"a;b\n1;\n", "2: the cell of 'b' is empty"},
      {"Öl,öl\n1,2\n", "1: 'öl' differs only in case from 'Öl'"},
      {"a,a\n1,2\n", "1: the header names 'a' twice"},
      {"a,b\n1,\"2\n", "2: a quoted cell is never closed"},
      {"a,b\n\"1\"x,2\n", "2: 'x' follows the closing quote"},
      {"a,b;c\n1,2;3\n", "1: the cells may be separated by ',' or by ';'"},
      {"m;p;q\nA;1,5 kW;EU\nB;2,2 kW;\n", "3: the cell of 'q' is empty"},
      {"cable\n3x0,75 mm\n3x1,5 mm\n", "1: this is a title, or else the header"},
      {"power\n1,5\n2,5\n", "2: '1' looks like a value"},
      {"door\nglass, tinted\nglass, clear\n", "1: this is a title, or else the header"},
      {"Doors\n\ndoor\nglass\n", "1: this is a title, or else the header"},
      {"a,\nx,y\nx,z\n", "1: this is no title"},
      {"a,b\n1,2\na,b\n", "3: this row repeats the header"},
      {"a,b\n1,*\n", "1: no row names a value for 'b'"},
      {"a,b\n", "1: there are no rows"},
      {"\n,\n", "1: there is no header"},
      {"a,b\nä,1\n\xe4,2\n", "3: this line is not UTF-8"},
      {"a,b\n\xe4,1\nä,2\n", "3: this line is UTF-8"},
      {"a,b\näöü\xff,1\n", "2: this line is UTF-8"},
  };
  for (const auto& [content, start] : cases)
    EXPECT_EQ(error_in({{"a.csv", content}}).substr(0, 16 + start.size()), "malformed:a.csv:" + start)
        << content;
}

TEST(VariantTables, TitlesAndCommasInAHeaderLeaveTheTableAlone) {
  EXPECT_EQ(products_of({{"a.csv", "w, cm\tdoor\n60\tglass, tinted\n90\tsteel\n"}}).size(), 2U);
  EXPECT_EQ(products_of({{"a.csv", "Ovens,\n,\n2024,grill\nA,grill\n"}}), Products{"2024=A|grill=grill"});
}

TEST(VariantTables, WhatMayBeASlipGetsAWarning) {
  const auto doubts_of = [](const Files& files) {
    std::string text;
    run_passes(source_of(files), {}, {.warn = [&](const std::string& doubt, const SourcePlace& place) {
                 text += place.file + ":" + std::to_string(place.line) + ": " + doubt + "\n";
               }});
    return text;
  };
  EXPECT_EQ(
      doubts_of({{"a.csv", "c,w\nRed,60\n"}, {"no-b.csv", "c,w\nred,60\nRed,60.0\nRed,90\n"}}),
      "no-b.csv:2: 'red' and 'Red' are two values of 'c'\nno-b.csv:3: '60.0' and '60' are two values of 'w'\n"
      "no-b.csv:4: only forbidden rows give 'w' the value '90'\n");
  EXPECT_EQ(doubts_of({{"a.csv", "Ovens,Rev 3\n\nm,w\nA,60\n"}}),
            "a.csv:1: this is taken for the header; a title has only one cell\n");
  EXPECT_EQ(doubts_of({{"a.csv", "m,w\n\xe4,60\n"}}),
            "a.csv:2: this is not Unicode, so it is read as Windows-1252\n");
  EXPECT_EQ(doubts_of({{"a.csv", "Ovens,\nm,w\nA,60\n"}}), "");
}

TEST(VariantTables, AnErrorNamesTheFileThatItIsIn) {
  EXPECT_EQ(error_in({{"a.csv", "x,y\n1,2\n"}, {"b.csv", "\nX,z\n1,2\n"}}),
            "malformed:b.csv:2: 'X' differs only in case from 'x' at a.csv:1");
  EXPECT_EQ(error_in({{"a.csv", "x,y\n1,2\n"}, {"b.csv", "\nx,z\n1,*\n"}}),
            "malformed:b.csv:2: no row names a value for 'z'");
  EXPECT_TRUE(error_in({{"a.csv", "x\n1\n"}, {"b.uvl", "features\n A\n"}})
                  .starts_with("malformed:b.uvl:0: only variant tables"));
}

TEST(VariantTables, AnAssumptionIsReadWhereverItsSignsFall) {
  const Problem problem = load_files({{"a.csv", "wow!,a=b,a\nx,c!=d,b=e\n"}});
  EXPECT_EQ(problem.assumption("wow!=x"), (Assumption{0, problem.value(0, "x"), true}));
  EXPECT_EQ(problem.assumption("wow!!=x"), (Assumption{0, problem.value(0, "x"), false}));
  EXPECT_EQ(problem.assumption("a=b=c!=d"), (Assumption{1, problem.value(1, "c!=d"), true}));
  EXPECT_EQ(problem.assumption("a=b=e"), (Assumption{2, problem.value(2, "b=e"), true}));
}

TEST(Words, QuotedTextComesBackAndIsValidJson) {
  const std::string text = "a \"b\"\\\n\tä\\u0041";
  const std::string line = in_quotes(text) + " rest";
  EXPECT_EQ(line, R"("a \"b\"\\\u000a\u0009ä\\u0041" rest)");
  std::string_view rest = line;
  EXPECT_EQ(take_quoted(rest), text);
  EXPECT_EQ(rest, " rest");
  EXPECT_EQ(in_quotes("\xe4-\xed\xa0\x80"), "\"\ufffd-\ufffd\ufffd\ufffd\"");
}

}  // namespace
}  // namespace becc::test
