"""CPMpy's expressions as this package's."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Expression as Theirs
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from ._expressions import BOOLEAN, INTEGER, Expression, as_term, constant, logic
from ._functions import all_of, any_of, element, maximum, minimum, n_values, where
from ._globals import Interval, all_different, cardinality, circuit, cumulative, inverse, lex_increasing, no_overlap
from ._globals import regular, value_precedence
from ._printing import COMPARISONS


def _call(op: str, sort: str = INTEGER) -> Callable[..., Expression]:
    return lambda *operands: Expression(op, operands, sort)


def _total(terms: Iterable[Expression]) -> Expression:
    return Expression("add", tuple(terms), INTEGER)


def _values(constants: Sequence[Expression]) -> list[Any]:
    return [each._operands[0] for each in constants]


def _scheduled(starts: Any, lengths: Any, ends: Any, present: Any) -> tuple[list[Interval], list[Expression]]:
    """The tasks, and what their ends say. To CPMpy a negative length is no error, but cannot be present."""
    present = present or [constant(True)] * len(starts)
    is_negative = [length._op == "constant" and length._operands[0] < 0 for length in lengths]
    tasks = list(map(Interval, starts, [0 if bad else length for length, bad in zip(lengths, is_negative)], present))
    sides = [task.present.implies(task.end == end) for task, end in zip(tasks, ends)]
    return tasks, sides + [~own for own, bad in zip(present, is_negative) if bad]


def _no_overlap(starts: Any, lengths: Any, ends: Any = (), *, present: Any = None) -> Expression:
    tasks, sides = _scheduled(starts, lengths, ends, present)
    return all_of(no_overlap(tasks), sides)


def _cumulative(starts: Any, lengths: Any, *rest: Any, present: Any = None) -> Expression:
    demands, capacity = rest[-2:]
    tasks, sides = _scheduled(starts, lengths, rest[0] if len(rest) > 2 else (), present)
    sides += [task.present.implies(demand >= 0) for task, demand in zip(tasks, demands)]
    return all_of(cumulative(tasks, demands, capacity), sides)


def _chain(op: str) -> Callable[..., Expression]:
    return lambda *items: all_of(Expression(op, pair, BOOLEAN) for pair in pairwise(items))


# By CPMpy's name. Each takes the translated arguments.
NESTABLE: dict[str, Callable[..., Any]] = {
    **{sign: _call(op, BOOLEAN) for op, sign in COMPARISONS.items()},
    **{name: _call(name) for name in ("sub", "mul", "div", "mod", "pow", "abs")},
    "-": _call("neg"),
    "sum": _call("add"),
    "wsum": lambda weights, terms: _total(weight * term for weight, term in zip(weights, terms)),
    "and": all_of,
    "or": any_of,
    "not": lambda part: logic("not", part),
    "->": lambda premise, consequence: logic("imp", premise, consequence),
    "xor": lambda *parts: logic("xor", *parts),
    "ite": where,
    "min": minimum,
    "max": maximum,
    "element": element,
    "nd_element": element,
    "count": lambda items, value: _total(item == value for item in items),
    "among": lambda items, values: _total(item.isin(_values(values)) for item in items),
    "nvalue": n_values,
    "indomain": lambda item, values: item.isin(_values(values)),
    "alldifferent": all_different,
    "allequal": _chain("eq"),
    "increasing": _chain("le"),
    "decreasing": _chain("ge"),
    "strictly_increasing": _chain("lt"),
    "strictly_decreasing": _chain("gt"),
    "no_overlap": _no_overlap,
    "no_overlap_optional": lambda *lists: _no_overlap(*lists[:-1], present=lists[-1]),
    "cumulative": _cumulative,
    "cumulative_optional": lambda *lists: _cumulative(*lists[:-1], present=lists[-1]),
}
# Within an expression, CPMpy's decompositions of these are smaller than their definitions.
WHOLE: dict[str, Callable[..., Any]] = {
    "alldifferent_except_n": lambda items, values: all_different(items, excepted=_values(values)),
    "circuit": lambda *successors: circuit(successors),
    "inverse": inverse,
    "precedence": lambda items, values: value_precedence(items, _values(values)),
    "lex_less": lambda *rows: lex_increasing(rows, strict=True),
    "lex_lesseq": lambda *rows: lex_increasing(rows),
    "lex_chain_less": lambda *rows: lex_increasing(rows, strict=True),
    "lex_chain_lesseq": lambda *rows: lex_increasing(rows),
}
# These have more to them than their arguments, or arguments that are no terms.
SPECIAL = ("gcc", "regular", "mdd")


class Translator:
    def __init__(self, variable_of: Callable[[Any], Expression]) -> None:
        self._variable_of = variable_of

    def __call__(self, thing: Any) -> Any:
        """An expression, or nested lists of them."""
        if isinstance(thing, NegBoolView):
            return ~self._variable_of(thing._bv)
        if isinstance(thing, _NumVarImpl):
            return self._variable_of(thing)
        if isinstance(thing, BoolVal):
            return constant(bool(thing.args[0]))
        if hasattr(thing, "__iter__"):
            return [self(item) for item in thing]
        if not isinstance(thing, Theirs):
            if isinstance(thing, float) and not thing.is_integer():
                raise NotSupportedError(f"becc has only integers, not {thing}")
            return constant(as_term(thing))
        if thing.name in SPECIAL:
            return getattr(self, f"_{thing.name}")(thing)
        translate = NESTABLE.get(thing.name) or WHOLE.get(thing.name)
        if translate is None:
            raise NotSupportedError(f"becc has no constraint {thing.name!r}")
        return translate(*map(self, thing.args))

    def _gcc(self, constraint: Any) -> Expression:
        items, values, counts = map(self, constraint.args)
        first: dict[int, Expression] = {}
        repeats = [first.setdefault(value, count) == count for value, count in zip(_values(values), counts)]
        closure = [item.isin(first.keys()) for item in items] if constraint.closed else []
        return all_of(cardinality(items, first), closure, repeats if len(first) < len(counts) else [])

    def _regular(self, constraint: Any) -> Expression:
        items, transitions, start, finals = constraint.args
        states = {start, *(state for arc in transitions for state in arc[::2])}
        return regular(self(items), transitions, start, states.intersection(finals))

    def _mdd(self, constraint: Any) -> Expression:
        arcs = [(node, value, to) for node, own in constraint.mapping.items() for value, to in own.items()]
        return regular(self(constraint.args[0]), arcs, constraint.root_node, {to for _, _, to in arcs})
