include "becc_native.mzn";

predicate fzn_value_precede_int(int: earlier, int: later, array[int] of var int: x) =
  if earlier = later then forall(each in x)(each != later) else becc_precedence(x, [earlier, later]) endif;
