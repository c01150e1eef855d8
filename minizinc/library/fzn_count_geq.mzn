include "becc_native.mzn";

predicate fzn_count_geq(array[int] of var int: xs, var int: value, var int: n) =
  becc_count_le(xs, value, n);
