include "becc_native.mzn";

predicate fzn_count_geq(array[int] of var int: x, var int: value, var int: limit) =
  becc_count_le(x, value, limit);
