// Spreadsheets of allowed and forbidden combinations.
#pragma once

#include "frontend/instance/instance.hpp"
#include "frontend/text/source.hpp"

namespace becc {

/// The files must be unpacked. Errors name their file.
Instance read_variant_tables(std::vector<SourceFile> files);

}  // namespace becc
