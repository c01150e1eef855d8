#include "tools/cli/allocator.hpp"

#include <algorithm>
#include <cstdlib>

#include "frontend/text/buffer.hpp"

#if defined(__GLIBC__)
#include <malloc.h>
#endif

namespace becc::cli {
namespace {

// Sanitizers bring their own allocator, and reserve terabytes.
#if defined(BECC_SANITIZED)
constexpr bool kOwnsMemory = false;
#else
constexpr bool kOwnsMemory = true;
#endif

}  // namespace

void tune_allocator() {
#if defined(__GLIBC__)
  if (!kOwnsMemory) return;
  constexpr int kHeap = 256 << 20;
  constexpr int kDefaultMostMappings = 65536;
  ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
  ::mallopt(M_TRIM_THRESHOLD, 2 * kHeap);
  // Grow the heap once, untouched, so that there is a range to advise.
  ::mallopt(M_MMAP_MAX, 0);
  void* const heap = std::malloc(kHeap);
  if (heap != nullptr) prefer_huge_pages(heap, kHeap);
  std::free(heap);
  ::mallopt(M_MMAP_MAX, kDefaultMostMappings);
#endif
}

MemoryLimit::MemoryLimit(uint64_t bytes) {
  ::getrlimit(RLIMIT_DATA, &before_);
  const rlimit lower{std::min<rlim_t>(bytes, before_.rlim_cur), before_.rlim_max};
  if (kOwnsMemory) ::setrlimit(RLIMIT_DATA, &lower);
}

MemoryLimit::~MemoryLimit() { ::setrlimit(RLIMIT_DATA, &before_); }

}  // namespace becc::cli
