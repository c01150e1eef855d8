include "becc_native.mzn";

predicate fzn_count_gt(array[int] of var int: xs, var int: value, var int: n) =
  becc_count_lt(xs, value, n);
