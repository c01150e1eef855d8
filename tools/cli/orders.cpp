#include "tools/cli/orders.hpp"

#include <iostream>

#include "runtime/text/near_match.hpp"
#include "tools/cli/side_file.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

/// Nothing for a column such as an order's number. A name that is nearly a variable's is an error.
std::optional<size_t> variable_of_column(const Problem& problem, std::string_view name, uint32_t line) {
  NearMatch match(name);
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    if (problem.name(variable) == name) return variable;
    match.consider(problem.name(variable));
  }
  if (!match.nearest().empty()) malformed("there is no variable " + quote(name) + match.suggestion(), line);
  if (!name.empty())
    std::cout << "c the column " << quote(name) << " names no variable, so it is not checked\n";
  return std::nullopt;
}

/// Without the apostrophe that `--csv` puts before text that looks like a formula.
Value value_of_cell(const Problem& problem, size_t variable, std::string_view cell) try {
  return problem.value(variable, cell);
} catch (const Error&) {
  if (!cell.starts_with('\'')) throw;
  return problem.value(variable, cell.substr(1));
}

Order check_order(const Problem& problem, Solver& solver, std::span<const std::optional<size_t>> columns,
                  const Record& row) {
  if (row.cells.size() != columns.size())
    malformed("a ragged row: it has not as many cells as the header", row.line);
  Order order{row.line};
  const std::vector<Assumption> before = solver.assumptions();
  try {
    for (size_t column = 0; column < columns.size(); ++column) {
      const std::string_view cell = row.cells[column];
      if (columns[column] && !cell.empty() && cell != "*")
        solver.assume({*columns[column], value_of_cell(problem, *columns[column], cell)});
    }
    if (!stop_was_signalled()) order.conflict = solver.conflict();
  } catch (const Error& error) {
    order.conflict.status = Status::kUnsatisfiable;
    order.fault = error.what();
  }
  while (solver.assumptions().size() > before.size()) solver.retract(solver.assumptions().back());
  return order;
}

}  // namespace

Ending check_orders(const Problem& problem, Solver& solver, const std::string& path, Report& report) {
  std::vector<Order> orders;
  in_file(path, [&] {
    const std::string text = read_side_file(path);
    RecordReader records = records_of(text);
    Record row;
    if (!records.next(row)) malformed("there is no header: the file is empty", 1);
    std::vector<std::optional<size_t>> columns;
    columns.reserve(row.cells.size());
    for (const std::string_view name : row.cells)
      columns.push_back(variable_of_column(problem, name, row.line));
    if (std::ranges::none_of(columns, &std::optional<size_t>::has_value))
      malformed("the header names no variable", row.line);
    while (records.next(row)) orders.push_back(check_order(problem, solver, columns, row));
  });
  const auto count = [&](Status status) {
    return static_cast<uint64_t>(
        std::ranges::count(orders, status, [](const Order& order) { return order.conflict.status; }));
  };
  report.status(count(Status::kUnsatisfiable) > 0 ? "UNSATISFIABLE"
                : count(Status::kUnknown) > 0     ? "UNKNOWN"
                                                  : "SATISFIABLE");
  report.orders(orders);
  return Ending::of({count(Status::kSatisfiable), false}, count(Status::kUnknown) == 0);
}

}  // namespace becc::cli
