#include "runtime/scheduling/resource_profile.hpp"

#include <algorithm>

namespace becc::rt {

int64_t ResourceProfile::earliest_fit(int64_t start, int64_t length, int64_t height) {
  Span& blocked = blocked_.try_emplace({length, height}, Span{start, start}).first->second;
  if (start < blocked.begin || start > blocked.end) blocked = {start, start};
  for (auto step = std::prev(loads_.upper_bound(blocked.end));
       step != loads_.end() && step->first < blocked.end + length; ++step, ++reads_) {
    if (step->second + height > capacity_) blocked.end = std::next(step)->first;
  }
  return blocked.end;
}

ResourceProfile::Steps::iterator ResourceProfile::split_at(int64_t time) {
  const auto after = loads_.upper_bound(time);
  return loads_.try_emplace(after, time, std::prev(after)->second);
}

void ResourceProfile::add(int64_t start, int64_t length, int64_t height) {
  const auto first = split_at(start);
  const auto end = split_at(start + length);
  for (auto step = first; step != end; ++step, ++reads_) step->second += height;
  for (const auto edge : {end, first}) {
    if (std::prev(edge)->second == edge->second) loads_.erase(edge);
  }
}

}  // namespace becc::rt
