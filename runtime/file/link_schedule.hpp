// The order in which AC-BE revises the links between factors.
#pragma once

#include "runtime/file/network.hpp"

namespace becc::rt {

/// The arcs between factors, in the order of the paper's Algorithm 4: component by component, up the trees,
/// round the cyclic part, and down the trees again. An arc's rank is its position in that order.
class LinkSchedule {
 public:
  explicit LinkSchedule(const Network& network);

  [[nodiscard]] std::span<const Arc> arcs() const { return arcs_; }
  [[nodiscard]] std::span<const uint32_t> ranks_from(Node factor) const { return ranks_[factor]; }

 private:
  std::vector<Arc> arcs_;
  CompressedRows<uint32_t> ranks_;
};

}  // namespace becc::rt
