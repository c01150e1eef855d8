include "becc_native.mzn";

predicate fzn_mdd(array[int] of var int: x, int: nodes, array[int] of int: levels, int: edges, array[int] of int: tails,
    array[int] of set of int: labels, array[int] of int: heads) =
  % The terminal, node 0, becomes the last state.
  becc_automaton(x, nodes + 1, tails, labels, [if head = 0 then nodes + 1 else head endif | head in heads], 1, {nodes + 1});
