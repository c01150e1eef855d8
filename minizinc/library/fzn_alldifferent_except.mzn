include "becc_native.mzn";

predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) =
  becc_all_different(xs, except);
