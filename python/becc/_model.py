"""Models that a program builds."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any, Final

from . import _core
from ._answers import Value
from ._compiler import MEMORY_LIMIT, PRECOUNT_TIMEOUT, Rules, with_warnings
from ._errors import UsageError
from ._problem import Problem

ANY: Final = "*"
"""The cell of a table that matches every value."""


def _is_instance(thing: object, module: str, kind: str) -> bool:
    """Without importing the module, which is optional."""
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], kind))


def _holds_integers(dtype: Any) -> bool:
    numpy = sys.modules["numpy"]
    return isinstance(dtype, numpy.dtype) and dtype.kind in "biu" and bool(numpy.can_cast(dtype, numpy.int64))


def _spans(domain: Iterable[Any]) -> list[tuple[int, int]]:
    parts = [domain] if isinstance(domain, range) else domain
    spans = []
    for part in parts:
        if isinstance(part, range) and part.step == 1 and part:
            spans.append((part.start, part.stop - 1))
        else:
            spans += [(value, value) for value in (part if isinstance(part, range) else [part])]
    return spans


class Model:
    """A problem stated call by call.

    Each call is one line, counted from 1, of a file named `<model>`. Errors and rules name those lines, and each
    call returns its own. Most faults show only in `compile`.
    """

    def __init__(self) -> None:
        self._native = _core.Model()

    def variable(self, name: str, domain: Iterable[int | range] | Iterable[str]) -> int:
        """Declares a variable over a range, over some integers and ranges, or over some symbols."""
        if isinstance(domain, (str, bytes)):
            raise TypeError("a domain is a range or a list, not one string")
        values: Sequence[Any] = domain if isinstance(domain, range) else list(domain)
        if values and isinstance(values[0], str):
            return self._native.symbolic_variable(name, values)
        return self._native.array(name, [], _spans(values))

    def array(self, name: str, shape: int | Sequence[int], domain: Iterable[int | range]) -> int:
        """Declares integer variables named like `name[0][1]`."""
        return self._native.array(name, list(shape) if isinstance(shape, Sequence) else [shape], _spans(domain))

    def table(
        self,
        rows: Iterable[Sequence[Value]] | Any,
        variables: Sequence[str] | None = None,
        *,
        forbidden: bool = False,
        star: int | None = None,
    ) -> int:
        """Allows only those rows of values or, if they are `forbidden`, all but those.

        The rows are lists or tuples, a NumPy array of two dimensions, or a pandas frame, whose columns name the
        variables by default; `variables` then picks columns by name, or else renames them all.
        A cell is an integer, a symbol, or `ANY`, and the integer `star` also stands for `ANY`.
        A variable that is not declared takes the values that its tables list.
        """
        is_frame = _is_instance(rows, "pandas", "DataFrame")
        source: Any = rows
        if variables is None and is_frame:
            variables = list(source.columns)
        if variables is None or isinstance(variables, str) or not all(isinstance(name, str) for name in variables):
            raise TypeError("a table needs a list of its variables' names")
        names = list(variables)
        if is_frame and any(name in source.columns for name in names):
            source = source[names]
        if not is_frame and not _is_instance(rows, "numpy", "ndarray"):
            return self._native.table_of_rows(names, rows, forbidden, star)
        if source.shape[1:] != (len(names),):
            raise UsageError(f"a table of shape {source.shape} does not fit {len(names)} variables")
        if _is_instance(rows, "numpy.ma", "MaskedArray") and source.mask.any():
            raise UsageError("a table cannot have masked cells")
        if not is_frame and source.dtype.kind not in "biuOUT":
            raise TypeError(f"cells of type {source.dtype} are neither integers nor str")
        if all(map(_holds_integers, source.dtypes if is_frame else [source.dtype])):
            cells = sys.modules["numpy"].ascontiguousarray(source, dtype="int64")
            return self._native.table_of_integers(names, cells, forbidden, star)
        columns = [column.tolist() for _, column in source.items()] if is_frame else source.T.tolist()
        return self._native.table_of_rows(names, zip(*columns), forbidden, star)

    def constraint(self, text: str) -> int:
        """Adds XCSP3 text: a predicate such as `le(add(x,y),z)`, or `<allDifferent>x[]</allDifferent>` and the like."""
        return self._native.constraint(text)

    def rule(self, text: str) -> int:
        """Adds a rule as in a .rules file, such as `frame = Cargo => motor != none` or `total = a + b`."""
        return self._native.rule(text)

    def minimize(self, expression: str) -> int:
        """Sets the objective to an XCSP3 expression, such as `add(x,mul(2,y))`."""
        return self._native.objective(False, expression)

    def maximize(self, expression: str) -> int:
        """Sets the objective, as `minimize` does."""
        return self._native.objective(True, expression)

    def compile(
        self,
        *,
        rules: Rules = "auto",
        precount: bool = False,
        precount_timeout: float = PRECOUNT_TIMEOUT,
        memory_limit: int = MEMORY_LIMIT,
    ) -> Problem:
        """Takes the options of `becc.compile`; only `rules="always"` keeps the rules. The model may grow afterwards."""
        options = _core.Options("auto", rules, precount, precount_timeout, memory_limit)
        return with_warnings(self._native.compile(options))
