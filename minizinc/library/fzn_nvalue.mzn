include "becc_native.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: x) =
  becc_nvalue(n, x);
