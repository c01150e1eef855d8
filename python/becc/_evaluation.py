"""The value of an expression in a solution. None is undefined, as after a division by 0."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ._errors import UsageError
from ._expressions import BOOLEAN, Expression
from ._globals import Global
from ._traversal import post_order


def _truncated(dividend: int, divisor: int) -> int:
    return abs(dividend) // abs(divisor) * (1 if (dividend < 0) == (divisor < 0) else -1)


def _element(rank: int, *rest: Any) -> Any:
    position = 0
    for extent, index in zip(rest[:rank], rest[rank:2 * rank]):
        if index is None or not 0 <= index < extent:
            return None
        position = position * extent + index
    return rest[2 * rank + position]


# These may pass over an operand that is undefined.
_LAZY: dict[str, Callable[..., Any]] = {"if": lambda test, yes, no: yes if test else no, "element": _element}
_STRICT: dict[str, Callable[..., Any]] = {
    **{name: getattr(operator, name) for name in ("sub", "neg", "abs", "lt", "le", "gt", "ge", "eq")},
    "constant": lambda value: value,
    "add": lambda *terms: sum(terms),
    "mul": lambda *factors: math.prod(factors),
    "floordiv": lambda a, b: a // b if b else None,
    "floormod": lambda a, b: a % b if b else None,
    "div": lambda a, b: _truncated(a, b) if b else None,
    "mod": lambda a, b: a - b * _truncated(a, b) if b else None,
    "pow": lambda a, b: a**b if b >= 0 else None,
    "min": lambda *items: min(items),
    "max": lambda *items: max(items),
    "index": lambda item, *labels: labels.index(item) if item in labels else None,
    "n_values": lambda *items: len(set(items)),
    "ne": lambda *items: len(set(items)) == len(items),
    "in": lambda item, *members: item in members,
    "not": operator.not_,
    "imp": lambda premise, consequence: not premise or consequence,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "xor": lambda *parts: sum(parts) % 2 == 1,
}


def _children(node: Expression) -> Sequence[Any]:
    return [node._definition()] if isinstance(node, Global) else node._operands


def evaluate(root: Expression, solution: Mapping[str, Any]) -> Any:
    values: dict[int, Any] = {}
    for node in [root] if root._op == "variable" else post_order([root], _children):
        operands = [values[id(each)] if isinstance(each, Expression) else each for each in _children(node)]
        if node._op == "variable":
            if operands[0] not in solution:
                raise UsageError(f"this solution has no variable {operands[0]!r}")
            value = solution[operands[0]]
        elif isinstance(node, Global):
            value = operands[0]
        elif node._op in _LAZY:
            value = _LAZY[node._op](*operands)
        else:
            value = None if None in operands else _STRICT[node._op](*operands)
        values[id(node)] = bool(value) if node._sort == BOOLEAN else int(value) if type(value) is bool else value
    return values[id(root)]
