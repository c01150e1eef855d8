include "becc_native.mzn";

predicate fzn_count_leq(array[int] of var int: xs, var int: value, var int: n) =
  becc_count_ge(xs, value, n);
