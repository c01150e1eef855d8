include "becc_native.mzn";

predicate fzn_count_gt(array[int] of var int: x, var int: value, var int: limit) =
  becc_count_lt(x, value, limit);
