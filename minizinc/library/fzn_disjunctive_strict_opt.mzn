include "fzn_disjunctive_opt.mzn";
include "fzn_disjunctive_strict_opt_decomp.mzn";

% Only a task of length 0 makes the strict form differ.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  if forall(each in duration)(lb(each) > 0) then fzn_disjunctive_opt(start, duration)
  else fzn_disjunctive_strict_opt_decomp(start, duration) endif;
