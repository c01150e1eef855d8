"""The global constraints. At the top of a model each goes to the solver whole, and within an expression as defined."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

from ._arguments import constants, flattened, integer
from ._errors import UsageError
from ._expressions import BOOLEAN, Expression, Term, as_number, as_term, as_value_of, constant, of_one_sort, sort_of
from ._functions import all_of, any_of, element, is_defined, minimum, where

Terms = Sequence[Expression]


class Global(Expression):
    """Its operands are lists of terms."""

    __slots__ = ("_defined",)

    def __init__(self, name: str, *lists: Iterable[Term]) -> None:
        super().__init__(name, tuple(map(tuple, lists)), BOOLEAN)
        self._defined: Expression | None = None

    def _definition(self) -> Expression:
        if self._defined is None:
            partial = [term for term in operands_of(self) if type(term) is Expression]
            lists = [list(map(constant, terms)) for terms in self._operands]
            self._defined = all_of(_DEFINITIONS[self._op](*lists), map(is_defined, partial))
        return self._defined


def operands_of(node: Expression) -> Sequence[Any]:
    """In one list, also for a global constraint."""
    return [term for terms in node._operands for term in terms] if isinstance(node, Global) else node._operands


@dataclass(frozen=True, eq=False)
class Interval:
    """A task from `start` up to `end`, which is not included. An optional one counts only where it is `present`."""

    start: Expression
    length: Expression
    present: Expression

    def __init__(self, start: Any, length: Any, present: Any = True) -> None:
        length = as_number(length)
        if isinstance(length, int) and length < 0:
            raise UsageError(f"an interval cannot have the length {length}")
        if sort_of(as_term(present)) != BOOLEAN:
            raise TypeError(f"an interval has a start, a length and a Boolean for its presence, not {present!r}")
        parts = dict(start=as_number(start), length=length, present=present)
        vars(self).update({name: constant(part) for name, part in parts.items()})

    @property
    def end(self) -> Expression:
        """`start + length`."""
        return self.start + self.length


def _numbers(things: Any, length: int | None = None, what: str = "") -> list[Term]:
    """With a `length`, one number also stands for that many."""
    terms = list(map(as_number, flattened(things)))
    if length is not None and not hasattr(things, "__iter__"):
        return terms * length
    if length is not None and len(terms) != length:
        raise UsageError(f"there are {len(terms)} {what}, not {length}")
    return terms


def _items_and_values(items: Any, values: Iterable[Any]) -> tuple[list[Term], list[Term]]:
    terms, sort = of_one_sort(flattened(items))
    given = [as_value_of(sort, value) for value in values] if terms else of_one_sort(values)[0]
    if any(isinstance(value, Expression) for value in given):
        raise TypeError("these values must be constants")
    return terms, given


def _tasks(intervals: Any) -> list[Interval]:
    tasks = flattened(intervals)
    for task in tasks:
        if not isinstance(task, Interval):
            raise TypeError(f"{task!r} is no becc.Interval")
    return tasks


def _with_lengths_checked(whole: Global, tasks: Iterable[Interval]) -> Expression:
    checks = [task.present.implies(task.length >= 0) for task in tasks if task.length._op != "constant"]
    return all_of(whole, checks) if checks else whole


def all_different(*items: Any, excepted: Any = ()) -> Expression:
    """No two items have the same value, other than an `excepted` one."""
    return Global("all_different", *_items_and_values(items, constants(excepted)))


def cardinality(items: Any, counts: Mapping[Any, Any]) -> Expression:
    """Each key of `counts` is the value of that many items: a number, an expression, or a number in a `range`."""
    pairs = list(counts.items())
    if any(isinstance(count, range) and count.step != 1 for _, count in pairs):
        raise UsageError("a range of counts must have the step 1")
    least = [count.start if isinstance(count, range) else as_number(count) for _, count in pairs]
    most = [count.stop - 1 if isinstance(count, range) else low for (_, count), low in zip(pairs, least)]
    return Global("cardinality", *_items_and_values(items, [value for value, _ in pairs]), least, most)


def value_precedence(items: Any, values: Iterable[Any]) -> Expression:
    """Each of the values is among the items only after the value before it."""
    terms, order = _items_and_values(items, constants(values))
    if len(set(order)) < len(order):
        raise UsageError("the values of a precedence must differ")
    return Global("value_precedence", terms, order)


def lex_increasing(rows: Iterable[Any], *, strict: bool = False) -> Expression:
    """Each row is lexicographically at most the next, or with `strict` less."""
    lists = [_numbers(row) for row in rows]
    if len(set(map(len, lists))) > 1:
        raise UsageError("the rows differ in length")
    return Global("lex_strictly_increasing" if strict else "lex_increasing", *lists)


def inverse(forward: Any, backward: Any) -> Expression:
    """`forward[i] == j` exactly where `backward[j] == i`, and each item is a position in the other list."""
    first = _numbers(forward)
    return Global("inverse", first, _numbers([backward], len(first), "items in the second list"))


def circuit(successors: Any, *, optional: bool = False) -> Expression:
    """The arcs from each node `i` to `successors[i]` make one tour through all the nodes.

    With `optional`, a node that is its own successor stays out of the tour, which has at least two nodes.
    """
    successors = list(successors)
    if any(hasattr(each, "__iter__") for each in successors):
        raise TypeError("a circuit takes the successor of each node, not arcs")
    terms = _numbers(successors)
    if len(terms) < 2:
        return constant(False) if optional else all_of(constant(term) == 0 for term in terms)
    return Global("circuit", terms, [2 if optional else len(terms)])


def regular(items: Any, transitions: Iterable[Sequence[Any]], start: Hashable, finals: Iterable[Any]) -> Expression:
    """The items spell a word that leads from `start` to one of the `finals`, by transitions `(state, value, next)`.

    States are any names, and the automaton may be non-deterministic.
    """
    arcs = [tuple(arc) for arc in transitions]
    if any(len(arc) != 3 for arc in arcs):
        raise UsageError("a transition is a state, a value and the next state")
    states = {state: number for number, state in enumerate({start: 0, **{a[end]: 0 for a in arcs for end in (0, 2)}})}
    accepting = [finals] if isinstance(finals, str) else list(finals)
    for state in accepting:
        if state not in states:
            raise UsageError(f"the final state {state!r} is in no transition")
    terms, labels = _items_and_values(items, [arc[1] for arc in arcs])
    sources, targets = ([states[arc[end]] for arc in arcs] for end in (0, 2))
    return Global("regular", terms, sources, labels, targets, [states[each] for each in accepting])


def bin_packing(bins: Any, sizes: Any, capacities: Any) -> Expression:
    """Item `i` goes into the bin numbered `bins[i]`, and the sizes in each bin add up to at most its capacity."""
    if not hasattr(capacities, "__iter__"):
        raise TypeError("the capacities are a list, with one for each bin")
    chosen = _numbers(bins)
    weights = [integer(size, "a size") for size in _numbers(sizes, len(chosen), "sizes")]
    return Global("bin_packing", chosen, weights, _numbers(capacities))


def no_overlap(intervals: Any, heights: Any = None) -> Expression:
    """No two intervals share a time. With a second list of intervals, no two of the rectangles share a point."""
    axes = [_tasks(intervals)] if heights is None else [_tasks(intervals), _tasks(heights)]
    if len(axes[0]) != len(axes[-1]):
        raise UsageError("the two lists of intervals differ in length")
    present = [box[0].present if box[-1].present is box[0].present else box[0].present & box[-1].present
               for box in zip(*axes)]
    lists = [[getattr(task, part) for task in axis] for axis in axes for part in ("start", "length")]
    return _with_lengths_checked(Global("no_overlap", present, *lists), flattened(axes))


def cumulative(intervals: Any, demands: Any, capacity: Any) -> Expression:
    """At each time, the demands of the running intervals add up to at most the capacity."""
    tasks = _tasks(intervals)
    heights = [task.present * demand for task, demand in zip(tasks, _numbers(demands, len(tasks), "demands"))]
    whole = Global("cumulative", (t.start for t in tasks), (t.length for t in tasks), heights, [as_number(capacity)])
    return _with_lengths_checked(whole, tasks)


def _total(terms: Iterable[Expression]) -> Expression:
    return sum(terms, constant(0))


def _equal(left: Expression, right: Expression) -> Expression:
    """Unlike `==`, it takes a symbol that the other side never is."""
    return Expression("eq", (left, right), BOOLEAN)


def _all_different(items: Terms, excepted: Terms) -> Any:
    return [~_equal(a, b) | any_of(_equal(a, value) for value in excepted) for a, b in combinations(items, 2)]


def _cardinality(items: Terms, values: Terms, least: Terms, most: Terms) -> Any:
    counts = [_total(_equal(item, value) for item in items) for value in values]
    return [(count >= low) & (count <= high) for count, low, high in zip(counts, least, most)]


def _value_precedence(items: Terms, values: Terms) -> Any:
    for earlier, later in pairwise(values):
        seen = constant(False)
        for item in items:
            yield _equal(item, later).implies(seen)
            seen |= _equal(item, earlier)


def _lex(rows: Sequence[Terms], if_equal: bool) -> Any:
    for first, second in pairwise(rows):
        holds = constant(if_equal)
        for a, b in zip(reversed(first), reversed(second)):
            holds = (a < b) | ((a == b) & holds)
        yield holds


def _circuit(successors: Terms, least: Terms) -> Any:
    """In a permutation, the cycle through the first member must be long enough for all the members."""
    members = _total(successor != node for node, successor in enumerate(successors))
    first = minimum(where(successor != node, node, len(successors) - 1) for node, successor in enumerate(successors))
    yield members >= least[0], _all_different(successors, []), [s.isin(range(len(successors))) for s in successors]
    reached = first
    for steps in range(1, len(successors)):
        reached = element(successors, reached)
        yield (members > steps).implies(reached != first)


def _regular(items: Terms, sources: Terms, labels: Terms, targets: Terms, finals: Terms) -> Any:
    reached = {0: constant(True)}
    for item in items:
        ways: dict[int, list[Expression]] = {}
        for source, label, target in zip(sources, labels, targets):
            if source._operands[0] in reached:
                ways.setdefault(target._operands[0], []).append(reached[source._operands[0]] & _equal(item, label))
        reached = {state: any_of(options) for state, options in ways.items()}
    return any_of(reached.get(final._operands[0], False) for final in finals)


def _bin_packing(bins: Terms, sizes: Terms, capacities: Terms) -> Any:
    yield [chosen.isin(range(len(capacities))) for chosen in bins]
    for number, capacity in enumerate(capacities):
        yield _total((chosen == number) * size for chosen, size in zip(bins, sizes)) <= capacity


def _no_overlap(present: Terms, *lists: Terms) -> Any:
    axes = list(zip(lists[::2], lists[1::2]))
    for pair in combinations(range(len(present)), 2):
        yield any_of(
            (~present[a], lengths[a] == 0, starts[a] + lengths[a] <= starts[b])
            for starts, lengths in axes
            for a, b in (pair, pair[::-1])
        )


def _cumulative(starts: Terms, lengths: Terms, heights: Terms, capacity: Terms) -> Any:
    """The load rises only where a task starts, or where one with a negative demand ends."""
    ends = [start + length for start, length in zip(starts, lengths)]
    yield capacity[0] >= 0
    for time in (*starts, *ends):
        load = _total(((start <= time) & (time < end)) * height for start, end, height in zip(starts, ends, heights))
        yield load <= capacity[0]


_DEFINITIONS: dict[str, Callable[..., Any]] = {
    "all_different": _all_different,
    "cardinality": _cardinality,
    "value_precedence": _value_precedence,
    "lex_increasing": lambda *rows: _lex(rows, True),
    "lex_strictly_increasing": lambda *rows: _lex(rows, False),
    "inverse": lambda forward, backward: [element(backward, item) == place for place, item in enumerate(forward)],
    "circuit": _circuit,
    "regular": _regular,
    "bin_packing": _bin_packing,
    "no_overlap": _no_overlap,
    "cumulative": _cumulative,
}
