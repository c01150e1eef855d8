include "becc_native.mzn";

predicate fzn_circuit(array[int] of var int: x) =
  forall(node in index_set(x))(x[node] != node) /\ becc_circuit(x, becc_first(index_set(x)), length(x));
