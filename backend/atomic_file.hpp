// Writing an output file without ever damaging what was there.
#pragma once

#include <span>
#include <string>

namespace becc {

/// Replaces the file in one step, so that a failed or killed run leaves the older one whole. Symbolic links
/// are followed. A device, a pipe or a name for an open file, such as /dev/stdout, is written in place.
/// Throws `std::system_error`.
void write_atomically(const std::string& path, std::span<const std::byte> bytes);

}  // namespace becc
