include "becc_native.mzn";

predicate fzn_count_eq(array[int] of var int: xs, var int: value, var int: n) =
  becc_count_eq(xs, value, n);
