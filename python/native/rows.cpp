#include "python/native/rows.hpp"

#include <map>

#include "python/native/ctrl_c.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {
namespace {

constexpr Value kStarCell = INT64_MIN;

class ColumnEncoder {
 public:
  ColumnEncoder(std::string name, std::optional<Value> star) : name_(std::move(name)), star_(star) {}

  Value encode(py::handle cell, size_t row) {
    if (PyUnicode_Check(cell.ptr())) return position_of(utf8_of(cell), row);
    if (PyIndex_Check(cell.ptr()) == 0)
      throw py::type_error(place(row) + std::string(py::repr(cell)) + " is neither an integer nor a str");
    const Value value = integer_of(cell);
    if (value == star_) return kStarCell;
    if (value == kStarCell) misused(place(row) + std::to_string(value) + " is too large");
    if (!symbols_.empty()) refuse_mixture(row);
    has_integers_ = true;
    return value;
  }

  std::vector<std::string> symbols() && { return std::move(symbols_); }

 private:
  Value position_of(std::string_view symbol, size_t row) {
    if (symbol == "*") return kStarCell;
    if (has_integers_) refuse_mixture(row);
    if (const auto found = positions_.find(symbol); found != positions_.end()) return found->second;
    symbols_.emplace_back(symbol);
    return positions_[symbols_.back()] = std::ssize(symbols_) - 1;
  }

  [[nodiscard]] std::string place(size_t row) const {
    return "row " + std::to_string(row) + " of " + name_ + ": ";
  }
  [[noreturn]] void refuse_mixture(size_t row) const {
    misused(place(row) + "symbols and integers are mixed");
  }

  std::string name_;
  std::optional<Value> star_;
  bool has_integers_ = false;
  std::vector<std::string> symbols_;
  std::map<std::string, Value, std::less<>> positions_;
};

}  // namespace

EncodedRows encode_rows(const std::vector<std::string>& names, const py::iterable& rows,
                        std::optional<Value> star) {
  constexpr size_t kRowsBetweenSignals = 4096;
  std::vector<ColumnEncoder> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) columns.emplace_back(name, star);
  EncodedRows encoded{{}, {.star = kStarCell}};
  size_t number = 0;
  for (const py::handle row : rows) {
    if (PySequence_Check(row.ptr()) == 0 || PyUnicode_Check(row.ptr()) || PyBytes_Check(row.ptr()))
      throw py::type_error("row " + std::to_string(number) + " is not a list or a tuple");
    const py::tuple cells = owned(PySequence_Tuple(row.ptr()));
    if (cells.size() != columns.size())
      misused("row " + std::to_string(number) + " has " + std::to_string(cells.size()) + " cells, not " +
              std::to_string(columns.size()));
    for (size_t column = 0; column < columns.size(); ++column)
      encoded.cells.push_back(columns[column].encode(PyTuple_GET_ITEM(cells.ptr(), column), number));
    if (++number % kRowsBetweenSignals == 0) heed_signals();
  }
  encoded.options.symbols.reserve(columns.size());
  for (ColumnEncoder& column : columns) encoded.options.symbols.push_back(std::move(column).symbols());
  return encoded;
}

}  // namespace becc::python
