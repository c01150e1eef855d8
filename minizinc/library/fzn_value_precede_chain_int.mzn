include "becc_native.mzn";
include "fzn_value_precede_int.mzn";

predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  if card(array2set(order)) = length(order) then becc_precedence(xs, order)
  else forall(i in index_set(order) where i > min(index_set(order)))(fzn_value_precede_int(order[i - 1], order[i], xs))
  endif;
