"""Figures, in one style."""

from pathlib import Path

from matplotlib.figure import Figure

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
