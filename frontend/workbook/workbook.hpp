// The cells of an Excel workbook (.xlsx, ECMA-376).
#pragma once

#include <functional>

#include "frontend/csv/records.hpp"

namespace becc {

/// Visits each sheet's name and its rows that are not empty, all equally long. A formula reads as its stored
/// value, and a merged cell is repeated over its area.
void read_workbook(const std::string& file, std::string_view bytes,
                   const std::function<void(const std::string&, std::span<const Record>)>& visit);

}  // namespace becc
