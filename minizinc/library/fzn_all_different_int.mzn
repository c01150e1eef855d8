include "becc_native.mzn";

predicate fzn_all_different_int(array[int] of var int: x) =
  becc_all_different(x, {});
