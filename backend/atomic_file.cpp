#include "backend/atomic_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <memory>
#include <system_error>

namespace becc {
namespace {

namespace fs = std::filesystem;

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

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

/// A link under /proc, such as the one behind /dev/stdout, stands for a file that some process holds open.
bool is_open_file(const fs::path& path) {
  struct statfs system {};
  return ::statfs(folder_of(path).c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

/// The end of the chain of symbolic links, which need not exist.
fs::path followed(fs::path path) {
  constexpr int kMaxLinks = 40;
  std::error_code not_a_link;
  for (int links = 0; fs::is_symlink(path, not_a_link) && !is_open_file(path); ++links) {
    if (links == kMaxLinks) fail(ELOOP);
    path = folder_of(path) / fs::read_symlink(path);
  }
  return path;
}

/// Our own descriptor is shared, so that its position and the shell's `>>` hold.
int open_in_place(const fs::path& path) {
  std::error_code missing;
  if (fs::equivalent(folder_of(path), "/proc/self/fd", missing) && fs::is_symlink(path, missing))
    return ::dup(std::stoi(path.filename()));
  return ::open(path.c_str(), O_WRONLY | O_CLOEXEC | (is_open_file(path) ? O_APPEND : 0));
}

/// The temporary name is short and relative to the folder, so that any legal name and path can be written.
void replace(const fs::path& target, const struct stat* older, std::span<const std::byte> bytes) {
  int folder = ::open(folder_of(target).c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) fail(errno);
  const std::unique_ptr<int, void (*)(const int*)> closer(&folder, [](const int* open) { ::close(*open); });
  std::string temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = ".becc-" + std::to_string(::getpid()) + "-" + std::to_string(attempt) + ".tmp";
    descriptor = ::openat(folder, temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kReadWrite);
    if (descriptor < 0 && errno != EEXIST) fail(errno);
  }
  if (older != nullptr) ::fchmod(descriptor, older->st_mode & kReadWrite);
  int error = write_and_close(descriptor, bytes);
  if (error == 0 && ::renameat(folder, temporary.c_str(), folder, target.filename().c_str()) != 0)
    error = errno;
  if (error == 0) return;
  ::unlinkat(folder, temporary.c_str(), 0);
  fail(error);
}

}  // namespace

void write_atomically(const std::string& path, std::span<const std::byte> bytes) {
  const fs::path target = followed(path);
  struct stat older {};
  const bool exists = ::stat(target.c_str(), &older) == 0;
  if (!is_open_file(target) && (!exists || S_ISREG(older.st_mode)))
    return replace(target, exists ? &older : nullptr, bytes);
  const int descriptor = open_in_place(target);
  if (const int error = descriptor < 0 ? errno : write_and_close(descriptor, bytes); error != 0) fail(error);
}

}  // namespace becc
