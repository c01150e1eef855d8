// Dumps and sizes of the IRs.
#pragma once

#include <ostream>

#include "passes/ir/ir.hpp"

namespace becc {

/// The unit's current IR as text. The same input and options give the same text.
void print_text(const Unit& unit, std::ostream& out);

/// The part of that text which has the bounds variables, primitives and clauses.
void print_primitives(const Unit& unit, std::ostream& out);

/// How many there are of each, on one line.
std::string summarize_primitives(const PrimitiveSet& set);

/// For Graphviz: the dual graph of the constraints, or once they are encoded, the binary CSP's graph.
void print_dot(const Unit& unit, std::ostream& out);

struct Sizes {
  size_t variables = 0;  // factors included
  size_t values = 0;
  size_t constraints = 0;
  size_t tuples = 0;
};

Sizes measure(const Unit& unit);

/// A variable's name, or `f1`, `f2`, ... for a factor.
std::string node_name(const Unit& unit, VarId node);

/// The nodes' names, with blanks between them.
std::string scope_text(const Unit& unit, const Scope& scope);

}  // namespace becc
