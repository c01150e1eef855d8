include "becc_native.mzn";

predicate fzn_alldifferent_except(array[int] of var int: x, set of int: excepted) =
  becc_all_different(x, excepted);
