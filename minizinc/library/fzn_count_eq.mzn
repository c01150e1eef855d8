include "becc_native.mzn";

predicate fzn_count_eq(array[int] of var int: x, var int: value, var int: limit) =
  becc_count_eq(x, value, limit);
