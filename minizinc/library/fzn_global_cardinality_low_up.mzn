include "becc_native.mzn";

predicate fzn_global_cardinality_low_up(array[int] of var int: x, array[int] of int: values,
    array[int] of int: least, array[int] of int: most) =
  becc_cardinality_within(x, values, least, most, false);
