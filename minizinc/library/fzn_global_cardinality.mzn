include "becc_native.mzn";

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: values, array[int] of var int: counts) =
  becc_cardinality(x, values, counts, false) /\
  (card(array2set(values)) = length(values) \/ sum(counts) <= length(x));
