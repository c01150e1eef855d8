include "becc_native.mzn";

predicate fzn_bin_packing(int: capacity, array[int] of var int: bins, array[int] of int: sizes) =
  if length(bins) = 0 then true
  else becc_bin_capacities(bins, sizes, [capacity | bin in lb_array(bins)..ub_array(bins)], lb_array(bins)) endif;
