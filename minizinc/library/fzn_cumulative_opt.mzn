include "becc_native.mzn";

% An absent task has the height 0.
predicate fzn_cumulative_opt(array[int] of var opt int: start, array[int] of var int: duration,
    array[int] of var int: resource, var int: capacity) =
  becc_cumulative([deopt(each) | each in start], duration,
    [bool2int(occurs(start[i])) * resource[i] | i in index_set(start)], capacity);
