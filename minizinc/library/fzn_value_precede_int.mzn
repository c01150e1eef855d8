include "becc_native.mzn";

predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs) =
  if before = after then forall(each in xs)(each != after) else becc_precedence(xs, [before, after]) endif;
