include "becc_native.mzn";

predicate fzn_global_cardinality_closed(array[int] of var int: xs, array[int] of int: cover,
    array[int] of var int: count) =
  becc_cardinality(xs, cover, count, true) /\
  (card(array2set(cover)) = length(cover) \/ sum(count) <= length(xs));
