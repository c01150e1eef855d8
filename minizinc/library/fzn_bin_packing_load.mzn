include "becc_native.mzn";

predicate fzn_bin_packing_load(array[int] of var int: loads, array[int] of var int: bins, array[int] of int: sizes) =
  becc_bin_loads(bins, sizes, loads, becc_first(index_set(loads)));
