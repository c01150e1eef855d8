include "becc_automata.mzn";

predicate fzn_cost_mdd(array[int] of var int: xs, int: N, array[int] of int: level, int: E, array[int] of int: from,
    array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total_cost) =
  % The terminal, node 0, becomes the last state.
  becc_cost_automaton(xs, N + 1, from, label, [if head = 0 then N + 1 else head endif | head in to], cost, 1, {N + 1},
    total_cost);
