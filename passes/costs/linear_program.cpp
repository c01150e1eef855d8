#include "passes/costs/linear_program.hpp"

#include <Clp_C_Interface.h>
#include <dlfcn.h>

#include <algorithm>
#include <memory>
#include <mutex>
#include <string>

#include "frontend/text/error.hpp"

namespace becc::passes {
namespace {

/// Clp and the libraries behind it take longer to load than most instances take to compile, so they are
/// loaded on first use.
template <class Function>
Function* clp_function(const char* name) {
  static void* const kLibrary = ::dlopen(BECC_CLP_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
  void* const function = kLibrary != nullptr ? ::dlsym(kLibrary, name) : nullptr;
  if (function == nullptr)
    malformed("cannot load " BECC_CLP_LIBRARY "; install Clp, or compile with --skip=relax");
  return reinterpret_cast<Function*>(function);
}

#define CLP(name) clp_function<decltype(Clp_##name)>("Clp_" #name)

}  // namespace

int LinearProgram::add_column(double low, double high, double cost) {
  columns_.emplace_back();
  column_lows_.push_back(low);
  column_highs_.push_back(high);
  costs_.push_back(cost);
  return static_cast<int>(costs_.size() - 1);
}

int LinearProgram::add_row(double low, double high) {
  row_lows_.push_back(low);
  row_highs_.push_back(high);
  return static_cast<int>(row_lows_.size() - 1);
}

void LinearProgram::add(int row, int column, double coefficient) {
  columns_[static_cast<size_t>(column)].push_back({row, coefficient});
}

LinearProgram::Duals LinearProgram::minimize(int max_iterations) const {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> coefficients;
  for (std::vector<Entry> column : columns_) {
    std::ranges::stable_sort(column, {}, &Entry::row);
    for (const auto [row, coefficient] : column) {
      if (std::ssize(rows) == starts.back() || rows.back() != row) {
        rows.push_back(row);
        coefficients.push_back(0);
      }
      coefficients.back() += coefficient;
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
  }
  static std::mutex one_at_a_time;  // Clp has global state
  const std::scoped_lock lock(one_at_a_time);
  const std::unique_ptr<Clp_Simplex, decltype(&Clp_deleteModel)> model(CLP(newModel)(), CLP(deleteModel));
  CLP(setLogLevel)(model.get(), 0);
  CLP(loadProblem)
  (model.get(), static_cast<int>(columns_.size()), static_cast<int>(row_lows_.size()), starts.data(),
   rows.data(), coefficients.data(), column_lows_.data(), column_highs_.data(), costs_.data(),
   row_lows_.data(), row_highs_.data());
  CLP(setMaximumIterations)(model.get(), max_iterations);
  CLP(dual)(model.get(), 0);
  const double* const duals = CLP(getRowPrice)(model.get());
  Duals result{CLP(getObjValue)(model.get()), {duals, duals + row_lows_.size()}};
  for (double& price : result.dual_values) price = -price;
  return result;
}

}  // namespace becc::passes
