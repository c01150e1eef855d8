// The parts of the module `becc._core`. The package's Python files give it its public form.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "becc/becc.hpp"
#include "python/native/gil.hpp"

namespace becc::python {

namespace py = pybind11;

/// Becomes `becc.Stopped`.
struct Stopped : std::exception {};

[[noreturn]] inline void misused(const std::string& message) { throw Error(Error::Kind::kUsage, message); }

/// Takes a new reference from Python's C API, where null is an exception.
inline py::object owned(PyObject* made) {
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

/// A message may quote any bytes of the input.
inline py::object message_text(std::string_view bytes) {
  return owned(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

inline py::object path_text(std::string_view bytes) {
  return owned(PyUnicode_DecodeFSDefaultAndSize(bytes.data(), std::ssize(bytes)));
}

void bind_problem(py::module_& module);
void bind_tables(py::module_& module);
void bind_operators(py::module_& module);
void bind_model(py::module_& module);
void bind_compiler(py::module_& module);
void bind_solver(py::module_& module);

}  // namespace becc::python
