% MiniZinc's automata as lists of edges.
include "becc_native.mzn";

% A complete table of transitions, per state and letter, in which 0 is none.
predicate becc_regular(array[int] of var int: x, int: states, set of int: alphabet, array[int] of int: next, int: start,
                       set of int: final) =
  let {
    int: width = card(alphabet);
    array[int] of int: letters = [letter | letter in alphabet];
    array[int] of int: edges = [cell | cell in index_set(next) where next[cell] != 0];
  } in becc_automaton(x, states, [(cell - 1) div width + 1 | cell in edges],
                      [{letters[(cell - 1) mod width + 1]} | cell in edges], [next[cell] | cell in edges], start, final);

predicate becc_regular_nfa(array[int] of var int: x, int: states, set of int: alphabet,
                           array[int, int] of set of int: next, int: start, set of int: final) =
  becc_automaton(x, states,
    [state | state in 1..states, letter in alphabet, head in next[state, letter] diff {0}],
    [{letter} | state in 1..states, letter in alphabet, head in next[state, letter] diff {0}],
    [head | state in 1..states, letter in alphabet, head in next[state, letter] diff {0}], start, final);

% accepts <-> becc_regular(...), for an alphabet that is a range. The word gets a last letter that states the verdict.
% A missing transition, or a value outside the alphabet, leads to a state that only waits for "no".
predicate becc_regular_decides(array[int] of var int: x, int: states, set of int: alphabet, array[int] of int: next,
                               int: start, set of int: final, var bool: accepts) =
  let {
    int: foreign = max(alphabet) + 1;
    int: no = foreign + 1;
    int: yes = foreign + 2;
    int: rejected = states + 1;
    int: finished = states + 2;
    array[int] of var int: word = [if each in alphabet then each else foreign endif | each in x];
    array[int] of int: extended = [
      if state = finished then 0
      elseif letter >= no then if (state in final) = (letter = yes) then finished else 0 endif
      elseif state = rejected \/ letter = foreign then rejected
      else
        let { int: head = next[(state - 1) * card(alphabet) + letter - min(alphabet) + 1] }
        in if head = 0 then rejected else head endif
      endif
      | state in 1..finished, letter in min(alphabet)..yes];
  } in becc_regular(word ++ [no + bool2int(accepts)], finished, min(alphabet)..yes, extended, start, {finished});

% An automaton with a cost on each edge. It reads a further letter after each of x: the cost of the edge just taken.
predicate becc_cost_automaton(array[int] of var int: x, int: states, array[int] of int: tails,
                              array[int] of set of int: letters, array[int] of int: heads, array[int] of int: costs,
                              int: start, set of int: final, var int: total) =
  let {
    array[int] of int: halfway = [states + edge | edge in 1..length(tails)];
    array[index_set(x)] of var {cost | cost in costs}: paid;
  } in becc_automaton([if half = 1 then x[i] else paid[i] endif | i in index_set(x), half in 1..2],
                      states + length(tails), tails ++ halfway, letters ++ [{cost} | cost in costs], halfway ++ heads,
                      start, final)
       /\ total = sum(paid);
