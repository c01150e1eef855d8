include "becc_native.mzn";

predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  becc_lex_lesseq([bool2int(each) | each in xs], [bool2int(each) | each in ys]);
