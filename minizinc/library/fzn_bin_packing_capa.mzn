include "becc_native.mzn";

predicate fzn_bin_packing_capa(array[int] of int: capacities, array[int] of var int: bins, array[int] of int: sizes) =
  becc_bin_capacities(bins, sizes, capacities, becc_first(index_set(capacities)));
