#include "runtime/file/model.hpp"

#include <algorithm>
#include <numeric>

namespace becc::rt {
namespace {

using format::Encoding;

/// Table propagators use fans only for binary tables.
Fans::Reach reach_for(Encoding encoding) {
  return encoding == Encoding::kBipartite || encoding == Encoding::kHidden ? Fans::Reach::kAll
                                                                           : Fans::Reach::kBetweenVariables;
}

}  // namespace

Model::Model(Image file)
    : network(std::move(file)),
      plan{{network, reach_for(image().meta.encoding)}, LinkSchedule(network)},
      views(image()),
      variables_by_name(image().variables.size()),
      symbols_by_name(image().symbols.size()),
      declared_as(image().variable_nodes(), kNone),
      decidable(image().variable_nodes()),
      constraints_on(image().variable_nodes(), [&](const auto& add) {
        for (uint32_t constraint = 0; constraint < image().constraint_count(); ++constraint) {
          for (const Node variable : image().scope(constraint)) add(variable, constraint);
        }
      }) {
  validate_primitives(image(), views);
  for (uint32_t number = 0; number < image().variables.size(); ++number) {
    if (const Node node = image().variables[number].node; node != kNone) {
      declared_as[node] = number;
      decidable[node] = 1;
    }
  }
  for (const format::Objective& objective : image().objectives) {
    if (objective.node != kNone) decidable[objective.node] = 1;
  }
  for (const format::View& view : image().views) decidable[view.node] = 1;
  for (const format::LiteralRecord& literal : image().literals)
    decidable[image().is_bound(literal.node) ? literal.node & ~1U : literal.node] = 1;

  const auto name = [&](uint32_t variable) { return image().string(image().variables[variable].name); };
  std::iota(variables_by_name.begin(), variables_by_name.end(), 0);
  std::ranges::sort(variables_by_name, {}, name);
  require(std::ranges::adjacent_find(variables_by_name, {}, name) == variables_by_name.end(),
          "distinct names");
  std::iota(symbols_by_name.begin(), symbols_by_name.end(), 0);
  std::ranges::sort(symbols_by_name, {},
                    [&](uint32_t symbol) { return image().string(image().symbols[symbol]); });
}

}  // namespace becc::rt
