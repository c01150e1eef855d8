#pragma once

#include <cstddef>

/// What the compiler refuses to attempt. docs/input.md lists these for users.
namespace becc::limits {

constexpr size_t kDecompressedBytes = size_t{400} << 20;
constexpr size_t kNesting = 500;
constexpr size_t kVariables = 5'000'000;
constexpr size_t kListLength = 2'000'000;
constexpr size_t kDomainSize = 10'000'000;

}  // namespace becc::limits
