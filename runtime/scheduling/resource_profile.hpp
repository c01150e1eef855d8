// The load of a resource over time, as a schedule is built.
#pragma once

#include <cstdint>
#include <map>

namespace becc::rt {

class ResourceProfile {
 public:
  explicit ResourceProfile(int64_t capacity) : capacity_(capacity) {}

  /// The first time from `start` on at which the task fits. Its length is positive, and its height at most
  /// the capacity.
  int64_t earliest_fit(int64_t start, int64_t length, int64_t height);
  void add(int64_t start, int64_t length, int64_t height);
  /// The steps of the profile that it has read so far.
  [[nodiscard]] uint64_t reads() const { return reads_; }

 private:
  using Steps = std::map<int64_t, int64_t>;
  struct Span {
    int64_t begin;
    int64_t end;
  };

  Steps::iterator split_at(int64_t time);

  int64_t capacity_;
  Steps loads_ = {{INT64_MIN, 0}};  // each from its time to the next one's
  /// Per length and height: starts that are known not to fit. Loads only grow, so they never will.
  std::map<std::pair<int64_t, int64_t>, Span> blocked_;
  uint64_t reads_ = 0;
};

}  // namespace becc::rt
