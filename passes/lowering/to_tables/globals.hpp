// Each kind of constraint as tables.
#pragma once

#include "passes/lowering/to_tables/builder.hpp"

/// Each constraint, said in the builder's few mechanisms. Those that take any `Lowerer` serve primitives too.
/// docs/input.md has the list for users. These may take every term as defined, since the pass requires that
/// first.
namespace becc::lowering {

// distinctness.cpp
void lower(TableBuilder& builder, const AllDifferent& form);
void lower(Lowerer& lowerer, const DistinctLists& form);
void lower(Lowerer& lowerer, const AllEqual& form);

// sequences.cpp
void lower(TableBuilder& builder, const Regular& form);
void lower(Lowerer& lowerer, const Ordered& form);
void lower(TableBuilder& builder, const Lex& form);
void lower(TableBuilder& builder, const Precedence& form);

// counting.cpp
void lower(Lowerer& lowerer, const Sum& form);
void lower(Lowerer& lowerer, const Count& form);
void lower(Lowerer& lowerer, const NValues& form);
void lower(Lowerer& lowerer, const Cardinality& form);

// connections.cpp
void lower(TableBuilder& builder, const TableOfTerms& form);
void lower(Lowerer& lowerer, const Extremum& form);
void lower(TableBuilder& builder, const Lookup& form);
void lower(Lowerer& lowerer, const Place& form);
void lower(Lowerer& lowerer, const Channel& form);
void lower(Lowerer& lowerer, const OneHot& form);
void lower(TableBuilder& builder, const Circuit& form);

// packing.cpp
void lower(TableBuilder& builder, const NoOverlap& form);
void lower(TableBuilder& builder, const Cumulative& form);
void lower(Lowerer& lowerer, const BinPacking& form);

inline void lower(Lowerer& lowerer, const Intension& form) { lowerer.require(form.predicate); }
inline void lower(TableBuilder& builder, const BooleanClause& form) { builder.require(form.predicate()); }

/// Whether those two boxes do not overlap.
Expr are_apart(const NoOverlap& form, size_t first, size_t second);

/// For each value that some item can take, the positions of those items.
std::map<Value, Indices> takers_by_value(Lowerer& lowerer, const Terms& list);

inline Terms items_at(const Terms& list, const Indices& positions) {
  Terms items;
  items.reserve(positions.size());
  for (const Index index : positions) items.push_back(list[index]);
  return items;
}

}  // namespace becc::lowering
