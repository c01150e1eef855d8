"""What a model's calls have said. `_core` reads these by the places of their fields."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from . import _core
from ._arguments import flattened, integer, natural, string, symbol_text
from ._errors import InputError, UnsupportedError
from ._expressions import Expression

FILE = "<model>"
GREATEST = 2**63 - 2


class Declaration(NamedTuple):
    """A variable or, with a shape, an array. It has spans of integers with both ends included, or else symbols."""

    name: str
    shape: tuple[int, ...]
    spans: tuple[tuple[int, int], ...]
    symbols: tuple[str, ...]

    def cell_names(self) -> list[str]:
        axes = [[f"[{index}]" for index in range(size)] for size in self.shape]
        return list(map("".join, itertools.product([self.name], *axes)))

    def __str__(self) -> str:
        values = [*map(repr, self.symbols), *(f"{low}..{high}" if low < high else str(low) for low, high in self.spans)]
        return self.name + "".join(f"[{size}]" for size in self.shape) + " in " + ", ".join(values)


class Text(NamedTuple):
    text: str
    is_rule: bool

    def __str__(self) -> str:
        return self.text


class Objective(NamedTuple):
    maximizes: bool
    cost: Expression | Text

    def __str__(self) -> str:
        return f"{'maximize' if self.maximizes else 'minimize'} {self.cost}"


Statement = Declaration | _core.Table | Text | Expression | Objective


def _spans(values: Sequence[Any]) -> Iterable[tuple[int, int]]:
    for part in [values] if isinstance(values, range) else values:
        if isinstance(part, range) and part.step == 1 and part:
            yield part.start, part.stop - 1
        else:
            for value in part if isinstance(part, range) else [integer(part, "a value of a domain")]:
                yield value, value


def declaration(name: Any, shape: Any, domain: Any, line: int) -> Declaration:
    """Among symbols, a number stands for its text."""
    name = string(name, "a name")
    if isinstance(domain, (str, bytes)) or not hasattr(domain, "__iter__"):
        raise TypeError(f"a domain is a range or a list, not {domain!r}")
    sizes = tuple(natural(size, "a size") for size in flattened(shape)) if shape is not None else ()
    values: Sequence[Any] = domain if isinstance(domain, range) else list(domain)
    if not isinstance(values, range) and any(isinstance(value, str) for value in values):
        declared = Declaration(name, sizes, (), tuple(map(symbol_text, values)))
    else:
        declared = Declaration(name, sizes, tuple(_spans(values)), ())
    if any(low < -GREATEST - 1 or high > GREATEST for low, high in declared.spans):
        raise UnsupportedError(f"the values of {name!r} are too large", FILE, line)
    if not declared.spans and not declared.symbols and 0 not in sizes:
        raise InputError(f"{name!r} has no value", FILE, line)
    _core.check_declaration(name, sizes, declared.symbols, line)
    return declared
