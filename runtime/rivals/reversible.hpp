// Integers that a backtrack restores.
#pragma once

#include "runtime/state/domains.hpp"

namespace becc::rt {

class ReversibleIntegers {
 public:
  explicit ReversibleIntegers(const Domains& domains) : domains_(domains) {}

  [[nodiscard]] size_t size() const { return values_.size(); }
  void push_back(size_t value) { values_.push_back(static_cast<uint32_t>(value)); }
  uint32_t operator[](size_t index) const { return values_[index]; }
  void set(size_t index, uint32_t value) {
    trail_.push_back({index, values_[index], domains_.level()});
    values_[index] = value;
  }
  void backtracked() {
    for (; !trail_.empty() && trail_.back().level > domains_.level(); trail_.pop_back())
      values_[trail_.back().index] = trail_.back().before;
  }

 private:
  struct Change {
    size_t index;
    uint32_t before;
    uint32_t level;
  };

  const Domains& domains_;
  std::vector<uint32_t> values_;
  std::vector<Change> trail_;
};

}  // namespace becc::rt
