// The outer layout of a .bcsp file, whatever its sections hold.
#pragma once

#include <span>
#include <vector>

#include "frontend/text/buffer.hpp"
#include "runtime/file/format.hpp"

namespace becc {

using FileImage = Buffer<std::byte>;

struct SectionData {
  format::Tag tag;
  std::span<const std::byte> bytes;
  uint32_t flags = format::Section::kRequired;
};

template <class Records>
SectionData section(format::Tag tag, const Records& records, uint32_t flags = format::Section::kRequired) {
  return {tag, std::as_bytes(std::span(records)), flags};
}

/// Header, directory, aligned sections and checksum.
FileImage assemble(const std::vector<SectionData>& sections);

}  // namespace becc
