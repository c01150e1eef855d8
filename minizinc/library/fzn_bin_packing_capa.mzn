include "becc_native.mzn";

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  becc_bin_capacities(bin, weight, capacity, becc_first(index_set(capacity)));
