#include "runtime/file/views.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace becc::rt {

using ViewKind = format::View::Kind;

ValueMap::ValueMap(std::span<const int64_t> outputs, int64_t sign) : order(outputs.size()) {
  const auto [least, most] = std::ranges::minmax(outputs);
  require(format::is_moderate(least, most), "moderate values in views");
  for (const int64_t output : outputs) {
    values.push_back(sign * output);
  }
  std::iota(order.begin(), order.end(), 0);
  ascends = std::ranges::is_sorted(values);
  descends = !ascends && std::ranges::is_sorted(values, std::greater<>());
  if (descends) std::ranges::reverse(order);
  if (!ascends && !descends)
    std::ranges::stable_sort(order, {}, [&](uint32_t index) { return values[index]; });
  for (const uint32_t index : order) sorted.push_back(values[index]);
  is_interval =
      std::ranges::adjacent_find(sorted, [](int64_t a, int64_t b) { return a + 1 != b; }) == sorted.end();
  if (values.size() > kWordBits) return;
  below.push_back(0);
  for (const uint32_t index : order) below.push_back(below.back() | bit(index));
}

uint32_t ValueMap::rank_of(int64_t bound) const {
  if (is_interval)
    return static_cast<uint32_t>(std::clamp(bound, sorted.front(), sorted.back() + 1) - sorted.front());
  return static_cast<uint32_t>(std::ranges::lower_bound(sorted, bound) - sorted.begin());
}

Views::Views(const Image& image) {
  std::map<std::pair<int64_t, uint32_t>, size_t> known_maps;
  size_t mapped_values = 0;
  sources_.reserve(2 * image.views.size());
  for (const auto [kind, node, argument] : image.views) {
    if (kind == ViewKind::kBounds) {
      const format::Interval range = image.declared_bounds(node);
      sources_.push_back({kind, node, argument, nullptr, range.low + argument});
      sources_.push_back({kind, node + 1, -argument, nullptr, -(range.high + argument)});
    } else if (kind == ViewKind::kTest) {
      sources_.push_back({kind, node, argument, nullptr, 0});
      sources_.push_back({kind, node, argument, nullptr, -1});
    } else {
      const auto outputs = image.values.subspan(static_cast<size_t>(argument), image.node_sizes[node]);
      const auto [entry, is_new] = known_maps.try_emplace({argument, outputs.size()}, maps_.size());
      if (is_new) {
        require((mapped_values += outputs.size()) <= image.values.size(),
                "views that do not overlap in VALS");
        maps_.emplace_back(outputs, 1);
        maps_.emplace_back(outputs, -1);
      }
      for (const ValueMap* map : {&maps_[entry->second], &maps_[entry->second + 1]})
        sources_.push_back({kind, node, 0, map, map->sorted.front()});
    }
  }
  const size_t nodes = image.views.empty() ? 0 : image.variable_nodes();
  on_node_ = CompressedRows<ViewId>(nodes, [&](const auto& add) {
    for (ViewId view = 0; view < sources_.size(); ++view) {
      if (sources_[view].kind != ViewKind::kTest) add(sources_[view].node, view);
    }
  });
  tests_ = CompressedRows<std::pair<uint32_t, ViewId>>(nodes, [&](const auto& add) {
    for (ViewId view = 0; view < sources_.size(); view += 2) {
      const ViewDefinition& source = sources_[view];
      if (source.kind == ViewKind::kTest) add(source.node, {static_cast<uint32_t>(source.argument), view});
    }
  });
  for (Node node = 0; node < nodes; ++node) {
    std::ranges::sort(tests_[node]);
    const auto index_of = [](const auto& each) { return each.first; };
    require(std::ranges::adjacent_find(tests_[node], {}, index_of) == tests_[node].end(),
            "one test of each value");
  }
}

}  // namespace becc::rt
