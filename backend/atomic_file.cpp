#include "backend/atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

namespace becc {
namespace {

constexpr mode_t kReadWrite = 0666;

[[noreturn]] void fail(int error) { throw std::system_error(error, std::generic_category(), "cannot write"); }

/// Returns 0 or the error.
int write_and_close(int descriptor, std::span<const std::byte> bytes) {
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes = bytes.subspan(static_cast<size_t>(written));
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  return ::close(descriptor) != 0 && error == 0 ? errno : error;
}

}  // namespace

void write_atomically(const std::string& path, std::span<const std::byte> bytes) {
  struct stat older {};
  const bool exists = ::stat(path.c_str(), &older) == 0;
  if (exists && !S_ISREG(older.st_mode)) {
    const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (const int error = descriptor < 0 ? errno : write_and_close(descriptor, bytes); error != 0)
      fail(error);
    return;
  }

  // Replace what a symbolic link points to, not the link.
  const std::string target = exists ? std::filesystem::canonical(path).string() : path;
  std::string temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = target + "." + std::to_string(::getpid()) + "-" + std::to_string(attempt) + ".tmp";
    descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kReadWrite);
    if (descriptor < 0 && errno != EEXIST) fail(errno);
  }
  if (exists) ::fchmod(descriptor, older.st_mode & kReadWrite);
  int error = write_and_close(descriptor, bytes);
  if (error == 0 && ::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    ::unlink(temporary.c_str());
    fail(error);
  }
}

}  // namespace becc
