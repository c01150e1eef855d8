include "becc_native.mzn";

predicate fzn_regular_nfa(array[int] of var int: x, int: states, int: letters, array[int, int] of set of int: next,
    int: start, set of int: final) =
  becc_automaton(x, states,
    [q | q in 1..states, letter in 1..letters, head in next[q, letter] diff {0}],
    [{letter} | q in 1..states, letter in 1..letters, head in next[q, letter] diff {0}],
    [head | q in 1..states, letter in 1..letters, head in next[q, letter] diff {0}], start, final);
