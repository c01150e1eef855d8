include "becc_native.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  becc_inverse(f, becc_first(index_set(f)), invf, becc_first(index_set(invf)));
