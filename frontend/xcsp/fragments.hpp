// Pieces of XCSP3 for a model that a program builds.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc {

/// Refuses a name that slices cannot use, and too many cells.
void require_array(const std::string& name, const std::vector<size_t>& dimensions);
/// Variables that counts range over, under a name that XCSP3's slices can use.
void declare_array(const std::string& name, const std::vector<size_t>& dimensions,
                   const SharedValueSet& domain, uint32_t line, Instance& instance);

/// Whether the text has the shape of XCSP3, and not of an infix rule: elements, one call or one word.
bool is_xcsp3_text(std::string_view text);
/// Refuses text that no declarations could make right.
void check_xcsp3_syntax(std::string_view text, uint32_t line);

/// A predicate, or the elements of `<constraints>`. The whole text counts as that one line.
void read_constraints_text(std::string_view text, uint32_t line, Instance& instance);

void read_objective_text(std::string_view expression, bool maximizes, uint32_t line, Instance& instance);

}  // namespace becc
