#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/kernels/dispatch.hpp"
#include "runtime/search/priority_queue.hpp"
#include "runtime/state/domains.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::rt {
namespace {

using test::Random;

std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> all;
  for (const VectorLevel level : {VectorLevel::kPortable, VectorLevel::kAvx2}) {
    if (const Kernels* kernels = kernels_for(level)) all.push_back(kernels);
  }
  return all;
}

/// Some stretches are empty, some thin and some dense.
AlignedWords random_words(Random& random, size_t count) {
  AlignedWords words(count);
  int kind = 0;
  for (size_t index = 0; index < count; ++index) {
    if (index % kBlockWords == 0) kind = random.between(0, 3);
    words[index] = kind == 0 ? 0 : random.bits();
    if (kind == 1) words[index] = random.percent(10) ? bit(random.below(64)) : 0;
  }
  return words;
}

/// A wide domain, a random matrix over it, and each kernel's result worked out word by word.
struct Case {
  Case(const Kernels& kernels, uint64_t seed)
      : random(seed),
        size(65 + random.below(seed % 8 == 0 ? 40000 : 1500)),
        stride(words_for(size)),
        domains({&size, 1}, kernels),
        matrix(random_words(random, size_t{kRows} * stride)) {}

  [[nodiscard]] AlignedWords contents() const { return {domains.words(0), domains.words(0) + stride}; }

  void check_filter(bool keeps) {
    const std::array<Word, 2> chosen{
        keeps || random.percent(50) ? bit(random.below(64)) | (random.bits() & random.bits() & random.bits() &
                                                               (random.percent(30) ? 0 : ~Word{0}))
                                    : 0,
        bit(random.below(64))};
    const RowSelection rows{matrix.data(), chosen.data(), stride, 1 + random.below(2)};
    AlignedWords expected = contents();
    uint32_t left = 0;
    for (uint32_t word = 0; word < stride; ++word) {
      Word sum = 0;
      for_each_bit({chosen.data(), rows.chosen_words},
                   [&](uint32_t row) { sum |= matrix[row * stride + word]; });
      left += count(expected[word] &= keeps ? sum : ~sum);
    }
    EXPECT_EQ(keeps ? domains.keep_union(0, rows, 0) : domains.drop_union(0, rows, 0), left > 0);
    EXPECT_EQ(contents(), expected);
    EXPECT_EQ(domains.size(0), left);
  }

  void check_rows_meeting() {
    const Word rows = random.bits();
    Word expected = 0;
    for_each_bit(rows, 0, [&](uint32_t row) {
      for (uint32_t word = 0; word < stride; ++word)
        expected |= (matrix[row * stride + word] & domains.words(0)[word]) != 0 ? bit(row) : 0;
    });
    EXPECT_EQ(domains.kernels().rows_meeting(domains.blocks(0), matrix.data(), stride, rows, residues.data()),
              expected);
  }

  void check_unions() {
    const uint32_t width = random.percent(40) ? 1 : 1 + random.below(11);
    AlignedWords rows(size_t{size} * width + kBlockWords);
    for (int set = 0; set < 200; ++set) rows[random.below(rows.size())] |= bit(random.below(64));
    AlignedWords expected(width);
    AlignedWords expected_of_word(width);
    const Word first_word = domains.words(0)[0];
    for_each_bit({domains.words(0), stride}, [&](uint32_t value) {
      for (uint32_t word = 0; word < width; ++word) expected[word] |= rows[value * width + word];
      if (value < kWordBits) expected_of_word = expected;
    });
    AlignedWords result(width + kBlockWords);
    domains.kernels().unite(domains.blocks(0), rows.data(), width, result.data());
    EXPECT_TRUE(std::equal(expected.begin(), expected.end(), result.begin()));
    domains.kernels().unite_word(first_word, rows.data(), width, result.data());
    EXPECT_TRUE(std::equal(expected_of_word.begin(), expected_of_word.end(), result.begin()));
  }

  static constexpr uint32_t kRows = 128;
  Random random;
  uint32_t size;
  uint32_t stride;
  Domains domains;
  AlignedWords matrix;
  std::array<uint32_t, kWordBits> residues{};
};

TEST(Kernels, EveryLevelEqualsPlainLoopsAndIsUndone) {
  for (const Kernels* kernels : available_kernels()) {
    for (uint64_t seed = 0; seed < 60; ++seed) {
      Case test(*kernels, seed);
      std::vector<AlignedWords> history;
      while (history.size() < 6 && test.domains.size(0) > 0) {
        history.push_back(test.contents());
        test.domains.open_level();
        test.check_filter(test.random.percent(60));
        test.check_rows_meeting();
        test.check_unions();
      }
      for (; !history.empty(); history.pop_back()) {
        test.domains.backtrack(static_cast<uint32_t>(history.size() - 1));
        ASSERT_EQ(test.contents(), history.back());
        test.check_rows_meeting();
      }
    }
  }
}

TEST(Kernels, TheLinkerKeepsTheLevelsApart) {
  const std::vector<const Kernels*> all = available_kernels();
  if (all.size() < 2) GTEST_SKIP();
  EXPECT_NE(all[0]->walk, all[1]->walk);
  EXPECT_NE(all[0]->keep_union, all[1]->keep_union);
}

TEST(PriorityQueue, PicksTheFirstOfTheHighest) {
  Random random(5);
  for (const size_t items : {1U, 16U, 17U, 700U}) {
    PriorityQueue queue(items);
    std::vector<double> priorities(items, PriorityQueue::kAbsent);
    for (int round = 0; round < 2000; ++round) {
      const uint32_t item = random.below(items);
      queue.set(item, priorities[item] = random.below(50));
      ASSERT_EQ(queue.top().item, std::ranges::max_element(priorities) - priorities.begin());
    }
  }
}

}  // namespace
}  // namespace becc::rt
