"""The rows of an experiment's results.csv."""

import csv
from dataclasses import dataclass
from pathlib import Path

from .runs import SATISFIABLE, UNSATISFIABLE, Limits, Run

NO_ORDER = "-"  # of an outside solver


@dataclass(frozen=True)
class Result:
    """Whatever ends without an answer counts as the time limit. Figures that a solver does not give are None."""

    instance: str
    solver: str
    order: str
    status: str
    total_seconds: float
    initial_seconds: float | None
    nodes: int | None
    fails: int | None

    @staticmethod
    def of(instance: str, solver: str, order: str, run: Run, limits: Limits) -> "Result":
        nodes, fails = (int(run.statistics[key]) if key in run.statistics else None for key in ("NODES", "FAILS"))
        total = round(run.seconds, 5) if run.answered else float(limits.seconds)
        initial = None if run.initial_seconds is None else round(run.initial_seconds, 5)
        return Result(instance, solver, order, run.status, total, initial, nodes, fails)

    @property
    def answered(self) -> bool:
        return self.status in (SATISFIABLE, UNSATISFIABLE)

    @property
    def solving_seconds(self) -> float:
        return max(0, self.total_seconds - (self.initial_seconds or 0))


def load_results(path: Path) -> list[Result]:
    whole_lines = path.read_text().split("\n")[1:-1] if path.exists() else []
    return [
        Result(
            instance, solver, order, status, float(total),
            float(initial) if initial else None, int(nodes) if nodes else None, int(fails) if fails else None,
        )
        for instance, solver, order, status, total, initial, nodes, fails in csv.reader(whole_lines)
    ]
