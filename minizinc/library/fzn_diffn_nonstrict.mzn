include "becc_native.mzn";

predicate fzn_diffn_nonstrict(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
    array[int] of var int: dy) =
  becc_diffn(x, y, dx, dy, true);
