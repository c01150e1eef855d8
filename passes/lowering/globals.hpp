// Each kind of constraint as tables.
#pragma once

#include "passes/lowering/builder.hpp"

/// Each constraint, said in the builder's few mechanisms. docs/input.md has the list for users. These may
/// take every term as defined, since the pass requires that first.
namespace becc::lowering {

// distinctness.cpp
void lower(Builder& builder, const AllDifferent& form);
void lower(Builder& builder, const DistinctLists& form);
void lower(Builder& builder, const AllEqual& form);

// sequences.cpp
void lower(Builder& builder, const Regular& form);
void lower(Builder& builder, const Ordered& form);
void lower(Builder& builder, const Lex& form);
void lower(Builder& builder, const Precedence& form);

// counting.cpp
void lower(Builder& builder, const Sum& form);
void lower(Builder& builder, const Count& form);
void lower(Builder& builder, const NValues& form);
void lower(Builder& builder, const Cardinality& form);

// connections.cpp
void lower(Builder& builder, const TableOfTerms& form);
void lower(Builder& builder, const Extremum& form);
void lower(Builder& builder, const Lookup& form);
void lower(Builder& builder, const Place& form);
void lower(Builder& builder, const Channel& form);
void lower(Builder& builder, const OneHot& form);
void lower(Builder& builder, const Circuit& form);

// packing.cpp
void lower(Builder& builder, const NoOverlap& form);
void lower(Builder& builder, const Cumulative& form);
void lower(Builder& builder, const BinPacking& form);

inline void lower(Builder& builder, const Intension& form) { builder.require(form.predicate); }

/// For each value that some item can take, the positions of those items.
std::map<Value, Indices> takers_by_value(Builder& builder, const Terms& list);

inline Terms items_at(const Terms& list, const Indices& positions) {
  Terms items;
  items.reserve(positions.size());
  for (const Index index : positions) items.push_back(list[index]);
  return items;
}

}  // namespace becc::lowering
