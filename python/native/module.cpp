#include <system_error>

#include "becc/compiler.hpp"
#include "python/native/bindings.hpp"

namespace becc::python {
namespace {

template <class... Arguments>
void set_error(const char* kind, const Arguments&... arguments) {
  const py::object type = py::module_::import("becc._errors").attr(kind);
  PyErr_SetObject(type.ptr(), type(arguments...).ptr());
}

void translate(
    std::exception_ptr thrown) try {  // NOLINT(performance-unnecessary-value-param): pybind11's type
  if (thrown) std::rethrow_exception(thrown);
} catch (const compiler::SourceError& error) {
  const auto& [file, line, message] = error.diagnostic();
  set_error(error.is_unsupported() ? "UnsupportedError" : "InputError", message_text(message),
            path_text(file), line);
} catch (const Error& error) {
  using enum Error::Kind;
  set_error(error.kind() == kInput     ? "InputError"
            : error.kind() == kStopped ? "Stopped"
                                       : "UsageError",
            message_text(error.what()));
} catch (const Stopped&) {
  set_error("Stopped", "stopped before there was an answer");
} catch (const std::system_error& error) {
  errno = error.code().value();
  PyErr_SetFromErrno(PyExc_OSError);
}

}  // namespace
}  // namespace becc::python

PYBIND11_MODULE(_core, module) {
  module.attr("VERSION") = BECC_VERSION;
  pybind11::register_local_exception_translator(becc::python::translate);
  becc::python::bind_problem(module);
  becc::python::bind_tables(module);
  becc::python::bind_operators(module);
  becc::python::bind_model(module);
  becc::python::bind_compiler(module);
  becc::python::bind_solver(module);
}
