include "becc_native.mzn";

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  forall(each in duration)(each >= 0) /\ becc_disjunctive(start, duration, true);
