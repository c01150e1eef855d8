include "becc_native.mzn";

predicate fzn_count_neq(array[int] of var int: xs, var int: value, var int: n) =
  becc_count_ne(xs, value, n);
