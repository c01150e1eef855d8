// Feature models in the Universal Variability Language.
#pragma once

#include <string_view>

#include "frontend/instance/instance.hpp"
#include "frontend/text/source.hpp"

namespace becc {

/// `text` is the file's plain text. The models that it imports are read from beside it.
Instance read_uvl(std::string_view text, const SourceFile& file);

}  // namespace becc
