include "becc_native.mzn";

predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) =
  becc_lex_less(xs, ys);
