"""Compiling files and text."""

import os
import warnings
from collections.abc import Iterable
from typing import Literal

from . import _core
from ._arguments import natural, real, string
from ._errors import SourceWarning
from ._problem import Path, Problem, native_path

Format = Literal["auto", "xcsp", "csv", "uvl", "dimacs", "flatzinc"]
Rules = Literal["auto", "never", "always"]
MEMORY_LIMIT = 8 << 30
PRECOUNT_TIMEOUT = 60.0


def options_of(
    format: Format = "auto",
    rules: Rules = "auto",
    precount: bool = False,
    precount_timeout: float = PRECOUNT_TIMEOUT,
    memory_limit: int = MEMORY_LIMIT,
) -> _core.Options:
    seconds, limit = real(precount_timeout, "precount_timeout"), natural(memory_limit, "memory_limit")
    return _core.Options(string(format, "format"), string(rules, "rules"), bool(precount), seconds, limit)


def with_warnings(compiled: tuple[_core.Problem, list[tuple[str, str, int]]], stacklevel: int = 3) -> Problem:
    native, remarks = compiled
    for remark in remarks:
        warnings.warn(SourceWarning(*remark), stacklevel=stacklevel)
    return Problem(native)


def compile(
    *paths: Path,
    forbidden: Path | Iterable[Path] = (),
    format: Format = "auto",
    rules: Rules = "auto",
    precount: bool = False,
    precount_timeout: float = PRECOUNT_TIMEOUT,
    memory_limit: int = MEMORY_LIMIT,
) -> Problem:
    """Compiles a file in XCSP, CSV, UVL, DIMACS or FlatZinc, compressed or not. Raises `InputError`.

    Only variant tables (CSV or .xlsx) and their .rules come as several files.
    `forbidden` names the tables of forbidden rows.
    `rules` says whether conflicts can name the source's rules; "auto" is for CSV, UVL and DIMACS.
    `precount` stores the decision graph, or warns if that takes over `precount_timeout` seconds.
    `memory_limit`, in bytes, refuses a table that is estimated to need more.
    """
    banned = [forbidden] if isinstance(forbidden, (str, os.PathLike)) else forbidden
    inputs = [
        (native_path(path), None, forbids) for group, forbids in ((paths, False), (banned, True)) for path in group
    ]
    return with_warnings(_core.compile(inputs, options_of(format, rules, precount, precount_timeout, memory_limit)))


def compile_text(
    text: str | bytes,
    *,
    name: str = "<text>",
    format: Format = "auto",
    rules: Rules = "auto",
    precount: bool = False,
    precount_timeout: float = PRECOUNT_TIMEOUT,
    memory_limit: int = MEMORY_LIMIT,
) -> Problem:
    """As `compile`, for the content of a file of that name. A variant table needs `format="csv"` or such a name."""
    if not isinstance(text, (str, bytes, bytearray)):
        raise TypeError(f"the text must be a str or bytes, not {type(text).__name__}")
    # A str has no encoding left, so the mark overrules any that its XML declaration names.
    content = text.removeprefix("\ufeff").encode("utf-8-sig") if isinstance(text, str) else bytes(text)
    options = options_of(format, rules, precount, precount_timeout, memory_limit)
    return with_warnings(_core.compile([(native_path(name), content, False)], options))
