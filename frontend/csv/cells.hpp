// The text of one cell, wherever its grid came from.
#pragma once

#include <string>
#include <string_view>

namespace becc {

/// As the cell of a file is read: composed, with plain spaces, and trimmed. The text must be UTF-8.
std::string plain_cell(std::string_view text);

/// Such as `#N/A`.
bool is_a_spreadsheet_error(std::string_view cell);

}  // namespace becc
