include "becc_native.mzn";

predicate fzn_subcircuit(array[int] of var int: xs) =
  % The circuit may be empty here. Two more nodes then form one of their own.
  let { int: spare = becc_first(index_set(xs)) + length(xs); var 0..1: is_empty; } in
    forall(each in xs)(each in index_set(xs)) /\
    becc_circuit(array1d(xs) ++ [spare + is_empty, spare + 1 - is_empty], becc_first(index_set(xs)), 2);
