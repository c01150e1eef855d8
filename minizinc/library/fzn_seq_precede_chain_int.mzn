include "becc_native.mzn";

predicate fzn_seq_precede_chain_int(array[int] of var int: xs) =
  if length(xs) = 0 then true
  else forall(each in xs)(each <= length(xs)) /\ becc_precedence(xs, [value | value in 1..min(length(xs), ub_array(xs))])
  endif;
