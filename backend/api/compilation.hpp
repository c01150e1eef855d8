// The compiler under the public options and errors.
#pragma once

#include "backend/api/statements.hpp"
#include "passes/ir/ir.hpp"

namespace becc::api {

/// `make_unit` gives a source or an instance, and may throw `InputError`.
Problem compile_unit(const std::function<Unit()>& make_unit, const compiler::Options& options,
                     bool wants_one_solution = false);

compiler::SourceError source_error_of(const InputError& error);

/// Runs `work`, and throws its `InputError` as a `SourceError`, by default of that line of a model.
template <class Work>
decltype(auto) at_model_line(uint32_t line, const Work& work) try {
  return in_file(Statements::kFile, [&]() -> decltype(auto) { return at_line(line, work); });
} catch (const InputError& error) {
  throw source_error_of(error);
}

}  // namespace becc::api
