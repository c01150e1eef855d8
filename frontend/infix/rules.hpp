// Rules beside the tables, such as `frame = Cargo => motor != none`.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc {

/// A rule on each line of the plain text. `name = a + b` declares the name if it is new.
void read_rules(std::string_view text, uint32_t first_line, Instance& instance);
/// The same for a text of one rule, which counts as one line.
void read_rule(std::string text, uint32_t line, Instance& instance);

}  // namespace becc
