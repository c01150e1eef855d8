"""Answers as HTML, for a notebook."""

import re
from collections.abc import Iterable, Mapping
from html import escape
from itertools import islice
from typing import Any

MOST_ROWS = 60
MOST_COLUMNS = 40
_CELL = re.compile(r"(.*\])\[\d+\]|([^\[]*)\[\d+\]")


def table_html(caption: str, rows: Iterable[tuple[str, list[Any]]]) -> str:
    """A row for each name. What does not fit is shown as an ellipsis."""
    lines = []
    shown = list(islice(rows, MOST_ROWS + 1))
    for name, values in shown[:MOST_ROWS] + [("\u2026", [])] * (len(shown) > MOST_ROWS):
        cells = values[:MOST_COLUMNS] + ["\u2026"] * (len(values) > MOST_COLUMNS)
        lines.append(f"<tr><th>{escape(name)}</th>{''.join(f'<td>{escape(str(cell))}</td>' for cell in cells)}</tr>")
    return f"<p>{escape(caption)}</p><table>{''.join(lines)}</table>"


def solution_html(caption: str, solution: Mapping[str, Any]) -> str:
    """The last axis of an array runs along a row."""
    rows: dict[tuple[str, bool], list[Any]] = {}
    for name, value in solution.items():
        cell = _CELL.fullmatch(name)
        rows.setdefault((cell[1] or cell[2] if cell else name, bool(cell)), []).append(value)
    return table_html(caption, ((name, values) for (name, _), values in rows.items()))
