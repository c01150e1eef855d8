include "becc_native.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  becc_inverse(f, becc_first(index_set(f)), g, becc_first(index_set(g)));
