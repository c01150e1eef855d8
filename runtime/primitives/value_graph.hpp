// The values of a list of bit-set operands, numbered in common.
#pragma once

#include <algorithm>
#include <set>

#include "runtime/primitives/primitive.hpp"

namespace becc::rt {

class ValueGraph {
 public:
  explicit ValueGraph(const Arguments& arguments) {
    std::set<const ValueMap*> maps;
    for (const ViewId view : arguments.operands) {
      const ViewDefinition& source = arguments.views[view];
      nodes_.push_back(source.node);
      if (maps.insert(source.map).second)
        values_.insert(values_.end(), source.map->sorted.begin(), source.map->sorted.end());
    }
    std::ranges::sort(values_);
    values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
    const bool is_interval =
        !values_.empty() && Int128{values_.back()} - values_.front() + 1 == std::ssize(values_);
    for (const ViewId view : arguments.operands) {
      starts_.push_back(numbers_.size());
      for (const int64_t value : arguments.views[view].map->values)
        numbers_.push_back(
            static_cast<uint32_t>(is_interval ? value - values_.front()
                                              : std::ranges::lower_bound(values_, value) - values_.begin()));
    }
    starts_.push_back(numbers_.size());
  }

  [[nodiscard]] uint32_t item_count() const { return static_cast<uint32_t>(nodes_.size()); }
  [[nodiscard]] Node node(uint32_t item) const { return nodes_[item]; }
  /// Ascending.
  [[nodiscard]] const std::vector<int64_t>& values() const { return values_; }
  /// For each index of the item's node, its position in `values`.
  [[nodiscard]] std::span<const uint32_t> numbers(uint32_t item) const {
    return std::span(numbers_).subspan(starts_[item], starts_[item + 1] - starts_[item]);
  }

 private:
  std::vector<Node> nodes_;
  std::vector<int64_t> values_;
  std::vector<uint32_t> numbers_;
  std::vector<size_t> starts_;
};

}  // namespace becc::rt
