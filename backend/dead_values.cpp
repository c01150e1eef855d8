#include "backend/dead_values.hpp"

#include "runtime/questions/queries.hpp"
#include "runtime/text/near_match.hpp"

namespace becc {
namespace {

bool is_within(const std::vector<ValueRange>& ranges, Value value) {
  const auto found = std::ranges::lower_bound(ranges, value, {}, &ValueRange::high);
  return found != ranges.end() && found->low <= value;
}

std::string dead_value_text(const Instance& instance, VarId id, Value value) {
  const Variable& variable = instance.variables[id];
  const std::string text = instance.value_text(id, value);
  NearMatch match(text);
  for (const Value other : variable.symbolic ? variable.domain->values() : std::vector<Value>())
    match.consider(instance.symbols.name_of(other));
  return quote(text) + " of " + quote(variable.name) + " is in no product" + match.suggestion();
}

}  // namespace

void warn_of_dead_values(const Instance& instance, const FileImage& file, const PassHooks& hooks) {
  constexpr size_t kMaxShown = 10;
  if (instance.product_line.mentions.empty()) return;
  const rt::Model model(rt::Image::copy(file));
  if (model.image().keeps_one_solution) return;
  rt::StopCondition condition;
  rt::Portfolio portfolio(model, {}, condition);
  portfolio.limits().set({.fails = params.dead_values_fails});
  const rt::Portfolio::Call call(portfolio);
  RangesAnswer valid;
  try {
    valid = rt::valid_domains(model, portfolio, {}, [](const rt::Domains& /*solution*/) { heed_stop(); });
  } catch (const rt::Stopped&) {
    valid = {};
  }
  if (valid.status != Status::kSatisfiable)
    return hooks.warn(
        valid.status == Status::kUnknown
            ? "the tables are too hard to check here for values that are in no product; see berun --health"
            : "there is no product at all; berun --explain names the rules that clash",
        {});
  size_t dead = 0;
  for (const auto& [variable, value, line] : instance.product_line.mentions) {
    if (!is_within(valid.ranges[variable], value) && ++dead <= kMaxShown)
      hooks.warn(dead_value_text(instance, variable, value), instance.place_of(line));
  }
  if (dead > kMaxShown)
    hooks.warn(std::to_string(dead - kMaxShown) + " more values are in no product; berun --health lists them",
               {});
}

}  // namespace becc
