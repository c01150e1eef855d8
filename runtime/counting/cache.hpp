// The counts of the components that are finished.
#pragma once

#include <deque>

#include "runtime/counting/integer.hpp"
#include "runtime/counting/residual_constraints.hpp"

namespace becc::rt {

/// A hash table that knows the order of its entries: the newest can be taken back, and the oldest make room.
class ComponentCache {
 public:
  struct Entry {
    Integer count;
    Fingerprint print;
    uint32_t gate;
    uint32_t next;  // the older entry in its bucket
  };

  explicit ComponentCache(uint64_t max_bytes) : max_bytes_(max_bytes) {}

  /// Null, or valid until the next change.
  [[nodiscard]] const Entry* find(const Fingerprint& print) const;
  void add(const Fingerprint& print, const Integer& count, uint32_t gate);
  [[nodiscard]] uint64_t timestamp() const { return evicted_ + entries_.size(); }
  void erase_since(uint64_t timestamp);
  [[nodiscard]] uint64_t bytes() const { return entry_bytes_ + buckets_.size() * sizeof(uint32_t); }

 private:
  [[nodiscard]] size_t bucket_of(const Fingerprint& print) const { return print.low & (buckets_.size() - 1); }
  void evict_half();
  void rehash(size_t buckets);

  uint64_t max_bytes_;
  std::deque<Entry> entries_;
  std::vector<uint32_t> buckets_{kNone};
  uint64_t entry_bytes_ = 0;
  uint64_t evicted_ = 0;
};

}  // namespace becc::rt
