// The propagators that AC-BE is measured against.
#pragma once

#include <memory>

#include "runtime/file/model.hpp"
#include "runtime/state/propagator.hpp"

/// The algorithms that the paper compares with, on the same domains and kernels as AC-BE.
namespace becc::rt {

std::unique_ptr<Propagator> make_ac3_bit(const Model& model, Domains& domains);
std::unique_ptr<Propagator> make_compact_diagram(const Model& model, Domains& domains);
std::unique_ptr<Propagator> make_compact_table(const Model& model, Domains& domains);
std::unique_ptr<Propagator> make_hac(const Model& model, Domains& domains);
std::unique_ptr<Propagator> make_pw_ac(const Model& model, Domains& domains);
std::unique_ptr<Propagator> make_pw_ct(const Model& model, Domains& domains);
std::unique_ptr<Propagator> make_str2(const Model& model, Domains& domains);
std::unique_ptr<Propagator> make_str_bit(const Model& model, Domains& domains);

}  // namespace becc::rt
