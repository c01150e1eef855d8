include "becc_native.mzn";

predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
  becc_lex_lesseq([bool2int(each) | each in x], [bool2int(each) | each in y]);
