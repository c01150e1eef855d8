include "becc_native.mzn";

predicate fzn_subcircuit(array[int] of var int: x) =
  % The circuit may be empty here. Two more nodes then form one of their own.
  let { int: spare = becc_first(index_set(x)) + length(x); var 0..1: is_empty; } in
    forall(each in x)(each in index_set(x)) /\
    becc_circuit(array1d(x) ++ [spare + is_empty, spare + 1 - is_empty], becc_first(index_set(x)), 2);
