// What the fuzz targets share.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "frontend/instance/instance.hpp"
#include "frontend/read.hpp"

namespace becc::fuzz {

inline std::string_view text_of(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline void check(bool holds) {
  if (!holds) std::abort();
}

/// A few variables of each kind, and one hole.
inline const Instance& declarations() {
  static const Instance kInstance = read_instance(Bytes::copy_of(
      "<instance format='XCSP3'><variables><var id='v'>-2..9</var><array id='x' size='[3]'>0..3</array>"
      "<array id='m' size='[2][3]'><domain for='m[0][] m[1][0..1]'>0 1</domain></array>"
      "<var id='s' type='symbolic'>a b 2 4x4</var></variables></instance>"));
  return kInstance;
}

}  // namespace becc::fuzz
