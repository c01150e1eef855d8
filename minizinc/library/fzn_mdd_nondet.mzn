include "becc_native.mzn";

predicate fzn_mdd_nondet(array[int] of var int: xs, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  % The terminal, node 0, becomes the last state.
  becc_automaton(xs, N + 1, from, label, [if head = 0 then N + 1 else head endif | head in to], 1, {N + 1});
