"""A compiled problem."""

import os
from typing import Any, Literal

from . import _core
from ._answers import Prices
from ._arguments import string
from ._errors import InputError

Path = str | os.PathLike[str]


def native_path(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("embedded null byte")
    return encoded


def write_file(path: Path, content: bytes) -> None:
    """In one step, so that a failure leaves an older file whole."""
    try:
        _core.write_file(native_path(path), content)
    except OSError as error:
        error.filename = os.fspath(path)
        raise


class Problem:
    """The contents of a .bcsp file. It never changes, so any number of solvers and threads may share it.

    `bytes(problem)` is the file, and a problem can be pickled.
    """

    def __init__(self, native: _core.Problem) -> None:
        self._native = native
        self._constrained = dict.fromkeys(native.constrained_names())

    @staticmethod
    def from_bytes(data: bytes) -> "Problem":
        """Reads the bytes of a .bcsp file."""
        return Problem(_core.from_bytes(bytes(memoryview(data))))

    @property
    def variables(self) -> tuple[str, ...]:
        """The names, in order of declaration. An array's cells are named like `x[0][1]`."""
        return self._native.names()

    @property
    def concrete_variables(self) -> tuple[str, ...]:
        """The same without abstract features, and without the variables that rules define."""
        return tuple(self._native.concrete_names())

    @property
    def unconstrained_variables(self) -> tuple[str, ...]:
        """Those of an XCSP file in no constraint. Counts and samples leave them out, unless `over` has them."""
        return tuple(name for name in self.variables if name not in self._constrained)

    @property
    def sense(self) -> Literal["minimize", "maximize"] | None:
        """Of the objective, if there is one."""
        return self._native.sense()

    @property
    def has_graph(self) -> bool:
        """Whether it was compiled with `precount`, which makes counts and valid domains quick."""
        return self._native.has_graph()

    @property
    def has_rules(self) -> bool:
        """Whether a conflict can name the rules of the source."""
        return self._native.has_rules()

    def domain(self, name: str) -> list[range] | list[str]:
        """What was declared: ascending ranges of integers, or symbols."""
        return self._native.domain(name)

    def prices(self, name: str) -> Prices:
        """Those of a UVL attribute or of a workbook's column of prices, or else the values of a decimal variable."""
        listed, places = self._native.prices(string(name, "a name"))
        prices = Prices({}, places)
        for variable, value, amount in listed:
            own = prices.amounts.setdefault(variable, {})
            own[value] = own.get(value, 0) + amount
        return prices

    def describe(self) -> str:
        """Lines about the file, for people."""
        return self._native.describe()

    def save(self, path: Path) -> None:
        """Writes a .bcsp file in one step, so that a failure leaves an older one whole."""
        write_file(path, bytes(self))

    def __bytes__(self) -> bytes:
        return self._native.to_bytes()

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem.from_bytes, (bytes(self),)

    def __repr__(self) -> str:
        return f"<becc.Problem of {len(self.variables)} variables>"


def load(path: Path) -> Problem:
    """Maps a .bcsp file."""
    try:
        return Problem(_core.load(native_path(path)))
    except InputError as error:
        raise InputError(error.message, os.fspath(path)) from None
