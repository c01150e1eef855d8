include "becc_native.mzn";

predicate fzn_disjunctive_strict(array[int] of var int: starts, array[int] of var int: lengths) =
  forall(each in lengths)(each >= 0) /\ becc_disjunctive(starts, lengths, false);
