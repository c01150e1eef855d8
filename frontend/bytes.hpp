#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "frontend/buffer.hpp"

namespace becc {

/// Input bytes that the XML parser may overwrite: a private file mapping, or memory.
class Bytes {
 public:
  explicit Bytes(Buffer<char> memory);
  static Bytes copy_of(std::string_view text) { return Bytes(Buffer<char>(text.begin(), text.end())); }
  /// The bytes as stored. `-` is standard input.
  static Bytes read(const std::string& path);

  [[nodiscard]] std::span<char> span() const { return span_; }
  [[nodiscard]] std::string_view view() const { return {span_.data(), span_.size()}; }

 private:
  Bytes(std::shared_ptr<void> owner, std::span<char> span) : owner_(std::move(owner)), span_(span) {}

  std::shared_ptr<void> owner_;
  std::span<char> span_;
};

/// Unpacks gzip, bzip2, xz and lzma, recognised by content. Other bytes come back as they are.
Bytes decompress(Bytes bytes);

/// Converts from the encoding that a byte-order mark or the XML declaration names.
Bytes to_utf8(Bytes bytes);

}  // namespace becc
