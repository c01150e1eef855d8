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
      variables_by_name(image().variables.size()) {
  const auto name = [&](uint32_t variable) { return image().string(image().variables[variable].name); };
  std::iota(variables_by_name.begin(), variables_by_name.end(), 0);
  std::ranges::sort(variables_by_name, {}, name);
  require(std::ranges::adjacent_find(variables_by_name, {}, name) == variables_by_name.end(),
          "distinct names");
}

}  // namespace becc::rt
