include "becc_native.mzn";

predicate fzn_seq_precede_chain_int(array[int] of var int: x) =
  if length(x) = 0 then true
  else forall(each in x)(each <= length(x)) /\ becc_precedence(x, [value | value in 1..min(length(x), ub_array(x))])
  endif;
