#include <array>
#include <bit>
#include <cstring>

#include "runtime/kernels/kernel_loops.hpp"
#include "runtime/kernels/walk_loop.hpp"

namespace becc::rt {
namespace {

struct Block {
  std::array<uint64_t, 8> words;

  template <class Operation>
  [[nodiscard]] Block combine(const Block& other, const Operation& operation) const {
    Block result{};
    for (size_t word = 0; word < words.size(); ++word)
      result.words[word] = operation(words[word], other.words[word]);
    return result;
  }

  static Block zero() { return {}; }
  static Block load(const uint64_t* from) {
    Block block{};
    std::memcpy(&block, from, sizeof block);
    return block;
  }
  void store(uint64_t* to) const { std::memcpy(to, this, sizeof *this); }
  Block operator|(const Block& other) const {
    return combine(other, [](uint64_t a, uint64_t b) { return a | b; });
  }
  Block operator&(const Block& other) const {
    return combine(other, [](uint64_t a, uint64_t b) { return a & b; });
  }
  [[nodiscard]] Block without(const Block& other) const {
    return combine(other, [](uint64_t a, uint64_t b) { return a & ~b; });
  }
  [[nodiscard]] bool any() const {
    uint64_t sum = 0;
    for (const uint64_t word : words) sum |= word;
    return sum != 0;
  }
  [[nodiscard]] bool meets(const Block& other) const { return (*this & other).any(); }
  [[nodiscard]] uint64_t nonzero_words() const {
    uint64_t flags = 0;
    for (size_t word = 0; word < words.size(); ++word)
      flags |= static_cast<uint64_t>(words[word] != 0) << word;
    return flags;
  }

  struct ComponentCounter {
    int bits = 0;
    void add(const Block& block) {
      for (const uint64_t word : block.words) bits += std::popcount(word);
    }
    [[nodiscard]] uint32_t total() const { return static_cast<uint32_t>(bits); }
  };
};

struct Vectors {
  template <class Mask>
  struct Lanes;
};

template <class Mask>
struct Vectors::Lanes {
  static constexpr uint32_t kCount = 1;
  Mask bits;

  static Lanes all(Mask mask) { return {mask}; }
  void keep(const Mask* masks) { bits &= *masks; }
  void store(Mask* masks) const { *masks = bits; }
  [[nodiscard]] uint64_t nonzero() const { return bits != 0 ? 1 : 0; }
};

}  // namespace

constinit const Kernels kPortableKernels = KernelLoops<Block>::table(WalkLoop<Vectors>::walk);

}  // namespace becc::rt
