// The choice of kernels for this processor.
#pragma once

#include "becc/becc.hpp"
#include "runtime/kernels/kernels.hpp"

namespace becc::rt {

/// Null if this processor lacks the instructions.
inline const Kernels* kernels_for(VectorLevel level) {
#if defined(__x86_64__)
  // Kernels of 512 bits gain nothing over these, so `kAvx512` means them too.
  if (level != VectorLevel::kPortable && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
      __builtin_cpu_supports("bmi2"))
    return &kAvx2Kernels;
#endif
  return level == VectorLevel::kPortable || level == VectorLevel::kAuto ? &kPortableKernels : nullptr;
}

}  // namespace becc::rt
