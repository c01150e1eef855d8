include "becc_native.mzn";

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: rows) =
  if length(x) = 0 then true
  else becc_table([bool2int(each) | each in x], [bool2int(cell) | cell in array1d(rows)]) endif;
