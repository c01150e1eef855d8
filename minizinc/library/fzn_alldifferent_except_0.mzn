include "becc_native.mzn";

predicate fzn_alldifferent_except_0(array[int] of var int: vs) =
  becc_all_different(vs, {0});
