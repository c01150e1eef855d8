"""Expressions as the Python that would make them."""

from collections.abc import Sequence
from typing import Any

from ._expressions import Expression
from ._globals import Global, operands_of
from ._traversal import post_order

COMPARISONS = dict(lt="<", le="<=", gt=">", ge=">=", eq="==", ne="!=")
# Each sign with its level, as tight as Python binds it.
_INFIX = {
    **{op: (sign, 1) for op, sign in COMPARISONS.items()},
    "or": ("|", 2), "xor": ("^", 3), "and": ("&", 4), "add": ("+", 5), "sub": ("-", 5),
    "mul": ("*", 6), "floordiv": ("//", 6), "floormod": ("%", 6), "pow": ("**", 8),
}
_PREFIX = {"neg": "-", "not": "~"}
_PREFIX_LEVEL = 7
_ATOM_LEVEL = 9
_OF_A_LIST = {"min": "minimum", "max": "maximum", "and": "all_of", "or": "any_of", "ne": "all_different",
              "add": "sum", "n_values": "n_values"}


def _is_infix(node: Any) -> bool:
    return isinstance(node, Expression) and node._op in _INFIX and len(node._operands) == 2


def _chain(node: Expression) -> list[tuple[str, Any]]:
    """The operands of `a + b - c` with the signs before them. As nested texts, a long sum would take quadratic time."""
    level = _INFIX[node._op][1]
    links = []
    while True:
        left, right = node._operands
        links.append((_INFIX[node._op][0], right))
        if not (1 < level < _PREFIX_LEVEL and _is_infix(left) and _INFIX[left._op][1] == level):
            return [("", left), *reversed(links)]
        node = left


def _children(node: Expression) -> Sequence[Any]:
    return [operand for _, operand in _chain(node)] if _is_infix(node) else operands_of(node)


class _Printer:
    def __init__(self) -> None:
        self.texts: dict[int, tuple[str, int]] = {}

    def text(self, term: Any, level: int = 0) -> str:
        """In parentheses unless it binds tighter than that level."""
        if isinstance(term, Expression):
            text, own = self.texts[id(term)]
        else:
            text, own = repr(term), _PREFIX_LEVEL if isinstance(term, int) and term < 0 else _ATOM_LEVEL
        return text if own > level else f"({text})"

    def listed(self, terms: Sequence[Any]) -> str:
        return ", ".join(map(self.text, terms))

    def node(self, node: Expression) -> tuple[str, int]:
        op, operands = node._op, node._operands
        if _is_infix(node):
            level = _INFIX[op][1]
            return "".join(f" {sign} " * bool(sign) + self.text(each, level) for sign, each in _chain(node)), level
        if op in _PREFIX:
            return _PREFIX[op] + self.text(operands[0], _PREFIX_LEVEL), _PREFIX_LEVEL
        return self.call(node), _ATOM_LEVEL

    def call(self, node: Expression) -> str:
        op, operands = node._op, node._operands
        if isinstance(node, Global):
            return f"{op}({', '.join(f'[{self.listed(items)}]' for items in operands)})"
        if op == "variable":
            return str(operands[0])
        if op == "constant":
            return self.text(operands[0], _PREFIX_LEVEL)
        if op in ("imp", "in"):
            subject, rest = self.text(operands[0], _ATOM_LEVEL - 1), self.listed(operands[1:])
            return f"{subject}.implies({rest})" if op == "imp" else f"{subject}.isin([{rest}])"
        if op == "index":
            places = {label: place for place, label in enumerate(operands[1:])}
            return f"element({places}, {self.listed(operands[:1])})"
        if op == "element":
            rank = operands[0]
            items, width = operands[1 + 2 * rank:], max(operands[rank], 1)
            rows = ", ".join(f"[{self.listed(items[first:first + width])}]" for first in range(0, len(items), width))
            return f"element({rows if rank == 1 and rows else f'[{rows}]'}, {self.listed(operands[1 + rank:][:rank])})"
        if op in _OF_A_LIST:
            return f"{_OF_A_LIST[op]}([{self.listed(operands)}])"
        return f"{'where' if op == 'if' else op}({self.listed(operands)})"


def text_of(root: Expression) -> str:
    printer = _Printer()
    for node in post_order([root], _children):
        printer.texts[id(node)] = printer.node(node)
    return printer.text(root)
