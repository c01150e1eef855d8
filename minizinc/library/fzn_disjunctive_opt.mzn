include "becc_native.mzn";

% Search branches on the precedences, and the resource adds edge finding. Many tasks would have too many pairs.
predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  becc_cumulative([deopt(each) | each in start], duration, [bool2int(occurs(each)) | each in start], 1) /\
  forall(i, j in index_set(duration) where i < j /\ length(duration) <= 300)(
    absent(start[i]) \/ absent(start[j]) \/ duration[i] = 0 \/ duration[j] = 0 \/
    deopt(start[i]) + duration[i] <= deopt(start[j]) \/ deopt(start[j]) + duration[j] <= deopt(start[i]));
