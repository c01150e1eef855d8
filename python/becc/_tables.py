"""Rows, arrays and frames as tables. `_core` reads the cells."""

import re
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from . import _core
from ._arguments import flattened, is_instance
from ._errors import SourceWarning, UsageError
from ._expressions import Variable, suggestion
from ._statements import FILE, Declaration

# What pandas calls a column whose header is empty.
_NAMELESS = re.compile(r"Unnamed: \d+(\.\d+|_x|_y)*|")


def is_frame(thing: object) -> bool:
    return is_instance(thing, "pandas", "DataFrame") or is_instance(thing, "pandas", "Series")


def _holds_integers(dtype: Any) -> bool:
    numpy = sys.modules["numpy"]
    return isinstance(dtype, numpy.dtype) and dtype.kind in "biu" and bool(numpy.can_cast(dtype, numpy.int64))


def _cells(column: Any) -> Any:
    """A short float goes by its digits: as a long one, 0.1 would gain others."""
    is_short_float = column.dtype.kind == "f" and column.dtype.itemsize < 8 and not column.isna().any()
    if not is_short_float:
        return column.tolist()
    cells = sys.modules["numpy"].asarray(column, dtype=float)
    return sys.modules["numpy"].where(cells % 1 == 0, cells, column.astype(str).astype(float)).tolist()


class TableReader:
    def __init__(self, line: int, forbids: bool, star: int | None, declared: Callable[[str], Declaration | None]):
        self._line = line
        self._forbids = forbids
        self._star = star
        self._declared = declared

    def read(self, rows: Any, variables: Any) -> _core.Table:
        names = None
        if variables is not None and not isinstance(variables, str):
            names = [each.name if isinstance(each, Variable) else each for each in flattened(variables)]
        if is_frame(rows) and not isinstance(variables, str):
            table = self._read_frame(rows.to_frame() if rows.ndim == 1 else rows, names)
            table.is_a_frame = True
            return table
        names = self._checked(names)
        if is_instance(rows, "numpy", "ndarray"):
            return self._read_array(rows, names)
        if not hasattr(rows, "__iter__"):
            raise TypeError(f"a table needs a list of rows, an array or a frame, not {rows!r}")
        return self._of_rows(names, rows, None)

    def _checked(self, names: Sequence[Any] | None) -> list[str]:
        if names is None or not all(isinstance(name, str) for name in names):
            raise TypeError("a table needs a list of its variables, or of their names")
        return list(names)

    def _warn(self, message: str) -> None:
        warnings.warn(SourceWarning(message, FILE, self._line), stacklevel=6)

    def _of_rows(self, names: list[str], rows: Any, labels: Any) -> _core.Table:
        domains = [declared and declared.symbols for declared in map(self._declared, names)]
        return _core.table_of_rows(self._line, names, rows, self._forbids, self._star, domains, labels)

    def _of_integers(self, names: list[str], cells: Any) -> _core.Table:
        contiguous = sys.modules["numpy"].ascontiguousarray(cells, dtype="int64")
        return _core.table_of_integers(self._line, names, contiguous, self._forbids, self._star)

    def _read_array(self, cells: Any, names: list[str]) -> _core.Table:
        if cells.shape == (0,):
            return self._of_rows(names, [], None)
        if cells.shape[1:] != (len(names),):
            raise UsageError(f"a table of shape {cells.shape} does not fit {len(names)} variables")
        if is_instance(cells, "numpy.ma", "MaskedArray") and cells.mask.any():
            raise UsageError("a table cannot have masked cells")
        if cells.dtype.kind not in "biufOUT":
            raise TypeError(f"cells of type {cells.dtype} are neither integers nor str")
        if _holds_integers(cells.dtype):
            return self._of_integers(names, cells)
        return self._of_rows(names, zip(*cells.T.tolist()), None)

    def _plain_name(self, header: Any) -> Any:
        return _core.plain_cell(header) if isinstance(header, str) and not self._declared(header) else header

    def _columns(self, frame: Any) -> tuple[list[tuple[Any, Any]], list[tuple[Any, Any]]]:
        """The named levels of the index, and the columns, each with its name."""
        own = [(self._plain_name(header), column) for header, column in frame.items()]
        levels = []
        for level, header in enumerate(frame.index.names):
            column = frame.index.get_level_values(level)
            twins = [other for name, other in own if name == self._plain_name(header)]
            if isinstance(header, str) and not any(other.tolist() == column.tolist() for other in twins):
                levels.append((self._plain_name(header), column))
        return levels, own

    def _without_row_numbers(self, columns: list[tuple[Any, Any]]) -> list[tuple[Any, Any]]:
        kept = []
        for name, column in columns:
            if not isinstance(name, str) or not _NAMELESS.fullmatch(name) or self._declared(name):
                kept.append((name, column))
            elif not column.dropna().astype(str).str.fullmatch(r"\d+(\.0)?").all():
                raise UsageError(f"the column {name!r} has values but no name; rename it or drop it")
            elif column.notna().any():
                self._warn(f"the column {name!r} is left out, as the row numbers of a saved frame")
        return kept

    def _doubt_headers(self, frame: Any, names: list[str]) -> None:
        for level, header in enumerate(frame.index.names):
            if header is None and len(frame) > 0 and isinstance(frame.index.get_level_values(level)[0], str):
                self._warn("the frame's index has no name, so it is left out")
        if "index" in names and self._declared("index") is None:
            self._warn("the column 'index' may be row numbers, but joins like any other")
        for place, name in enumerate(names):
            if re.sub(r"\.\d+$", "", name) in names[:place]:
                self._warn(f"the header seems to name {name.rsplit('.', 1)[0]!r} twice")

    def _read_frame(self, frame: Any, wanted: list[Any] | None) -> _core.Table:
        levels, own = self._columns(frame)
        columns = levels + own
        if wanted is None:
            columns = self._without_row_numbers(columns)
            names = self._checked([name for name, _ in columns])
            self._doubt_headers(frame, names)
        else:
            names = self._checked(wanted)
            by_name = dict(columns)
            plain = list(map(self._plain_name, names))
            if set(plain) <= by_name.keys() or not set(plain).isdisjoint(name for name, _ in own):
                for name in set(plain) - by_name.keys():
                    raise KeyError(f"the frame has no column {name!r}{suggestion(name, list(map(str, by_name)))}")
                names, columns = plain, [(name, by_name[name]) for name in plain]
            elif len(names) == len(own):
                columns = own
            elif len(names) != len(columns) and len(names) != len(columns := self._without_row_numbers(columns)):
                raise UsageError(f"a table of shape {frame.shape} does not fit {len(names)} variables")
        if columns and all(_holds_integers(column.dtype) for _, column in columns):
            return self._of_integers(names, sys.modules["numpy"].column_stack([column for _, column in columns]))
        return self._of_rows(names, zip(*(_cells(column) for _, column in columns)), frame.index)
