include "becc_automata.mzn";

predicate fzn_cost_regular(array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0,
    set of int: F, array[int, int] of int: cost, var int: total_cost) =
  becc_cost_automaton(xs, Q,
    [state | state in 1..Q, letter in 1..S where d[state, letter] != 0],
    [{letter} | state in 1..Q, letter in 1..S where d[state, letter] != 0],
    [d[state, letter] | state in 1..Q, letter in 1..S where d[state, letter] != 0],
    [cost[state, letter] | state in 1..Q, letter in 1..S where d[state, letter] != 0], q0, F, total_cost);
