#pragma once

#include <memory>

#include "becc/becc.hpp"
#include "runtime/file/network.hpp"
#include "runtime/tables/ac_be.hpp"

namespace becc::rt {

/// A loaded file with all that is derived from it. Immutable, so that threads can share it.
struct Model {
  explicit Model(Image file);

  [[nodiscard]] const Image& image() const { return network.image(); }

  Network network;
  AcBePlan plan;
  std::vector<uint32_t> variables_by_name;
};

/// Throws `Error` if the choice does not fit the file's encoding.
std::unique_ptr<Propagator> make_propagator(const Model& model, Propagation choice, Domains& domains);

}  // namespace becc::rt
