% The constraints that becc reads whole. FlatZinc's arrays start at 1, so positions come with the number of the first.

function int: becc_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

% The values that are not excepted all differ.
predicate becc_all_different(array[int] of var int: x, set of int: excepted);
% x is one of the rows, which follow each other.
predicate becc_table(array[int] of var int: x, array[int] of int: rows);
% Some path of edges spells x, from the start to a final state. States are 1..states.
predicate becc_automaton(array[int] of var int: x, int: states, array[int] of int: tails,
                         array[int] of set of int: letters, array[int] of int: heads, int: start, set of int: final);
predicate becc_inverse(array[int] of var int: f, int: first_of_f, array[int] of var int: g, int: first_of_g);
% If closed, x takes no other values.
predicate becc_cardinality(array[int] of var int: x, array[int] of int: values, array[int] of var int: counts,
                           bool: closed);
predicate becc_cardinality_within(array[int] of var int: x, array[int] of int: values, array[int] of int: least,
                                  array[int] of int: most, bool: closed);
% The number of times that x has the value compares so with the limit.
predicate becc_count_eq(array[int] of var int: x, var int: value, var int: limit);
predicate becc_count_ne(array[int] of var int: x, var int: value, var int: limit);
predicate becc_count_le(array[int] of var int: x, var int: value, var int: limit);
predicate becc_count_lt(array[int] of var int: x, var int: value, var int: limit);
predicate becc_count_ge(array[int] of var int: x, var int: value, var int: limit);
predicate becc_count_gt(array[int] of var int: x, var int: value, var int: limit);
predicate becc_nvalue(var int: n, array[int] of var int: x);
predicate becc_cumulative(array[int] of var int: starts, array[int] of var int: lengths, array[int] of var int: heights,
                          var int: capacity);
% If zero_is_free, a task or box of size 0 may lie within another.
predicate becc_disjunctive(array[int] of var int: starts, array[int] of var int: lengths, bool: zero_is_free);
predicate becc_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: widths,
                     array[int] of var int: heights, bool: zero_is_free);
% The nodes that are not their own successors form one circuit, of at least two nodes and at least that many.
predicate becc_circuit(array[int] of var int: successors, int: first, int: least);
predicate becc_bin_loads(array[int] of var int: bins, array[int] of int: sizes, array[int] of var int: loads, int: first);
predicate becc_bin_capacities(array[int] of var int: bins, array[int] of int: sizes, array[int] of int: capacities,
                              int: first);
predicate becc_lex_less(array[int] of var int: x, array[int] of var int: y);
predicate becc_lex_lesseq(array[int] of var int: x, array[int] of var int: y);
% Each of the values, which differ, first occurs in x after the one before it.
predicate becc_precedence(array[int] of var int: x, array[int] of int: values);
