include "becc_native.mzn";

predicate fzn_alldifferent_except_0(array[int] of var int: x) =
  becc_all_different(x, {0});
