% One van visits each customer once, within their opening hours, and drives as little as it can.
include "circuit.mzn";

int: customers;
set of int: Stop = 0..customers;  % 0 is the depot
array[Stop, Stop] of int: minutes;
array[Stop] of int: opens;
array[Stop] of int: closes;

array[Stop] of var Stop: next;
array[Stop] of var 0..max(closes): served;

constraint circuit(next);
constraint forall(stop in Stop)(served[stop] in opens[stop]..closes[stop]);
constraint forall(stop in Stop)(next[stop] != 0 -> served[next[stop]] >= served[stop] + minutes[stop, next[stop]]);

var int: driving = sum(stop in Stop)(minutes[stop, next[stop]]);
solve :: int_search(next, first_fail, indomain_min) minimize driving;

output ["driving = \(driving)\nnext = \(next)\n"];
