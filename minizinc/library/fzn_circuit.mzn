include "becc_native.mzn";

predicate fzn_circuit(array[int] of var int: xs) =
  forall(node in index_set(xs))(xs[node] != node) /\ becc_circuit(xs, becc_first(index_set(xs)), length(xs));
