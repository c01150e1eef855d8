#pragma once

#include "runtime/ac_be.hpp"
#include "runtime/network.hpp"

namespace becc::rt {

/// A loaded file with all that is derived from it. Immutable, so that threads can share it.
struct Model {
  explicit Model(Image image) : network(std::move(image)), ac_be(network) {}

  [[nodiscard]] const Image& image() const { return network.image(); }

  Network network;
  AcBePlan ac_be;
};

}  // namespace becc::rt
