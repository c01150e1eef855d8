include "becc_native.mzn";

predicate fzn_count_lt(array[int] of var int: xs, var int: value, var int: n) =
  becc_count_gt(xs, value, n);
