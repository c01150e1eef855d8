"""The experiment's one-page report: the paper's Table 1 and Figures 4 and 5."""

import collections
import statistics
from collections.abc import Callable
from pathlib import Path

from .plots import Row, plot_scatter, plot_totals
from .results import NO_ORDER, Result
from .runs import Limits

REFERENCE = "be"


def rows_under(results: list[Result], order: str) -> list[Row]:
    """Per instance, each solver's result. Outside solvers appear under every order."""
    rows: dict[str, Row] = {}
    for result in results:
        if result.order in (order, NO_ORDER):
            rows.setdefault(result.instance, {})[result.solver] = result
    return list(rows.values())


def is_trivial(row: Row, threshold: float) -> bool:
    ours = [result for result in row.values() if result.order != NO_ORDER]
    return not any(result.answered for result in row.values()) or max(r.solving_seconds for r in ours) < threshold


def table_lines(order: str, rows: list[Row], solvers: list[str], reference: str) -> list[str]:
    def ratio(summary: Callable[[list[float]], float]) -> Callable[[str], str]:
        def cell(solver: str) -> str:
            ratios = [row[solver].total_seconds / row[reference].total_seconds for row in rows]
            return f"{summary(ratios):.2f}" if rows and solver != reference else "-"

        return cell

    def count(holds: Callable[[Result, Row], bool]) -> Callable[[str], str]:
        return lambda solver: str(sum(holds(row[solver], row) for row in rows))

    measures = {
        "AvgR": ratio(statistics.mean),
        "GeoR": ratio(statistics.geometric_mean),
        "MaxR": ratio(max),
        "#F": count(lambda result, row: result is min(row.values(), key=lambda r: (not r.answered, r.total_seconds))),
        "#TO": count(lambda result, _: not result.answered),
        "#BF": count(lambda result, _: result.answered and result.fails == 0),
    }
    return [
        f"|{f' {order} ({len(rows)})' if name == 'AvgR' else ''} | {name} | " + " | ".join(map(cell, solvers)) + " |"
        for name, cell in measures.items()
    ]


def mean_initial_time(results: list[Result], solver: str) -> str:
    times = [r.initial_seconds for r in results if r.solver == solver and r.initial_seconds is not None]
    return f"{statistics.mean(times):.3f}" if times else "-"


def failure_lines(results: list[Result]) -> list[str]:
    """Runs that ended early without an answer would otherwise pass for time-outs."""
    failures = collections.Counter((r.solver, r.status) for r in results if not r.answered and r.status != "TIMEOUT")
    listed = ", ".join(f"{solver} {status} ({count} runs)" for (solver, status), count in failures.items())
    return ["", f"**Not time-outs, though counted as such:** {listed}."] if failures else []


def write_report(results: list[Result], limits: Limits, threshold: float, out: Path) -> None:
    solvers = list(dict.fromkeys(result.solver for result in results))
    orders = list(dict.fromkeys(result.order for result in results if result.order != NO_ORDER))
    reference = REFERENCE if REFERENCE in solvers else solvers[0]
    everything = {order: rows_under(results, order) for order in orders}
    hard = {order: [row for row in rows if not is_trivial(row, threshold)] for order, rows in everything.items()}
    plot_totals(everything[orders[0]], hard, solvers, out / "totals.png")
    plot_scatter(everything, reference, solvers, out / "scatter.png")
    lines = [
        "# Experiment",
        "",
        f"{len(everything[orders[0]])} instances, {limits.seconds:g} s and {limits.megabytes} MB each. A run without an"
        " answer counts as the time limit.",
        f"Per heuristic, the table leaves out the instances that nobody solves or all search in under {threshold:g} s.",
        "",
        "| Heuristic (instances) | | " + " | ".join(solvers) + " |",
        "|---|---|" + "--:|" * len(solvers),
        *(line for order in orders for line in table_lines(order, hard[order], solvers, reference)),
        "| Initial time (s) | | " + " | ".join(mean_initial_time(results, solver) for solver in solvers) + " |",
        "",
        f"AvgR, GeoR, MaxR: mean, geometric mean and maximum of total time over that of `{reference}`."
        " #F: fastest. #TO: no answer. #BF: solved without a failure.",
        *failure_lines(results),
        "",
        "![Cactus plot and performance profiles](totals.png)",
        "",
        "![Solving times](scatter.png)",
    ]
    (out / "report.md").write_text("\n".join(lines) + "\n")
