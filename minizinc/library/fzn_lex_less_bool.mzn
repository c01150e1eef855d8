include "becc_native.mzn";

predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  becc_lex_less([bool2int(each) | each in xs], [bool2int(each) | each in ys]);
