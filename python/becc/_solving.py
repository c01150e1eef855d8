"""One run from a model to its best solution: the clock, the hint and the log."""

import sys
import time
from collections.abc import Callable, Mapping
from typing import Any, TextIO

from ._answers import Improvement, Optimum, Solution
from ._arguments import flattened
from ._errors import Stopped, UsageError
from ._expressions import Variable
from ._problem import Problem
from ._result import Result, Status
from ._solver import Solver

LEAST_SECONDS = 1e-9  # a solver takes no timeout of 0


def hinted_values(hint: Any) -> dict[str | Variable, Any]:
    if isinstance(hint, Result):
        hint = hint.solution
    elif isinstance(hint, tuple) and len(hint) == 2 and not isinstance(hint[0], tuple):
        hint = [hint]
    values: dict[str | Variable, Any] = {}
    for variables, given in hint.items() if hasattr(hint, "items") else hint:
        keys, own = flattened(variables), flattened(given)
        if len(keys) != len(own):
            raise UsageError(f"a hint has {len(own)} values for {len(keys)} variables")
        values.update(zip(keys, own))
    return values


def still_possible(values: Mapping[Any, Any], problem: Problem) -> dict[Any, Any]:
    """An earlier result may be of a model with other variables and domains."""
    names = set(problem.variables)

    def is_declared(name: str, value: Any) -> bool:
        return any(value in part if isinstance(part, range) else value == part for part in problem.domain(name))

    return {name: value for name, value in values.items() if name in names and is_declared(name, value)}


class Run:
    def __init__(self, timeout: float | None, log: bool | TextIO, owners: Mapping[str, int]) -> None:
        self._start = time.monotonic()
        self._timeout = timeout
        self._log = sys.stdout if log is True else log or None
        self._owners = owners

    def seconds(self) -> float:
        return time.monotonic() - self._start

    def seconds_left(self) -> float | None:
        return None if self._timeout is None else max(self._timeout - self.seconds(), LEAST_SECONDS)

    def say(self, text: str) -> None:
        if self._log is not None:
            print(f"{self.seconds():8.2f} s  {text}", file=self._log, flush=True)

    def result(self, status: Status, solution: Solution | None = None, best: Optimum | None = None) -> Result:
        cost, bound = (None, None) if best is None else (best.cost, best.bound)
        return Result(status, solution or {}, cost, bound, self.seconds(), self._owners)

    def _of_optimum(self, best: Optimum) -> Result:
        return self.result("optimal" if best.is_proved else "feasible", best.solution, best)

    def _log_step(self, step: Improvement) -> None:
        cost, bound = ("-" if value is None else value for value in (step.cost, step.bound))
        self.say(f"{'solution' if step.is_solution else 'bound':8}  cost {cost:<10} bound {bound:<10} by {step.worker}")

    def search(self, solver: Solver, on_solution: Callable[[Result], bool | None] | None, **gaps: Any) -> Result:
        self.say(f"compiled {len(solver.problem.variables)} variables")
        solver.timeout = self.seconds_left()

        def tell(better: Optimum) -> bool | None:
            return None if on_solution is None else on_solution(self._of_optimum(better))

        try:
            if solver.problem.sense is not None:
                log = None if self._log is None else self._log_step
                best = solver.optimize(on_solution=None if on_solution is None else tell, on_improvement=log, **gaps)
                return self.result("infeasible") if best is None else self._of_optimum(best)
            solution = solver.solve()
        except Stopped:
            return self.result("unknown")
        result = self.result("infeasible" if solution is None else "feasible", solution)
        if result and on_solution is not None:
            on_solution(result)
        return result
