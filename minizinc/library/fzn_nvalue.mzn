include "becc_native.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: xs) =
  becc_nvalue(n, xs);
