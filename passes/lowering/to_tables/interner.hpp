// Numbers for sequences of values.
#pragma once

#include <xxhash.h>

#include <algorithm>
#include <span>

#include "frontend/instance/value_set.hpp"
#include "passes/ir/relation.hpp"

namespace becc {

/// Numbers sequences of values in order of first appearance.
class Interner {
 public:
  Index intern(std::span<const Value> sequence) {
    if (2 * size() >= slots_.size()) grow();
    Index& slot = slot_of(sequence);
    if (slot == kNone) {
      slot = static_cast<Index>(size());
      values_.insert(values_.end(), sequence.begin(), sequence.end());
      starts_.push_back(values_.size());
    }
    return slot;
  }
  [[nodiscard]] size_t size() const { return starts_.size() - 1; }
  std::span<const Value> operator[](size_t id) const {
    return std::span(values_).subspan(starts_[id], starts_[id + 1] - starts_[id]);
  }

 private:
  Index& slot_of(std::span<const Value> sequence) {
    for (uint64_t probe = XXH3_64bits(sequence.data(), sequence.size_bytes());; ++probe) {
      Index& slot = slots_[probe & (slots_.size() - 1)];
      if (slot == kNone || std::ranges::equal((*this)[slot], sequence)) return slot;
    }
  }
  void grow() {
    slots_.assign(std::max<size_t>(16, 2 * slots_.size()), kNone);
    for (Index id = 0; id < size(); ++id) slot_of((*this)[id]) = id;
  }

  std::vector<Value> values_;
  std::vector<size_t> starts_{0};
  Indices slots_;
};

}  // namespace becc
