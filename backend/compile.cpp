#include "backend/compile.hpp"

#include "backend/dead_values.hpp"
#include "backend/emit.hpp"
#include "backend/precount.hpp"
#include "frontend/text/error.hpp"
#include "passes/rules/switches.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc {
namespace {

std::optional<passes::SwitchedInstance> rules_to_keep(const Instance& instance, const CompileOptions& options,
                                                      const PassHooks& hooks) {
  if (options.rules == KeptRules::kNever || (options.rules == KeptRules::kAuto && !instance.is_product_line))
    return std::nullopt;
  std::vector<uint32_t> lines = passes::lines_of_rules(instance);
  if (options.rules == KeptRules::kAlways || lines.size() <= params.rules_max)
    return passes::with_switches(instance, std::move(lines));
  if (hooks.warn)
    hooks.warn(
        "with over " + std::to_string(params.rules_max) + " rules, conflicts will not name them; see --rules",
        {});
  return std::nullopt;
}

std::optional<CompiledRules> compile_rules(passes::SwitchedInstance switched, const CompileOptions& options,
                                           const PassHooks& hooks) try {
  const CompileOptions own{
      .memory_limit = options.memory_limit, .lowering = Lowering::kPrimitives, .walking = Walking::kNever};
  Unit unit{.instance = std::move(switched.instance), .ir = std::monostate()};
  return CompiledRules{emit(run_passes(std::move(unit), own), own), std::move(switched.lines),
                       std::move(switched.texts), std::move(switched.probes)};
} catch (const InputError& error) {
  if (options.rules == KeptRules::kAlways) throw;
  if (hooks.warn) hooks.warn(std::string("conflicts will not name their rules: ") + error.what(), {});
  return std::nullopt;
} catch (const std::bad_alloc&) {
  if (options.rules == KeptRules::kAlways) throw;
  if (hooks.warn) hooks.warn("conflicts will not name their rules, for lack of memory", {});
  return std::nullopt;
}

FileImage compile_with_rules(Unit start, const CompileOptions& options, const PassHooks& hooks) {
  std::optional<passes::SwitchedInstance> switched;
  PassHooks own = hooks;
  own.after = [&](const Pass& pass, const Unit& unit) {
    if (hooks.after) hooks.after(pass, unit);
    if (pass.name == "parse") switched = rules_to_keep(unit.instance, options, hooks);
  };
  const Unit unit = run_passes(std::move(start), options, own);
  std::optional<CompiledRules> rules;
  if (switched) rules = compile_rules(std::move(switched.value()), options, hooks);
  FileImage file = emit(unit, options, rules);
  if (hooks.warn) warn_of_dead_values(unit.instance, file, hooks);
  return file;
}

}  // namespace

FileImage compile(Source source, const CompileOptions& options, const PassHooks& hooks) {
  return compile(Unit{.instance = {}, .ir = std::move(source)}, options, hooks);
}

FileImage compile(Unit unit, const CompileOptions& options, const PassHooks& hooks) try {
  read_parameters_from_environment();
  const StopScope scope(options.stop);
  FileImage file = compile_with_rules(std::move(unit), options, hooks);
  return options.precount ? with_decision_graph(std::move(file), options, hooks) : std::move(file);
} catch (const std::bad_alloc&) {
  out_of_memory();
}

}  // namespace becc
