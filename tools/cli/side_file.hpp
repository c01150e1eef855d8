// The text files that come with a question: prices and orders.
#pragma once

#include "frontend/csv/records.hpp"

namespace becc::cli {

/// In UTF-8 with `\n` for line ends, from UTF-8, UTF-16, UTF-32 or else Windows-1252. `-` is standard input.
std::string read_side_file(const std::string& path);

/// With the delimiter that a `sep=` line names, or else the one that the first line has most of.
RecordReader records_of(std::string_view text);

}  // namespace becc::cli
