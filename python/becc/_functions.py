"""Expressions for which Python has no operator. Each takes its items as lists, arrays or generators, or one by one."""

from collections.abc import Sequence
from typing import Any

from . import _core
from ._arguments import flattened, integer, is_instance, symbol_text
from ._errors import UsageError
from ._expressions import BOOLEAN, INTEGER, Expression, as_number, as_term, as_truth, constant, elementwise, logic
from ._expressions import of_one_sort, suggestion


def all_of(*conditions: Any) -> Expression:
    """Whether all of them hold."""
    return logic("and", *flattened(conditions))


def any_of(*conditions: Any) -> Expression:
    """Whether at least one holds."""
    return logic("or", *flattened(conditions))


def _extremum(op: str, items: Any) -> Expression:
    terms = tuple(map(as_number, flattened(items)))
    if not terms:
        raise UsageError(f"an empty list has no {op}imum")
    return Expression(op, terms, INTEGER)


def minimum(*items: Any) -> Expression:
    """The least of at least one number."""
    return _extremum("min", items)


def maximum(*items: Any) -> Expression:
    """The greatest of at least one number."""
    return _extremum("max", items)


def n_values(*items: Any) -> Expression:
    """How many different values the items have."""
    return Expression("n_values", tuple(of_one_sort(flattened(items))[0]), INTEGER)


def where(condition: Any, if_true: Any, if_false: Any) -> Any:
    """One of two numbers, or of two symbols. Arrays broadcast."""

    def choose(test: Any, *branches: Any) -> Expression:
        terms, sort = of_one_sort(branches)
        return Expression("if", (as_truth(test), *terms), sort)

    return elementwise(choose, condition, if_true, if_false)


def _position(labels: Sequence[Any], label: Any) -> Any:
    """The place of that label, which may be an expression. It is undefined for a value that is no label."""
    if len(set(labels)) < len(labels):
        raise UsageError("a label is there twice")
    if not isinstance(label, Expression):
        if label not in labels:
            raise KeyError(label)
        return labels.index(label)
    if isinstance(label._sort, str):
        places = {as_number(own): place for place, own in enumerate(labels)}
        if list(places) == list(range(len(labels))):
            return label
    else:
        texts = list(map(symbol_text, labels))
        known = {text if text in label._sort else _core.plain_cell(text): place for place, text in enumerate(texts)}
        for symbol in sorted(label._sort - known.keys()):
            raise UsageError(f"{label!r} may be {symbol!r}, which is not among the labels{suggestion(symbol, known)}")
        places = {symbol: place for symbol, place in known.items() if symbol in label._sort}
    found = Expression("index", (label, *places), INTEGER)
    return found if len(places) == len(labels) else _lookup(list(places.values()), [len(places)], [found])


def _lookup(items: Sequence[Any], extents: Sequence[int], indices: Sequence[Any]) -> Expression:
    terms, sort = of_one_sort(items)
    return Expression("element", (len(extents), *extents, *map(as_number, indices), *terms), sort)


def _element(items: Any, index: Any, *more: Any) -> Any:
    if is_instance(items, "pandas", "DataFrame"):
        index = _position(list(items.index), index)
        more = tuple(_position(list(items.columns), label) for label in more)
        items = items.to_numpy().tolist()
    elif hasattr(items, "keys"):
        index = _position(list(items.keys()), index)
        items = [item for _, item in items.items()]
    elif isinstance(items, str) or not hasattr(items, "__getitem__"):
        raise TypeError(f"{items!r} has no items to choose from; is there an index too many?")
    if not isinstance(index, Expression):
        chosen = items[integer(index, "an index")]
        return _element(chosen, *more) if more else constant(chosen)
    if not more:
        return _lookup(items, [len(items)], [index])
    is_matrix = all(isinstance(row, (list, tuple)) and len(row) == len(items[0]) for row in items)
    if items and is_matrix and len(more) == 1 and isinstance(more[0], Expression):
        return _lookup([item for row in items for item in row], [len(items), len(items[0])], [index, more[0]])
    return _lookup([_element(row, *more) for row in items], [len(items)], [index])


def element(items: Any, *indices: Any) -> Any:
    """`items[i]` or `items[i][j]`, for indices that may be expressions, or arrays of them.

    A list or an array goes by positions from 0. A dict, a series or a frame goes by labels, which may be symbols.
    """
    if not indices:
        raise TypeError("element needs an index")
    if is_instance(items, "numpy", "ndarray"):
        items = items.tolist()
    elif not hasattr(items, "__getitem__"):
        items = list(items)
    return elementwise(lambda *own: _element(items, *own), *indices)


def is_defined(thing: Any) -> Expression:
    """False only where the term is undefined."""
    term = as_term(thing)
    return Expression("eq", (term, term), BOOLEAN)
