include "becc_native.mzn";

predicate fzn_cumulative(array[int] of var int: start, array[int] of var int: duration,
    array[int] of var int: resource, var int: capacity) =
  becc_cumulative(start, duration, resource, capacity);

% The standard file has a name for each of its two decompositions.
predicate fzn_cumulative_time(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b) =
  becc_cumulative(s, d, r, b);
predicate fzn_cumulative_task(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b) =
  becc_cumulative(s, d, r, b);
