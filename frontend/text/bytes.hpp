// An input file's bytes: read, unpacked and converted to UTF-8.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "frontend/text/buffer.hpp"

namespace becc {

/// Input bytes, which the XML parser may overwrite.
class Bytes {
 public:
  explicit Bytes(Buffer<char> memory) : memory_(std::move(memory)) {}
  static Bytes copy_of(std::string_view text) { return Bytes(Buffer<char>(text.begin(), text.end())); }
  /// The bytes as stored. `-` is standard input.
  static Bytes read(const std::string& path);

  [[nodiscard]] std::span<char> span() { return memory_; }
  [[nodiscard]] std::string_view view() const { return {memory_.data(), memory_.size()}; }
  /// It seldom needs a copy, as `read` leaves room.
  void append(char c) { memory_.push_back(c); }

 private:
  Buffer<char> memory_;
};

/// Unpacks gzip, bzip2, xz and lzma, recognised by content. Other bytes come back as they are.
Bytes decompress(Bytes bytes);

/// To UTF-8, from an encoding that iconv knows.
Bytes converted(Bytes bytes, const std::string& encoding);

/// Converts from the encoding that a byte-order mark or the XML declaration names.
Bytes to_utf8(Bytes bytes);

/// The UTF-16 or UTF-32 that a byte-order mark names, or null.
const char* encoding_by_mark(std::string_view text);

}  // namespace becc
