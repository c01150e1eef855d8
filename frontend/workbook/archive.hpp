// The members of a zip archive in memory.
#pragma once

#include <memory>
#include <optional>

#include "frontend/text/bytes.hpp"

namespace becc {

class Archive {
 public:
  /// The bytes must outlive it.
  explicit Archive(std::string_view bytes);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive();

  /// Nothing if there is no such member. All that it unpacks counts towards one limit, whatever sizes the
  /// archive claims.
  std::optional<Buffer<char>> member(const std::string& name);

 private:
  std::string_view bytes_;
  size_t position_ = 0;
  size_t unpacked_ = 0;
  void* zip_;
};

}  // namespace becc
