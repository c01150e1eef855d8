"""Solves PyCSP3 models. After `from pycsp3 import *`, add `from becc.pycsp3 import solve`."""

import os
from importlib import metadata
from pathlib import Path
from typing import Any

import pycsp3
from pycsp3.solvers.solver import SolverProcess

from ._compiler import compile
from ._errors import UsageError

__all__ = ["Becc", "solve"]


def _program_folders() -> list[str]:
    """Where pip put this package's programs, which need not be on the PATH."""
    try:
        files = metadata.files("becc") or []
    except metadata.PackageNotFoundError:
        return []
    return [str(Path(str(file.locate())).resolve().parent) for file in files if file.name == "besolve"]


class Becc(SolverProcess):  # type: ignore[misc]
    """A PyCSP3 solver that runs besolve. It takes the general options `limit` and `seed`."""

    def __init__(self) -> None:
        super().__init__(name="becc", command="besolve --compact", cp="")
        pycsp3._solver = self  # bound() and status() read this, and nothing public sets it

    def parse_general_options(self, text: str, options: dict[str, str], parsed: dict[str, str]) -> str:
        """PyCSP3's options as flags of besolve."""
        flags = {"limit_time": "--timeout", "limit_sols": "--solutions", "seed": "--seed"}
        words = [f"{flag}={parsed[name]}" for name, flag in flags.items() if name in parsed]
        return " ".join(words + ["--all"] * ("nolimit" in parsed))

    def solve(self, instance: tuple[str, bool], *arguments: Any, **options: Any) -> Any:
        """Returns PyCSP3's status. Where besolve fails, which PyCSP3 would call UNKNOWN, it raises `becc.Error`."""
        # PyCSP3 splits a command at its blanks, so that cannot hold the folder.
        path = os.environ.get("PATH", os.defpath)
        os.environ["PATH"] = os.pathsep.join([*_program_folders(), path])
        try:
            status = super().solve(instance, *arguments, **options)
        finally:
            os.environ["PATH"] = path
        if status == pycsp3.UNKNOWN and "s UNKNOWN" not in Path(self.last_log).read_text():
            compile(instance[0])  # PyCSP3 drops the message, and this raises it again
            raise UsageError(f"besolve ended without an answer on {instance[0]!r} with the options {self.options!r}")
        return status


def solve(
    *,
    sols: Any = None,
    timeout: float | None = None,
    options: str = "",
    filename: str | None = None,
    verbose: int = -1,
) -> Any:
    """As `pycsp3.solve`; `values`, `bound` and `n_solutions` then work as usual.

    `sols` is a number or ALL, `timeout` is in seconds, and `options` are flags of besolve.
    """
    solver = Becc()
    solver.setting(options if timeout is None else f"{options} --timeout={timeout}")
    limit = "" if sols is None else "limit=no" if sols == pycsp3.ALL else f"limit={sols}sols"
    return solver.solve(pycsp3.compile(filename, verbose=verbose), limit, verbose=verbose)
