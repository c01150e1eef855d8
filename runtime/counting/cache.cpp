#include "runtime/counting/cache.hpp"

namespace becc::rt {
namespace {

uint64_t bytes_of(const ComponentCache::Entry& entry) {
  constexpr size_t kInlineWords = 2;
  constexpr size_t kOverhead = 16;  // of an allocation
  const size_t words = word_count(entry.count);
  return sizeof entry + kOverhead / 4 + (words > kInlineWords ? words * sizeof(uint64_t) + kOverhead : 0);
}

}  // namespace

const ComponentCache::Entry* ComponentCache::find(const Fingerprint& print) const {
  for (uint32_t index = buckets_[bucket_of(print)]; index != kNone;) {
    const Entry& entry = entries_[index];
    if (entry.print == print) return &entry;
    index = entry.next;
  }
  return nullptr;
}

void ComponentCache::add(const Fingerprint& print, const Integer& count, uint32_t gate) {
  if (entries_.size() == buckets_.size()) rehash(2 * buckets_.size());
  uint32_t& newest = buckets_[bucket_of(print)];
  entries_.push_back({count, print, gate, newest});
  newest = static_cast<uint32_t>(entries_.size() - 1);
  entry_bytes_ += bytes_of(entries_.back());
  if (bytes() > max_bytes_ || entries_.size() == INT32_MAX) evict_half();
}

void ComponentCache::erase_since(uint64_t timestamp) {
  for (; !entries_.empty() && this->timestamp() > timestamp; entries_.pop_back()) {
    buckets_[bucket_of(entries_.back().print)] = entries_.back().next;
    entry_bytes_ -= bytes_of(entries_.back());
  }
}

void ComponentCache::evict_half() {
  for (const uint64_t half = entry_bytes_ / 2; entry_bytes_ > half; entries_.pop_front(), ++evicted_)
    entry_bytes_ -= bytes_of(entries_.front());
  rehash(std::bit_ceil(entries_.size() + 1));
}

void ComponentCache::rehash(size_t buckets) {
  buckets_.assign(buckets, kNone);
  for (uint32_t index = 0; Entry & entry : entries_)
    entry.next = std::exchange(buckets_[bucket_of(entry.print)], index++);
}

}  // namespace becc::rt
