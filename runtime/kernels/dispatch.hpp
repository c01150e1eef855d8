// The choice of kernels for this processor.
#pragma once

#include "becc/becc.hpp"
#include "runtime/kernels/kernels.hpp"

namespace becc::rt {

/// Null if this processor lacks the instructions.
inline const Kernels* kernels_for(VectorLevel level) {
#if defined(__x86_64__)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vpopcntdq");
  if (avx512 && (level == VectorLevel::kAvx512 || level == VectorLevel::kAuto)) return &kAvx512Kernels;
  if (avx2 && (level == VectorLevel::kAvx2 || level == VectorLevel::kAuto)) return &kAvx2Kernels;
#endif
  return level == VectorLevel::kPortable || level == VectorLevel::kAuto ? &kPortableKernels : nullptr;
}

}  // namespace becc::rt
