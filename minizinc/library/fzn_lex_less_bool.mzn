include "becc_native.mzn";

predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  becc_lex_less([bool2int(each) | each in x], [bool2int(each) | each in y]);
