#include "frontend/bytes.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "frontend/error.hpp"

namespace becc {
namespace {

[[noreturn]] void cannot(const std::string& verb) {
  malformed("cannot " + verb + ": " + std::generic_category().message(errno));
}

Buffer<char> read_stream(int descriptor) {
  constexpr size_t kChunk = size_t{1} << 16;
  Buffer<char> memory;
  while (true) {
    const size_t filled = memory.size();
    memory.resize(filled + kChunk);
    const ssize_t got = ::read(descriptor, memory.data() + filled, kChunk);
    if (got < 0 && errno != EINTR) cannot("read");
    memory.resize(filled + (got > 0 ? static_cast<size_t>(got) : 0));
    if (got == 0) return memory;
  }
}

}  // namespace

Bytes::Bytes(Buffer<char> memory) {
  const auto owned = std::make_shared<Buffer<char>>(std::move(memory));
  owner_ = owned;
  span_ = *owned;
}

Bytes Bytes::read(const std::string& path) {
  if (path == "-") return Bytes(read_stream(STDIN_FILENO));
  int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) cannot("open");
  const std::unique_ptr<int, void (*)(const int*)> closer(&descriptor,
                                                          [](const int* open) { ::close(*open); });

  struct stat status {};
  if (::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0) {
    // The parser writes only near tags, so the pages of a large table are never copied.
    const auto size = static_cast<size_t>(status.st_size);
    void* const address = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE, descriptor, 0);
    if (address != MAP_FAILED) {
      return {std::shared_ptr<void>(address, [size](void* mapped) { ::munmap(mapped, size); }),
              {static_cast<char*>(address), size}};
    }
  }
  return Bytes(read_stream(descriptor));
}

}  // namespace becc
