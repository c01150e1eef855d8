include "becc_native.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  becc_bin_loads(bin, weight, load, becc_first(index_set(load)));
