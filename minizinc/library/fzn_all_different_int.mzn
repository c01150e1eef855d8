include "becc_native.mzn";

predicate fzn_all_different_int(array[int] of var int: xs) =
  becc_all_different(xs, {});
