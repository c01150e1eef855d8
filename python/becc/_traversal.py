"""The nodes of expressions in order. A loop can nest them far deeper than Python recurses."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ._expressions import Expression
from ._globals import Global, operands_of


def post_order(roots: Iterable[Any], children: Callable[[Expression], Sequence[Any]]) -> Iterator[Expression]:
    """Each node once, after its children."""
    seen = set()
    stack = [(root, False) for root in roots]
    while stack:
        node, is_expanded = stack.pop()
        if is_expanded:
            yield node
        elif isinstance(node, Expression) and id(node) not in seen:
            seen.add(id(node))
            stack.append((node, True))
            stack += [(child, False) for child in children(node)]


Packed = tuple[list[tuple[Any, ...]], list[Any]]


def pack(roots: Sequence[Any]) -> Packed:
    """Flat, so that pickle need not recurse. An operand that is a node becomes a list of that node's number."""
    numbers: dict[int, int] = {}

    def reference(term: Any) -> Any:
        if type(term) is tuple:
            return tuple(map(reference, term))
        return [numbers[id(term)]] if isinstance(term, Expression) else term

    nodes: list[tuple[Any, ...]] = []
    for node in post_order(roots, operands_of):
        numbers[id(node)] = len(nodes)
        nodes.append((type(node), node._op, reference(node._operands), node._sort))
    return nodes, list(map(reference, roots))


def unpack(packed: Packed) -> list[Any]:
    made: list[Expression] = []

    def term(reference: Any) -> Any:
        if type(reference) is tuple:
            return tuple(map(term, reference))
        return made[reference[0]] if type(reference) is list else reference

    for kind, op, operands, sort in packed[0]:
        made.append(Global(op, *term(operands)) if kind is Global else kind(op, term(operands), sort))
    return list(map(term, packed[1]))


def unpack_one(packed: Packed) -> Any:
    return unpack(packed)[0]
