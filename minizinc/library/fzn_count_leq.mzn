include "becc_native.mzn";

predicate fzn_count_leq(array[int] of var int: x, var int: value, var int: limit) =
  becc_count_ge(x, value, limit);
