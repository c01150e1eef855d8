"""What solving a model gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from ._answers import Solution
from ._arguments import is_instance
from ._errors import UsageError
from ._expressions import Expression, Variable
from ._globals import Interval, operands_of
from ._notebook import solution_html
from ._traversal import post_order

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Result:
    """It is true if it has a solution, and `result[x]` is then the value of `x`.

    The status is "optimal" only with an objective. No solution has a better cost than `bound`.
    """

    status: Status
    solution: Solution = field(default_factory=dict, repr=False)
    cost: int | None = None
    bound: int | None = None
    seconds: float = field(default=0.0, compare=False, repr=False)
    _owners: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False)

    __iter__ = None

    def __bool__(self) -> bool:
        return self.status in ("optimal", "feasible")

    def __getitem__(self, what: Any) -> Any:
        """Of a name or an expression; or of an array, list, dict or frame of expressions, in the same shape.

        An interval gives a `range`, or None if it is absent.
        """
        if not self:
            raise UsageError(f"there is no solution to read: the status is {self.status!r}")
        if isinstance(what, str) and what not in self.solution:
            raise KeyError(f"there is no variable {what!r}; read an array as result[model[name]]")
        if isinstance(what, (list, tuple)) and what and all(isinstance(name, str) for name in what):
            return type(what)(map(self.__getitem__, what))
        return self.solution[what] if isinstance(what, str) else self._read(what)

    def _read(self, what: Any) -> Any:
        if isinstance(what, Expression):
            for node in post_order([what], operands_of):
                if isinstance(node, Variable) and node._operands[1] not in (0, self._owners.get(node.name)):
                    raise UsageError(f"{node.name} is no variable of the model that was solved")
            return what.value(self.solution)
        if isinstance(what, Interval):
            return range(self._read(what.start), self._read(what.end)) if self._read(what.present) else None
        if is_instance(what, "numpy", "ndarray"):
            from ._arrays import Array, shaped

            return Array.value(shaped([self._read(item) for item in what.flat], what.shape), self.solution)
        if is_instance(what, "pandas", "DataFrame"):
            return what.apply(self._read)
        if is_instance(what, "pandas", "Series"):
            return what.map(self._read)
        if isinstance(what, Mapping):
            return {key: self._read(item) for key, item in what.items()}
        if isinstance(what, str) or not hasattr(what, "__iter__"):
            return what
        return (tuple if isinstance(what, tuple) else list)(map(self._read, what))

    def _repr_html_(self) -> str:
        figures = [f"{name} {getattr(self, name)}" for name in ("cost", "bound") if getattr(self, name) is not None]
        return solution_html(", ".join([self.status, *figures, f"{self.seconds:.2f} s"]), self.solution)
