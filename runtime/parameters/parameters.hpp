// The tuned numbers, which the compiler and the runtime share. table.inc lists them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace becc {

struct Parameters {
#define BECC_PARAMETER(type, name, initial, min, max, help) type name = initial;
#include "runtime/parameters/table.inc"
#undef BECC_PARAMETER
};

/// One set for the process, so that an inner loop reads a parameter with one load, and the frozen option
/// structs need not carry them. It must not change while anything compiles or solves.
[[gnu::visibility("hidden")]] inline constinit Parameters params;

/// Applies `NAME=VALUE`, or several with commas between. Throws `Error` for an unknown name or a value out of
/// range, and then changes nothing.
void set_parameters(std::string_view settings);

/// Applies $BECC_PARAMETERS, the first time that it is called.
void read_parameters_from_environment();

}  // namespace becc
