include "becc_native.mzn";

predicate fzn_regular(array[int] of var int: x, int: states, int: letters, array[int, int] of int: next,
    int: start, set of int: final) =
  becc_regular(x, states, 1..letters, array1d(next), start, final);
