// The constraints that have primitives of their own. The others are said as for tables, in expressions and
// sums.
#pragma once

#include "passes/lowering/to_primitives/flattener.hpp"
#include "passes/lowering/to_tables/globals.hpp"

namespace becc::lowering {

// value_globals.cpp
void lower(Flattener& flattener, const BooleanClause& form);
void lower(Flattener& flattener, const AllDifferent& form);
void lower(Flattener& flattener, const DistinctLists& form);
void lower(Flattener& flattener, const Channel& form);
void lower(Flattener& flattener, const Circuit& form);
void lower(Flattener& flattener, const Lookup& form);
void lower(Flattener& flattener, const Lex& form);
void lower(Flattener& flattener, const Precedence& form);
void lower(Flattener& flattener, const Regular& form);
void lower(Flattener& flattener, const TableOfTerms& form);
void lower(Flattener& flattener, const NValues& form);
void lower(Flattener& flattener, const Cardinality& form);

// scheduling.cpp
void lower(Flattener& flattener, const NoOverlap& form);
void lower(Flattener& flattener, const Cumulative& form);
void lower(Flattener& flattener, const BinPacking& form);

/// All different, for items too wide to enumerate: as tasks of length 1.
void require_apart(Flattener& flattener, const Terms& items);

}  // namespace becc::lowering
