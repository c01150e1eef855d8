include "becc_native.mzn";

predicate fzn_regular_set(array[int] of var int: x, int: states, set of int: alphabet, array[int, int] of int: next,
    int: start, set of int: final) =
  becc_regular(x, states, alphabet, array1d(next), start, final);
