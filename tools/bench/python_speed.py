"""Times the Python package, which must be importable, side by side with the ways that it replaces.

First a random table, from NumPy and from an XML file. Next a model of many constraints, here and in CP-SAT if
OR-Tools is installed. Then, for each FILE.bcsp, a configurator's step in Python and in C++: a random valid
choice, then the valid domains or, with a stored graph, also the counts of all values.
"""

import argparse
import importlib.util
import multiprocessing
import random
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import becc
import numpy

from .runs import add_programs_flag

COLUMNS = 6
VALUES = 20
TURNS = 5


def in_own_process(work: Callable[[], object]) -> float:
    """Its seconds. In one process, what the last run left in the heap would weigh more than the input's form."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def measure() -> None:
        start = time.perf_counter()
        work()
        sender.send(time.perf_counter() - start)

    child = context.Process(target=measure)
    child.start()
    sender.close()
    child.join()
    return float(receiver.recv())


def time_tables(rows: int, repeats: int, scratch: Path) -> None:
    cells = numpy.random.default_rng(1).integers(0, VALUES, (rows, COLUMNS))
    names = [f"x[{column}]" for column in range(COLUMNS)]
    tuples = "".join(f"({','.join(map(str, row))})" for row in cells.tolist())
    file = scratch / "table.xml"
    # The table is on line 2, as in the model, since the file records that.
    file.write_text(
        f'<instance format="XCSP3" type="CSP"><variables><array id="x" size="[{COLUMNS}]">0..{VALUES - 1}</array>'
        f"</variables>\n<constraints><extension><list>x[]</list><supports>{tuples}</supports></extension>"
        "</constraints></instance>"
    )

    def from_numpy(declares: bool) -> becc.Problem:
        model = becc.Model()
        if declares:
            model.array("x", COLUMNS, range(VALUES))
        model.table(cells, names)
        return model.compile()

    ways: dict[str, Callable[[], becc.Problem]] = {
        "XML": lambda: becc.compile(file),
        "NumPy": lambda: from_numpy(True),
        "NumPy, undeclared variables": lambda: from_numpy(False),
    }
    seconds: dict[str, list[float]] = {name: [] for name in ways}
    for _ in range(repeats):
        for name, make in random.sample(list(ways.items()), len(ways)):
            seconds[name].append(in_own_process(make))
    if bytes(ways["XML"]()) != bytes(ways["NumPy"]()):
        raise RuntimeError("NumPy and XML give different files")
    for name, times in seconds.items():
        print(f"{rows} rows from {name}: {statistics.median(times):.4f} s")


def build(new_integer: Callable[[], Any], add: Callable[[Any], object], constraints: int, terms: int) -> None:
    """A tenth as many variables, and sums of them, by the operators that both packages have."""
    x = [new_integer() for _ in range(constraints // 10 + terms)]
    for number in range(constraints):
        first = number % (len(x) - terms + 1)
        add(sum((weight + 2) * x[first + weight] for weight in range(terms)) <= 50 * terms + number % 97)


def time_building(constraints: int, repeats: int) -> None:
    def ours(terms: int) -> None:
        model = becc.Model()
        build(lambda: model.int_var(0, 99), model.add, constraints, terms)

    ways = {"becc": ours}
    if importlib.util.find_spec("ortools"):
        cp_model = importlib.import_module("ortools.sat.python.cp_model")

        def theirs(terms: int) -> None:
            model = cp_model.CpModel()
            build(lambda: model.new_int_var(0, 99, ""), model.add, constraints, terms)

        ways["CP-SAT"] = theirs
    for terms in (2, 10):
        turns = [[in_own_process(lambda: way(terms)) for way in ways.values()] for _ in range(repeats)]
        figures = (f"{name} {statistics.median(times):.3f} s" for name, times in zip(ways, zip(*turns)))
        print(f"{constraints} sums of {terms} terms: {', '.join(figures)}")


def python_step(problem: becc.Problem, counts: bool, runs: int) -> float:
    """The median, in milliseconds, by the method of configuration-steps."""
    solver = becc.Solver(problem)
    chooser = random.Random(1)
    steps = []
    for _ in range(runs):
        solver.retract_all()
        domains = solver.valid_domains()
        while choices := [(name, values) for name, values in (domains or {}).items() if len(values) > 1]:
            name, values = chooser.choice(choices)
            value = chooser.choice(values)
            start = time.perf_counter()
            solver.assume(name, value)
            if counts:
                solver.value_counts()
            else:
                domains = solver.valid_domains()
            steps.append(1000 * (time.perf_counter() - start))
            if counts:
                domains = solver.valid_domains()
    return statistics.median(steps)


def time_steps(file: Path, options: argparse.Namespace) -> None:
    problem = becc.load(file)
    for counts in (False, True) if problem.has_graph else (False,):
        command = [options.programs / "configuration-steps", file, f"--runs={options.runs}"] + [
            "--value-counts"
        ] * counts
        theirs, own = [], []
        for _ in range(TURNS):
            theirs.append(float(re.findall(r"median (\S+) ms", subprocess.check_output(command, text=True))[0]))
            own.append(python_step(problem, counts, options.runs))
        native, ours = min(theirs), min(own)  # other load only ever adds time
        question = "counts" if counts else "domains"
        print(f"{file.name}, {question}: C++ {native:.4f} ms, Python {ours:.4f} ms, {ours / native:.2f} times")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE.bcsp")
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--constraints", type=int, default=100_000)
    parser.add_argument("--repeat", type=int, default=31, help="of each table")
    parser.add_argument("--runs", type=int, default=100, help="of the configurator")
    add_programs_flag(parser)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        time_tables(options.rows, options.repeat, Path(scratch))
    time_building(options.constraints, min(options.repeat, TURNS))
    for file in options.files:
        time_steps(file, options)
    return 0
