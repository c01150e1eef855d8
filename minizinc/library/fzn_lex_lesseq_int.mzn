include "becc_native.mzn";

predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) =
  becc_lex_lesseq(xs, ys);
