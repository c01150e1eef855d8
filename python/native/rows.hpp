// Tables whose cells are Python objects.
#pragma once

#include "becc/compiler.hpp"
#include "python/native/bindings.hpp"

namespace becc::python {

struct EncodedRows {
  std::vector<Value> cells;
  compiler::TableOptions options;
};

/// Each cell is an integer or a `str`. Both "*" and `star` match any value.
EncodedRows encode_rows(const std::vector<std::string>& names, const py::iterable& rows,
                        std::optional<Value> star);

}  // namespace becc::python
