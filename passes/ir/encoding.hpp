// The steps from tables to a binary CSP that all encodings share.
#pragma once

#include "passes/ir/ir.hpp"

namespace becc {

/// The variables and source scopes of `ir`, without factors or links yet.
inline BinaryCsp start_encoding(const Tables& ir) {
  BinaryCsp csp{.domains = ir.domains};
  for (const Table& table : ir.tables) {
    csp.source_scopes.push_back(table.scope);
    csp.source_lines.push_back(table.line);
  }
  return csp;
}

/// Adds a table unsplit: as a link if it is binary, else as a hidden variable. Its rows may hold stars,
/// which is sound because search never branches on a factor.
inline void add_whole(BinaryCsp& csp, const Table& table, Index constraint) {
  if (table.is_edge()) {
    csp.links.push_back({table, constraint});
  } else {
    csp.factors.push_back({table, first_indices(table.arity()), constraint});
  }
}

inline BinaryCsp hidden_variables(const Tables& ir) {
  BinaryCsp csp = start_encoding(ir);
  for (Index table = 0; table < ir.tables.size(); ++table) add_whole(csp, ir.tables[table], table);
  return csp;
}

}  // namespace becc
