#include "backend/api/compilation.hpp"

#include "backend/compile.hpp"

namespace becc::api {
namespace {

static_assert(static_cast<int>(compiler::Rules::kAlways) == static_cast<int>(KeptRules::kAlways));

CompileOptions internal_options(const compiler::Options& options) {
  CompileOptions own{.memory_limit = options.memory_limit,
                     .rules = static_cast<KeptRules>(options.rules),
                     .stop = options.stop};
  if (!options.precount) return own;
  if (!(options.precount_seconds > 0))
    throw Error(Error::Kind::kUsage, "the time for the decision graph must be positive");
  own.precount = {options.precount_seconds, std::min(Precount().bytes, options.memory_limit / 2)};
  return own;
}

Problem problem_of(const std::function<Unit()>& make_unit, const compiler::Options& options,
                   bool wants_one_solution) try {
  const auto warn = [&](const std::string& message, const SourcePlace& place) {
    if (options.on_warning) options.on_warning({place.file, place.line, message});
  };
  CompileOptions own = internal_options(options);
  own.wants_one_solution = wants_one_solution;
  const StopScope scope(options.stop);
  return Problem::from_memory(compile(make_unit(), own, {.warn = warn}));
} catch (const std::bad_alloc&) {
  out_of_memory();
}

}  // namespace

Problem compile_unit(const std::function<Unit()>& make_unit, const compiler::Options& options,
                     bool wants_one_solution) try {
  return problem_of(make_unit, options, wants_one_solution);
} catch (const CompilingStopped&) {
  throw Error(Error::Kind::kStopped, "compiling was stopped");
} catch (const InputError& error) {
  throw source_error_of(error);
}

compiler::SourceError source_error_of(const InputError& error) {
  return {{error.file(), error.line(), error.what()}, error.kind() == InputError::Kind::kUnsupported};
}

}  // namespace becc::api
