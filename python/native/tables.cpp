#include "python/native/tables.hpp"

#include <cmath>
#include <map>
#include <set>

#include "backend/api/compilation.hpp"
#include "frontend/csv/cells.hpp"
#include "python/native/ctrl_c.hpp"
#include "python/native/vocabulary.hpp"
#include "runtime/text/decimal.hpp"
#include "runtime/text/near_match.hpp"

namespace becc::python {
namespace {

using Names = std::vector<std::string>;
constexpr Value kStarCell = kAny<Value>;

/// Turns a column into integers, or into positions among its symbols. There a number stands for its text.
class ColumnEncoder {
 public:
  /// `declared` is None, or the symbols of the variable, which are none if it is an integer. `labels` is
  /// None, or names the rows of a frame, whose cells are then read as a spreadsheet's.
  ColumnEncoder(std::string name, std::optional<Value> star, py::handle declared, py::handle labels)
      : name_(std::move(name)), star_(star), labels_(labels), is_declared_(!declared.is_none()) {
    for (const py::handle symbol : is_declared_ ? declared : py::tuple()) declared_.emplace(utf8_of(symbol));
  }

  void add(py::handle cell) {
    if (PyUnicode_Check(cell.ptr())) return add_text(utf8_of(cell));
    const std::optional<Value> value = as_integer(cell);
    if (!value) return add_text(decimal_text(cell));
    if (value == star_) return cells_.push_back(kStarCell);
    if (value == kStarCell) misused(place() + std::to_string(*value) + " is too large");
    has_integers_ = true;
    if (!symbols_.empty() || !declared_.empty()) return add_symbol(std::to_string(*value));
    cells_.push_back(*value);
  }

  /// Text is read as integers if all of it can be, and something says that they are meant.
  std::pair<std::vector<Value>, Names> finish() && {
    const auto is_integer = [&](const std::string& symbol) { return integer_meant_by(symbol).has_value(); };
    const bool means_integers =
        is_declared_ ? declared_.empty() : has_integers_ || (has_star_ && is_a_frame());
    if (symbols_.empty() || !means_integers || !std::ranges::all_of(symbols_, is_integer))
      return {std::move(cells_), std::move(symbols_)};
    for (Value& cell : cells_)
      cell = cell == kStarCell ? cell : *integer_meant_by(symbols_[static_cast<size_t>(cell)]);
    return {std::move(cells_), Names()};
  }

 private:
  [[nodiscard]] bool is_a_frame() const { return !labels_.is_none(); }

  /// But for a star in their column, pandas would have read `True` and `2.0` as a Boolean and a float.
  [[nodiscard]] std::optional<Value> integer_meant_by(const std::string& symbol) const {
    if (is_a_frame() && (symbol == "True" || symbol == "False")) return symbol == "True" ? 1 : 0;
    return as_plain_integer(is_a_frame() && symbol.ends_with(".0") ? symbol.substr(0, symbol.size() - 2)
                                                                   : symbol);
  }

  [[nodiscard]] std::string place() const {
    const std::string row =
        is_a_frame() ? py::str(labels_[py::int_(cells_.size())]) : py::str(py::int_(cells_.size()));
    return "row " + row + " of " + name_ + ": ";
  }

  /// As a workbook's, a frame's decimals are symbols of 15 digits.
  [[nodiscard]] std::string decimal_text(py::handle cell) const {
    const std::string shown = py::repr(cell);
    if (shown == "None" || shown == "nan" || shown == "<NA>" || shown == "NaT")
      throw py::type_error(place() + "the cell is empty; for any value, fill in becc.ANY");
    std::string text = PyFloat_Check(cell.ptr()) && std::abs(PyFloat_AsDouble(cell.ptr())) < kExactFloats
                           ? py::str(py::module_::import("becc._arguments").attr("symbol_text")(cell))
                           : py::str(cell);
    if (is_a_frame() && PyNumber_Check(cell.ptr()) != 0 && Decimal::of(text)) return text;
    throw py::type_error(place() + shown + " is neither an integer nor a str");
  }

  void add_text(std::string_view text) {
    if (const auto found = positions_.find(text); found != positions_.end())
      return cells_.push_back(found->second);
    const std::string symbol =
        is_a_frame() && !declared_.contains(text) ? plain_cell(text) : std::string(text);
    has_star_ |= symbol == "*";
    if (symbol == "*") return cells_.push_back(kStarCell);
    if (is_a_frame() && is_a_spreadsheet_error(symbol))
      malformed(place() + quote(symbol) + " is a spreadsheet's error, not a value");
    if (symbols_.empty()) turn_integers_into_symbols();
    add_symbol(symbol);
    positions_.emplace(text, cells_.back());
  }

  void turn_integers_into_symbols() {
    for (const Value cell : std::exchange(cells_, {}))
      cell == kStarCell ? cells_.push_back(cell) : add_symbol(std::to_string(cell));
  }

  void add_symbol(const std::string& symbol) {
    const auto [entry, is_new] = positions_.try_emplace(symbol, std::ssize(symbols_));
    if (is_new) {
      check(symbol);
      symbols_.push_back(symbol);
    }
    cells_.push_back(entry->second);
  }

