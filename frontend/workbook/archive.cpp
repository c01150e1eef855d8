#include "frontend/workbook/archive.hpp"

#include <unzip.h>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc {

Archive::Archive(std::string_view bytes) : bytes_(bytes) {
  zlib_filefunc64_def memory{};
  memory.opaque = this;
  memory.zopen64_file = [](voidpf self, const void* /*name*/, int /*mode*/) { return self; };
  memory.zread_file = [](voidpf self, voidpf /*stream*/, void* buffer, uLong size) -> uLong {
    auto& archive = *static_cast<Archive*>(self);
    const size_t copied = archive.bytes_.copy(static_cast<char*>(buffer), size, archive.position_);
    archive.position_ += copied;
    return copied;
  };
  memory.ztell64_file = [](voidpf self, voidpf /*stream*/) -> ZPOS64_T {
    return static_cast<Archive*>(self)->position_;
  };
  memory.zseek64_file = [](voidpf self, voidpf /*stream*/, ZPOS64_T offset, int origin) -> long {
    auto& archive = *static_cast<Archive*>(self);
    const size_t base = origin == ZLIB_FILEFUNC_SEEK_SET   ? 0
                        : origin == ZLIB_FILEFUNC_SEEK_CUR ? archive.position_
                                                           : archive.bytes_.size();
    if (offset > archive.bytes_.size() - base) return -1;
    archive.position_ = base + offset;
    return 0;
  };
  memory.zclose_file = memory.zerror_file = [](voidpf /*self*/, voidpf /*stream*/) { return 0; };
  zip_ = unzOpen2_64("", &memory);
  if (zip_ == nullptr) malformed("the workbook is damaged or cut short");
}

Archive::~Archive() { unzClose(zip_); }

std::optional<Buffer<char>> Archive::member(const std::string& name) {
  constexpr int kInAnyCase = 2;
  constexpr unsigned kChunk = 1 << 16;
  if (unzLocateFile(zip_, name.c_str(), kInAnyCase) != UNZ_OK) return std::nullopt;
  Buffer<char> content;
  int got = unzOpenCurrentFile(zip_) == UNZ_OK ? 1 : -1;
  while (got > 0) {
    heed_stop();
    const size_t size = content.size();
    content.resize(size + kChunk);
    got = unzReadCurrentFile(zip_, content.data() + size, kChunk);
    content.resize(size + static_cast<size_t>(std::max(got, 0)));
    unpacked_ += content.size() - size;
    if (unpacked_ > limits::kDecompressedBytes)
      unsupported("the workbook unpacks to more than " + std::to_string(limits::kDecompressedBytes >> 20) +
                  " MiB");
  }
  if (got < 0 || unzCloseCurrentFile(zip_) != UNZ_OK)
    malformed("the workbook's part " + quote(name) + " is damaged");
  return content;
}

}  // namespace becc
