include "becc_native.mzn";

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if length(bin) = 0 then true
  else becc_bin_capacities(bin, weight, [capacity | each in lb_array(bin)..ub_array(bin)], lb_array(bin)) endif;
