include "becc_native.mzn";

predicate fzn_count_neq(array[int] of var int: x, var int: value, var int: limit) =
  becc_count_ne(x, value, limit);
