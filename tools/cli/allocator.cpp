#include "tools/cli/allocator.hpp"

#include <cstdlib>

#include "frontend/buffer.hpp"

#if defined(__GLIBC__) && !defined(BECC_SANITIZED)
#include <malloc.h>
#include <sys/resource.h>

void becc::cli::tune_allocator() {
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
}

void becc::cli::limit_memory(uint64_t bytes) {
  rlimit limit{};
  if (::getrlimit(RLIMIT_DATA, &limit) != 0 || bytes >= limit.rlim_cur) return;
  limit.rlim_cur = bytes;
  ::setrlimit(RLIMIT_DATA, &limit);
}

#else  // sanitizers bring their own allocator, and reserve terabytes

void becc::cli::limit_memory(uint64_t /*bytes*/) {}

void becc::cli::tune_allocator() {}

#endif
