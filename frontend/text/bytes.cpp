#include "frontend/text/bytes.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "frontend/text/error.hpp"

namespace becc {
namespace {

[[noreturn]] void cannot(const std::string& verb) {
  malformed("cannot " + verb + ": " + std::generic_category().message(errno));
}

Bytes read_all(int descriptor) try {
  constexpr size_t kSlack = size_t{1} << 16;
  struct stat status {};
  const bool sized = ::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  Buffer<char> memory((sized ? static_cast<size_t>(status.st_size) : 0) + kSlack);
  size_t filled = 0;
  for (ssize_t got = 1; got != 0;) {
    if (filled == memory.size()) memory.resize(2 * filled);
    got = ::read(descriptor, &memory[filled], memory.size() - filled);
    heed_stop();
    if (got < 0 && errno != EINTR) cannot("read");
    filled += got > 0 ? static_cast<size_t>(got) : 0;
  }
  memory.resize(filled);
  return Bytes(std::move(memory));
} catch (const std::bad_alloc&) {
  out_of_memory();
}

}  // namespace

Bytes Bytes::read(const std::string& path) {
  if (path == "-") return read_all(STDIN_FILENO);
  int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) cannot("open");
  const std::unique_ptr<int, void (*)(const int*)> closer(&descriptor,
                                                          [](const int* open) { ::close(*open); });
  return read_all(descriptor);
}

}  // namespace becc
