#include "frontend/xcsp/tuple_reader.hpp"

#include <gtest/gtest.h>

#include "frontend/text/error.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

std::vector<Value> flat(const Tuples& tuples) {
  std::vector<Value> cells;
  for (size_t row = 0; row < tuples.size(); ++row) {
    for (size_t column = 0; column < tuples.arity; ++column) cells.push_back(tuples.at(row, column));
  }
  return cells;
}

std::string plain_tuples(Random& random, size_t arity, std::vector<Value>& cells) {
  std::string text;
  const int largest = random.percent(50) ? 9 : 99;
  while (text.size() < 400) {
    for (size_t column = 0; column < arity; ++column) {
      cells.push_back(random.between(0, largest));
      text += (column == 0 ? "(" : ",") + std::to_string(cells.back());
    }
    text += ")";
  }
  return text;
}

/// The cells, or nothing for an error.
std::optional<std::vector<Value>> try_to_read(const std::string& text, size_t arity) {
  try {
    return flat(read_tuples(Cursor(text), arity));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

TEST(Tuples, CellsWidenAsNeededAndKeepTheirStars) {
  const Tuples tuples = read_tuples(Cursor("(*,127) ( -128 , +5 )(40000,*)(1,-9000000000)"), 2);
  const Value star = kAny<Value>;
  EXPECT_EQ(flat(tuples), (std::vector<Value>{star, 127, -128, 5, 40000, star, 1, -9000000000}));
  EXPECT_TRUE(std::holds_alternative<Buffer<int8_t>>(read_tuples(Cursor("(*,127)"), 2).cells));
}

TEST(Tuples, VectorScannerReadsWhatWasWritten) {
  Random random(1);
  for (size_t arity = 1; arity <= 90; ++arity) {
    std::vector<Value> cells;
    const std::string text = plain_tuples(random, arity, cells);
    EXPECT_EQ(flat(read_tuples(Cursor(text), arity)), cells) << text;
#if defined(__x86_64__)
    Buffer<int8_t> scanned;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
      EXPECT_GT(scan_plain_tuples(text, arity, scanned), 0U) << "the kernel gave up on " << text;
    }
#endif
  }
}

TEST(Tuples, VectorScannerAgreesWithThePlainOneOnDamagedText) {
  Random random(2);
  for (int round = 0; round < 4000; ++round) {
    const size_t arity = 1 + random.below(6);
    std::vector<Value> cells;
    std::string text = plain_tuples(random, arity, cells);
    const std::string_view alphabet = "(),* -07x/:";
    text.replace(1 + random.below(text.size() - 1), random.below(3), random.below(3),
                 alphabet[random.below(alphabet.size())]);
    // A blank inside the first tuple keeps the kernel out.
    EXPECT_EQ(try_to_read(text, arity), try_to_read("( " + text.substr(1), arity)) << text;
  }
}

}  // namespace
}  // namespace becc::test
