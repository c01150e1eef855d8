include "becc_native.mzn";

predicate fzn_cumulative(array[int] of var int: starts, array[int] of var int: lengths,
    array[int] of var int: heights, var int: capacity) =
  becc_cumulative(starts, lengths, heights, capacity);
