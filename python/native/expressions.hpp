// The package's `Expression` objects. Every call needs the GIL.
#pragma once

#include "frontend/instance/instance.hpp"
#include "python/native/bindings.hpp"

namespace becc::python {

struct StatedExpression {
  uint32_t line = 0;
  py::object root;
};

/// Refuses a variable of another model, and a constant beyond 64 bits.
void check_terms(const py::sequence& terms, const py::dict& owners);

/// Adds the constraints, and the objective unless its root is null.
void add_expressions(std::span<const StatedExpression> constraints, const StatedExpression& cost,
                     bool maximizes, Instance& instance);

}  // namespace becc::python
