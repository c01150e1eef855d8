// The choice between AC-BE and its rivals.
#pragma once

#include <memory>

#include "becc/becc.hpp"
#include "runtime/file/model.hpp"
#include "runtime/state/propagator.hpp"

namespace becc::rt {

/// Throws `Error` if the choice does not fit the file's encoding.
std::unique_ptr<Propagator> make_propagator(const Model& model, Propagation choice, Domains& domains);

}  // namespace becc::rt
