#include "backend/container.hpp"

#include <algorithm>
#include <cstring>

namespace becc {

FileImage assemble(const std::vector<SectionData>& sections) {
  std::vector<format::Section> directory;
  const size_t directory_end = sizeof(format::Header) + sections.size() * sizeof(format::Section);
  size_t end = directory_end;
  for (const SectionData& section : sections) {
    const size_t offset = (end + format::kAlignment - 1) / format::kAlignment * format::kAlignment;
    directory.push_back({section.tag, section.flags, offset, section.bytes.size()});
    end = offset + section.bytes.size();
  }

  FileImage file(end);
  format::Header header{format::kMagic, 0, format::kVersion, static_cast<uint32_t>(sections.size()), end};
  std::memcpy(file.data(), &header, sizeof header);
  std::byte* out = std::ranges::copy(std::as_bytes(std::span(directory)), file.data() + sizeof header).out;
  for (size_t index = 0; index < sections.size(); ++index) {
    std::byte* const start = file.data() + directory[index].offset;
    std::fill(out, start, std::byte{0});
    out = std::copy_n(sections[index].bytes.data(), sections[index].bytes.size(), start);
  }
  header.checksum = format::checksum(file);
  std::memcpy(file.data(), &header, sizeof header);
  return file;
}

}  // namespace becc
