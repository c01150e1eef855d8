include "becc_automata.mzn";

predicate fzn_regular_set_reif(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d,
    int: q0, set of int: F, var bool: b) =
  becc_regular_decides(xs, Q, S, array1d(d), q0, F, b);

% The standard file has this deprecated name too.
predicate fzn_regular_reif(array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d,
    int: q0, set of int: F, var bool: b) =
  fzn_regular_set_reif(xs, Q, S, d, q0, F, b);