  void check(const std::string& symbol) const try {
    api::require_printable(symbol, "a symbol");
    if (!is_declared_ ||
        (declared_.empty() ? integer_meant_by(symbol).has_value() : declared_.contains(symbol)))
      return;
    NearMatch match(symbol);
    for (const std::string& other : declared_) match.consider(other);
    malformed("the symbol " + quote(symbol) + " is not in the domain of " + quote(name_) +
              match.suggestion());
  } catch (const InputError& error) {
    malformed(place() + error.what());
  }

  std::string name_;
  std::optional<Value> star_;
  py::handle labels_;
  bool is_declared_;
  std::set<std::string, std::less<>> declared_;
  bool has_integers_ = false;
  bool has_star_ = false;
  std::vector<Value> cells_;
  Names symbols_;
  std::map<std::string, Value, std::less<>> positions_;  // by the symbol, and by the text that it came from
};

Table table_of_cells(uint32_t line, Names names, std::span<const Value> cells,
                     compiler::TableOptions options) {
  return api::at_model_line(line, [&] {
    for (const std::string& name : names) api::require_printable(name, "a name");
    return api::table_of(line, std::move(names), cells, std::move(options));
  });
}

void encode_rows(const py::iterable& rows, std::vector<ColumnEncoder>& columns) {
  constexpr size_t kRowsBetweenSignals = 4096;
  size_t number = 0;
  for (const py::handle row : rows) {
    if (PySequence_Check(row.ptr()) == 0 || PyUnicode_Check(row.ptr()) || PyBytes_Check(row.ptr()))
      throw py::type_error("row " + std::to_string(number) + " is not a list or a tuple");
    const py::tuple cells = owned(PySequence_Tuple(row.ptr()));
    if (cells.size() != columns.size())
      misused("row " + std::to_string(number) + " has " + std::to_string(cells.size()) + " cells, not " +
              std::to_string(columns.size()));
    for (size_t column = 0; column < columns.size(); ++column)
      columns[column].add(PyTuple_GET_ITEM(cells.ptr(), column));
    if (++number % kRowsBetweenSignals == 0) heed_signals();
  }
}

Table table_of_rows(uint32_t line, Names names, const py::iterable& rows, bool forbids, py::handle star,
                    const py::list& domains, py::handle labels) {
  std::vector<ColumnEncoder> columns;
  columns.reserve(names.size());
  for (const std::string& name : names)
    columns.emplace_back(name, optional_integer_of(star), domains[columns.size()], labels);
  api::at_model_line(line, [&] { encode_rows(rows, columns); });
  compiler::TableOptions options{forbids, kStarCell};
  std::vector<Value> cells;
  for (ColumnEncoder& encoder : columns) {
    auto [column, symbols] = std::move(encoder).finish();
    cells.resize(column.size() * names.size());
    for (size_t row = 0; row < column.size(); ++row)
      cells[row * names.size() + options.symbols.size()] = column[row];
    options.symbols.push_back(std::move(symbols));
  }
  return table_of_cells(line, std::move(names), cells, std::move(options));
}

/// The cells are a contiguous array of int64.
Table table_of_integers(uint32_t line, Names names, const py::buffer& cells, bool forbids, py::handle star) {
  const py::buffer_info view = cells.request();
  if (view.itemsize != sizeof(Value) || PyBuffer_IsContiguous(view.view(), 'C') == 0)
    throw py::type_error("the cells are not a contiguous array of int64");
  const compiler::TableOptions options{forbids, optional_integer_of(star)};
  const WithoutGil released;
  return table_of_cells(line, std::move(names),
                        {static_cast<const Value*>(view.ptr), static_cast<size_t>(view.size)}, options);
}

py::tuple state_of(const Table& table) {
  std::vector<Value> cells;
  for (size_t row = 0; row < table.tuples->size(); ++row) {
    for (size_t column = 0; column < table.tuples->arity; ++column)
      cells.push_back(table.tuples->at(row, column));
  }
  return py::make_tuple(table.line, table.variables, cells, table.symbols, table.forbids, table.is_a_frame);
}

Table from_state(const py::tuple& state) {
  auto [line, names, cells, symbols, forbids, is_a_frame] =
      state.cast<std::tuple<uint32_t, Names, std::vector<Value>, std::vector<Names>, bool, bool>>();
  Table table = table_of_cells(line, std::move(names), cells, {forbids, kStarCell, std::move(symbols)});
  table.is_a_frame = is_a_frame;
  return table;
}

std::string description_of(const Table& table) {
  std::string text = std::to_string(table.tuples->size()) + (table.forbids ? " forbidden" : " allowed") +
                     (table.tuples->size() == 1 ? " row of " : " rows of ");
  for (const std::string& name : table.variables)
    text += (&name == table.variables.data() ? "" : ", ") + name;
  return text;
}

}  // namespace

void bind_tables(py::module_& module) {
  py::class_<Table>(module, "Table")
      .def("has_symbols",
           [](const Table& table) { return !std::ranges::all_of(table.symbols, &Names::empty); })
      .def_readwrite("is_a_frame", &Table::is_a_frame)
      .def_readonly("variables", &Table::variables)
      .def("__str__", description_of)
      .def(py::pickle(&state_of, &from_state));
  module.def("plain_cell", [](py::handle text) { return plain_cell(utf8_of(text)); });
  module.def("table_of_rows", table_of_rows);
  module.def("table_of_integers", table_of_integers);
}

}  // namespace becc::python
