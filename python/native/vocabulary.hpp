// A problem's variables and values as Python names them.
#pragma once

#include <unordered_map>

#include "python/native/bindings.hpp"

namespace becc::python {

/// Up to here, a whole float is the integer that was meant.
constexpr double kExactFloats = 0x1p53;

/// Of anything with `__index__`, a whole float or a NumPy Boolean. Throws OverflowError.
std::optional<Value> as_integer(py::handle number);
/// The same, or else it throws TypeError.
Value integer_of(py::handle number);
std::optional<Value> optional_integer_of(py::handle number_or_none);
py::object python_integer(const Natural& number);
/// The UTF-8 of a `str`, for as long as that lives.
std::string_view utf8_of(py::handle text);

/// Makes each name and symbol once. Every call needs the GIL.
class Vocabulary {
 public:
  explicit Vocabulary(Problem problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const py::tuple& names() const { return names_; }
  [[nodiscard]] py::handle name(size_t variable) const { return PyTuple_GET_ITEM(names_.ptr(), variable); }
  /// From a `str` or a `becc.Variable`.
  [[nodiscard]] size_t variable(py::handle name) const;
  /// Refuses a symbolic one.
  [[nodiscard]] size_t integer_variable(py::handle name) const;

  /// A declared value, from its text or its number.
  [[nodiscard]] Value value(size_t variable, py::handle given) const;
  py::object python_value(size_t variable, Value value);
  /// Python's ranges, or else the symbols.
  py::list ranges(size_t variable, const std::vector<ValueRange>& values);
  py::dict solution(std::span<const Value> values);
  py::list assumptions(const std::vector<Assumption>& list);

 private:
  Problem problem_;
  py::tuple names_;
  std::unordered_map<Value, py::object> symbols_;
};

using SharedVocabulary = std::shared_ptr<Vocabulary>;

}  // namespace becc::python
