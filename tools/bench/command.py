"""The one command for benchmarks. It picks the subcommand, and turns failures into messages and exit codes."""

import importlib
import sys
from pathlib import Path
from typing import NoReturn

from .runs import WrongAnswer

# Each with its module, which is imported only when it is needed, since some need matplotlib or the package.
SUBCOMMANDS = {
    "speed": ("speed", "time becc beside other solvers"),
    "optima": ("optima", "compare how far solvers get on optimisation models"),
    "minizinc-suite": ("minizinc", "compare MiniZinc solvers"),
    "counts": ("counts", "time exact counts"),
    "resources": ("resources", "measure parsing, memory and growth"),
    "scaling": ("scaling", "measure threads, and project a cluster's speed-up"),
    "python-speed": ("python_speed", "time the Python package"),
    "corpus": ("corpus", "check against known answers"),
    "differential": ("differential", "check the lowerings against each other on random models"),
    "same-trees": ("trees", "check that the propagators of tables do the same work"),
    "generate": ("generate", "write instances shaped like the paper's"),
    "experiment": ("experiment", "repeat the paper's experiment"),
}


def usage() -> str:
    rows = "".join(f"\n  {name:16}{summary}" for name, (_, summary) in SUBCOMMANDS.items())
    return f"usage: benchmark SUBCOMMAND [--help | ARGUMENT...]\n{rows}"


def take_subcommand(arguments: list[str]) -> str:
    """A link named like a subcommand stands for it, and `speed` may be left out."""
    program = Path(arguments[0]).name
    if program in SUBCOMMANDS:
        return program
    if not arguments[1:] or arguments[1] in ("-h", "--help"):
        print(usage(), file=sys.stdout if arguments[1:] else sys.stderr)
        sys.exit(0 if arguments[1:] else 2)
    name = arguments.pop(1) if arguments[1] in SUBCOMMANDS else "speed"
    arguments[0] = f"{program} {name}"
    return name


def main() -> NoReturn:
    module, _ = SUBCOMMANDS[take_subcommand(sys.argv)]
    try:
        sys.exit(importlib.import_module(f".{module}", __package__).main())
    except WrongAnswer as fault:
        sys.exit(f"WRONG ANSWER: {fault}")
    except BrokenPipeError:
        sys.exit(1)
    except OSError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
