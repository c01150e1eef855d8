include "becc_native.mzn";

predicate fzn_count_lt(array[int] of var int: x, var int: value, var int: limit) =
  becc_count_gt(x, value, limit);
