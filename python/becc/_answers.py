"""The forms of a solver's answers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from . import _core

Value = int | str
Solution = dict[str, Any]  # of `Value`, but a caller knows which kind each variable has


class Assumption(NamedTuple):
    """The variable has the value or, unless `equal`, any other."""

    name: str
    value: Value
    equal: bool = True


class Rule(NamedTuple):
    """What one line of a source says. A table of allowed rows goes by its header."""

    file: str
    line: int


@dataclass(frozen=True)
class Conflict:
    """Assumptions that cannot hold together, and the rules that say so. Neither list has an item to spare.

    There are no assumptions if the problem, with its restrictions, has no solution at all, and no rules unless the
    problem `has_rules` and the clash can be blamed on some.
    """

    assumptions: list[Assumption]
    rules: list[Rule]


@dataclass(frozen=True)
class Optimum:
    """The best solution found, its cost, and a cost that no solution beats if one is known."""

    solution: Solution
    cost: int
    bound: int | None

    @property
    def is_proved(self) -> bool:
        """Whether no solution is better."""
        return self.bound == self.cost


@dataclass(frozen=True)
class Improvement:
    """A better solution, or else a tighter bound, and the worker that found it. The workers' names may change."""

    is_solution: bool
    cost: int | None
    bound: int | None
    worker: str
    thread: int


@dataclass(frozen=True)
class ValidRanges:
    """Ascending ranges, or symbols. Unless `exact`, there is one range, and only its ends are known to be valid."""

    ranges: list[range] | list[str]
    exact: bool


class ValueCounts(Mapping[str, dict[Value, int]]):
    """For each variable's name, the number of solutions with each declared value. `total` counts all solutions."""

    def __init__(self, counts: _core.ValueCounts, names: Mapping[str, None]) -> None:
        self._counts = counts
        self._names = names

    @property
    def total(self) -> int:
        """The number of solutions."""
        return self._counts.total()

    def __getitem__(self, name: str) -> dict[Value, int]:
        if name not in self._names:
            raise KeyError(name)
        return self._counts.of(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<becc.ValueCounts of {len(self)} variables>"
