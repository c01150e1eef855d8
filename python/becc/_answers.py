"""The forms of a solver's answers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _core
from ._notebook import solution_html, table_html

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
    problem `has_rules` and the clash can be blamed on some. `texts` quotes each rule.
    """

    assumptions: list[Assumption]
    rules: list[Rule]
    texts: list[str] = field(default_factory=list, compare=False, repr=False)


@dataclass(frozen=True)
class Health:
    """What a product line says that may not be meant. Of a variable that is 0 or 1, only the value 1 is dead or forced.

    Each list of `together` has values of which a solution has all or none. A redundant row is in no solution, or is a
    repeat; a redundant rule follows from the others. Those two are None if the problem does not hold its rules.
    """

    dead: dict[str, list[range | str]]
    forced: dict[str, Value]
    falsely_optional: list[str]
    together: list[list[Assumption]]
    redundant_rows: list[Rule] | None
    redundant_rules: list[Rule] | None


class Prices(NamedTuple):
    """For each variable's name, the amount for each value, in units of `10 ** -places`."""

    amounts: dict[str, dict[Value, int]]
    places: int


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

    def _repr_html_(self) -> str:
        return solution_html(f"cost {self.cost}, bound {self.bound}", self.solution)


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


class _ListedCounts:
    """In place of the solver's own, which do not pickle."""

    def __init__(self, total: int, counts: dict[str, dict[Value, int]]) -> None:
        self._total = total
        self._counts = counts

    def total(self) -> int:
        return self._total

    def of(self, name: str) -> dict[Value, int]:
        return dict(self._counts[name])


class ValueCounts(Mapping[str, dict[Value, int]]):
    """For each variable's name, the number of solutions with each declared value. `total` counts all solutions."""

    def __init__(self, counts: _core.ValueCounts | _ListedCounts, names: Mapping[str, None]) -> None:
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

    def __reduce__(self) -> tuple[Any, ...]:
        return ValueCounts, (_ListedCounts(self.total, dict(self)), self._names)

    def _repr_html_(self) -> str:
        rows = ((name, [f"{value}: {count}" for value, count in self[name].items()]) for name in self)
        return table_html(f"{self.total} solutions", rows)

    def __repr__(self) -> str:
        return f"<becc.ValueCounts of {len(self)} variables>"
