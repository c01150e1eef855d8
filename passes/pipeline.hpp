// Which passes run, and in what order.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc {

/// Any pass may throw `InputError` or `Refuted`.
struct Pass {
  std::string_view name;
  std::string_view summary;
  void (*run)(Unit&, const CompileOptions&);
};

/// The passes that those options select, in order.
std::vector<Pass> pipeline(const CompileOptions& options);

/// Lets the caller show progress, time, dump or verify.
struct PassHooks {
  std::function<void(const Pass&)> before;
  std::function<void(const Pass&, const Unit&)> after;
  /// Gets the reader's doubts with their places, and what had to be left out of the file.
  std::function<void(const std::string&, const SourcePlace&)> warn;
};

/// Throws `InputError`. Once a pass refutes the instance, the later ones leave it as it is.
Unit run_passes(Source source, const CompileOptions& options, const PassHooks& hooks = {});
/// The same for a unit that may hold an instance already.
Unit run_passes(Unit unit, const CompileOptions& options, const PassHooks& hooks = {});

}  // namespace becc
