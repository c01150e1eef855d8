"""Checks of a call's arguments, so that a fault is named in the caller's words."""

import decimal
import math
import numbers
import operator
import sys
from typing import Any

from ._errors import UsageError

EXACT_FLOATS = 2**53


def is_instance(thing: object, module: str, kind: str) -> bool:
    """Without importing the module, which is optional."""
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], kind))


def integer(value: Any, what: str) -> int:
    """Also of a whole float and of a NumPy Boolean."""
    if isinstance(value, numbers.Integral):
        return operator.index(value)
    if is_instance(value, "numpy", "bool_"):
        return int(value)
    if isinstance(value, numbers.Real) and abs(float(value)) <= EXACT_FLOATS and value == int(float(value)):
        return int(float(value))
    if is_instance(value, "numpy", "ndarray") and value.shape == ():
        return integer(value.item(), what)
    raise TypeError(f"{what} must be an integer, not {value!r}")


def natural(value: Any, what: str, bits: int = 64) -> int:
    whole = integer(value, what)
    if not 0 <= whole < 1 << bits:
        raise UsageError(f"{what} must be from 0 to {(1 << bits) - 1}, not {whole}")
    return whole


def real(value: Any, what: str) -> float:
    if isinstance(value, (str, bytes)) or not hasattr(value, "__float__"):
        raise TypeError(f"{what} must be a number, not {value!r}")
    return float(value)


def string(value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{what} must be a str, not {value!r}")
    value.encode()  # refuses a lone surrogate
    return str.__str__(value)


def seconds(timeout: Any) -> float | None:
    if timeout is not None and not real(timeout, "a timeout") > 0:
        raise UsageError("a timeout is positive, or None")
    return None if timeout is None else float(timeout)


def symbol_text(value: Any) -> str:
    """Among symbols, a number stands for its text, as in a frame."""
    if isinstance(value, str):
        return string(value, "a symbol")
    if isinstance(value, float) and math.isfinite(value) and not value.is_integer():
        return format(decimal.Decimal(f"{value:.15g}"), "f")
    return str(integer(value, "a number among symbols"))


def constants(values: Any) -> list[Any]:
    """As `flattened`, but a mapping gives its keys."""
    return list(values) if isinstance(values, dict) else flattened(values)


def flattened(things: Any) -> list[Any]:
    """The items of nested lists, arrays and generators, and the values of a mapping. Anything else is one item."""
    if isinstance(things, (str, bytes)) or not hasattr(things, "__iter__"):
        return [things]
    if is_instance(things, "pandas", "DataFrame"):
        things = things.to_numpy()
    if is_instance(things, "numpy", "ndarray"):
        things = things.reshape(-1).tolist() if things.ndim != 2 else things.tolist()
    items = []
    for thing in things.values() if isinstance(things, dict) else things:
        if hasattr(thing, "__iter__"):
            items += flattened(thing)
        else:
            items.append(thing)
    return items
