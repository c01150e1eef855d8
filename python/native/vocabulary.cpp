#include "python/native/vocabulary.hpp"

namespace becc::python {

Value integer_of(py::handle number) {
  const Value value = PyLong_AsLongLong(number.ptr());
  if (value == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return value;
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

size_t Vocabulary::integer_variable(py::handle name) const {
  const size_t number = variable(name);
  if (problem_.is_symbolic(number))
    misused("the values of " + std::string(utf8_of(name)) + " are not numbers");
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
