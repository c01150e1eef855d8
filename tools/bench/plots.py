"""Figures, in one style."""

import itertools
import math
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from .results import Result

Row = dict[str, Result]  # one instance, by solver
NODE_CLASSES = ["fewer nodes", "the same (2%)", "more nodes", "not comparable"]

# Okabe and Ito's palette, with a marker each so that colour is never the only cue.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
MARKERS = "os^DvPX"


def style(index: int) -> dict[str, str]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def plot_times(times: dict[str, dict[str, float]], solvers: list[str], path: Path) -> None:
    """A row per instance, a mark per solver."""
    names = sorted(times, key=lambda name: -times[name][solvers[0]])
    figure = Figure(figsize=(8, 1.4 + 0.27 * len(names)), layout="constrained")
    axes = figure.subplots()
    for index, solver in enumerate(solvers):
        axes.plot([times[name][solver] for name in names], names, linestyle="", label=solver, **style(index))
    axes.set(xscale="log", xlabel="seconds, whole process (a time-out is drawn at the limit)")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=len(solvers), frameon=False)
    figure.savefig(path, dpi=100)


def plot_quality(moments: list[float], counts: dict[str, list[int]], path: Path) -> None:
    figure = Figure(figsize=(6, 3.6), layout="constrained")
    axes = figure.subplots()
    for index, (solver, own) in enumerate(counts.items()):
        axes.plot(moments, own, label=solver, markevery=10, **style(index))
    axes.set(xscale="log", xlabel="seconds", ylabel="models at the best cost that anyone found")
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=100)


def grid(panels: int, columns: int, height: float) -> tuple[Figure, list[Any]]:
    rows = math.ceil(panels / columns)
    figure = Figure(figsize=(3.4 * min(columns, panels) + 0.4, height * rows + 0.4), layout="constrained")
    axes = [figure.add_subplot(rows, min(columns, panels), index + 1) for index in range(panels)]
    for panel in axes:
        panel.grid(alpha=0.3)
    return figure, axes


def plot_totals(everything: list[Row], hard: dict[str, list[Row]], solvers: list[str], path: Path) -> None:
    """The cactus plot under the first heuristic, then a performance profile per heuristic."""
    figure, (cactus, *profiles) = grid(1 + len(hard), 3, 3)
    for index, solver in enumerate(solvers):
        look = {"label": solver, "markersize": 3, "drawstyle": "steps-post", **style(index)}
        times = sorted(row[solver].total_seconds for row in everything if row[solver].answered)
        cactus.plot(times, range(1, len(times) + 1), **look)
        for axes, rows in zip(profiles, hard.values()):
            ratios = sorted(
                row[solver].total_seconds / min(result.total_seconds for result in row.values())
                for row in rows
                if row[solver].answered
            )
            axes.plot(ratios, [100 * (rank + 1) / len(rows) for rank in range(len(ratios))], **look)
    cactus.set(xscale="log", xlabel="total seconds", ylabel="instances solved", title=f"all, {next(iter(hard))}")
    cactus.legend()
    for axes, (order, rows) in zip(profiles, hard.items()):
        axes.set(xscale="log", xlabel="total time over the best", ylabel="% of instances", ylim=(0, 102))
        axes.set_title(f"{order} ({len(rows)} not trivial)")
    figure.savefig(path, dpi=90)


def compare_nodes(ours: Result, theirs: Result) -> str:
    if not (ours.answered and theirs.answered) or ours.nodes is None or theirs.nodes is None:
        return NODE_CLASSES[3]
    return NODE_CLASSES[0 if theirs.nodes > 1.02 * ours.nodes else 2 if ours.nodes > 1.02 * theirs.nodes else 1]


def plot_scatter(by_order: dict[str, list[Row]], reference: str, solvers: list[str], path: Path) -> None:
    """Solving times of the reference against the paper's rivals, marked by who visits more nodes."""
    shortest = 1e-3
    others = [name for name in solvers if name != reference]
    rivals = [name for name in others if name in ("ct", "htac")] or others[:1] or [reference]
    figure, panels = grid(len(rivals) * len(by_order), len(by_order), 3.3)
    for axes, (rival, (order, rows)) in zip(panels, itertools.product(rivals, by_order.items())):
        longest = 2 * max(shortest, *(result.solving_seconds for row in rows for result in row.values()))
        for index, label in enumerate(NODE_CLASSES):
            chosen = [row for row in rows if compare_nodes(row[reference], row[rival]) == label]
            x, y = ([max(shortest, row[name].solving_seconds) for row in chosen] for name in (reference, rival))
            axes.plot(x, y, linestyle="", markersize=4, alpha=0.8, label=label, **style(index))
        for factor, dashes in ((1, "-"), (2, "--"), (10, ":")):
            ends = [shortest / 2, longest]
            axes.plot(ends, [factor * end for end in ends], dashes, color="grey", linewidth=0.8, label=f"{factor}x")
        span = (shortest / 2, longest)
        axes.set(xscale="log", yscale="log", xlim=span, ylim=span, title=order)
        axes.set(xlabel=f"{reference}: solving seconds", ylabel=f"{rival}: solving seconds")
    panels[0].legend(fontsize=7, loc="lower right", title=f"{reference} visits", title_fontsize=7)
    figure.savefig(path, dpi=80)
