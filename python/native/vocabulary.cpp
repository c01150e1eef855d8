#include "python/native/vocabulary.hpp"

#include <cmath>

namespace becc::python {

std::optional<Value> as_integer(py::handle number) {
  const std::string_view type = Py_TYPE(number.ptr())->tp_name;
  if (!PyLong_Check(number.ptr()) && type.starts_with("numpy.bool")) return PyObject_IsTrue(number.ptr());
  if (!PyLong_Check(number.ptr()) && (PyFloat_Check(number.ptr()) || type.starts_with("numpy.float"))) {
    const double real = PyFloat_AsDouble(number.ptr());
    return std::abs(real) <= kExactFloats && real == std::floor(real)
               ? std::optional(static_cast<Value>(real))
               : std::nullopt;
  }
  if (PyIndex_Check(number.ptr()) == 0) return std::nullopt;
  const Value value = PyLong_AsLongLong(number.ptr());
  if (value == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return value;
}

Value integer_of(py::handle number) {
  if (const std::optional<Value> value = as_integer(number)) return *value;
  throw py::type_error(std::string(py::repr(number)) + " is not an integer");
}

std::optional<Value> optional_integer_of(py::handle number_or_none) {
  return number_or_none.is_none() ? std::nullopt : std::optional(integer_of(number_or_none));
}

py::object python_integer(const Natural& number) {
  if (number.words.size() <= 1) return py::int_(number.words.empty() ? 0 : number.words[0]);
  const py::bytes bytes(reinterpret_cast<const char*>(number.words.data()),
                        std::span(number.words).size_bytes());
  return py::type::of(py::int_()).attr("from_bytes")(bytes, "little");
}

std::string_view utf8_of(py::handle text) {
  if (!PyUnicode_Check(text.ptr())) throw py::type_error(std::string(py::repr(text)) + " is not a str");
  Py_ssize_t size = 0;
  const char* const bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (bytes == nullptr) throw py::error_already_set();
  return {bytes, static_cast<size_t>(size)};
}

Vocabulary::Vocabulary(Problem problem) : problem_(std::move(problem)), names_(problem_.variable_count()) {
  for (size_t variable = 0; variable < problem_.variable_count(); ++variable)
    names_[variable] = py::str(problem_.name(variable));
}

size_t Vocabulary::variable(py::handle name) const {
  const bool is_an_object =
      !PyUnicode_Check(name.ptr()) && py::isinstance(name, py::module_::import("becc").attr("Variable"));
  if (!is_an_object && !PyUnicode_Check(name.ptr()))
    throw py::type_error(std::string(py::repr(name)) + " is neither a variable nor its name");
  return is_an_object ? variable(name.attr("name")) : problem_.variable(utf8_of(name));
}

size_t Vocabulary::integer_variable(py::handle name) const {
  const size_t number = variable(name);
  if (problem_.is_symbolic(number))
    misused("the values of " + std::string(problem_.name(number)) + " are not numbers");
  return number;
}

Value Vocabulary::value(size_t variable, py::handle given) const {
  if (PyUnicode_Check(given.ptr())) return problem_.value(variable, utf8_of(given));
  return problem_.value(variable, std::to_string(integer_of(given)));
}

py::object Vocabulary::python_value(size_t variable, Value value) {
  if (!problem_.is_symbolic(variable)) return py::int_(value);
  py::object& symbol = symbols_[value];
  if (!symbol) symbol = py::str(problem_.value_text(variable, value));
  return symbol;
}

py::list Vocabulary::ranges(size_t variable, const std::vector<ValueRange>& values) {
  const py::handle range(reinterpret_cast<PyObject*>(&PyRange_Type));
  py::list list;
  for (const auto [low, high] : values) {
    if (problem_.is_symbolic(variable)) {
      for (Value code = low; code <= high; ++code) list.append(python_value(variable, code));
    } else {
      list.append(range(low, py::int_(high) + py::int_(1)));
    }
  }
  return list;
}

py::dict Vocabulary::solution(std::span<const Value> values) {
  py::dict named;
  for (size_t variable = 0; variable < values.size(); ++variable)
    named[name(variable)] = python_value(variable, values[variable]);
  return named;
}

py::list Vocabulary::assumptions(const std::vector<Assumption>& list) {
  py::list named;
  for (const auto [variable, value, equal] : list)
    named.append(py::make_tuple(name(variable), python_value(variable, value), equal));
  return named;
}

}  // namespace becc::python
