// From tuples of values to rows of value indices.
#pragma once

#include "passes/ir/ir.hpp"

namespace becc {

/// Rewrites tuples as value indices, dropping those with a value outside its domain. Columns with the
/// same entry in `targets` (a repeated variable) must agree, and merge into that column of the result.
/// `domains` are those of the result's columns. Rows come out sorted and distinct.
Relation index_tuples(const Tuples& tuples, const Indices& targets, const ValueLists& domains);

/// How many rows `expand_stars` would write.
double expanded_size(const Relation& relation, const Indices& sizes);

Relation expand_stars(const Relation& relation, const Indices& sizes);

/// The tuples that a sorted relation without stars lacks.
Relation complement(const Relation& relation, const Indices& sizes);

}  // namespace becc
