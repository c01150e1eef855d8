"""Measures what compiling and loading cost: parsing beside `wc -w`, peak memory, and growth with the input.

Needs GNU time. Times are medians of several runs.
"""

import argparse
import os
import random
import re
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .generate import random_tables, to_xcsp3
from .runs import Limits, add_programs_flag, execute, short_name, unpacked

REPEATS = 7
MEGABYTE = 1e6
Command = Sequence[str | Path]

# Each is arity, variables, values, tables, rows; the density of the tables and of the graph stays the same.
GROWTH = {
    "tuples": ((5, 200, 7, 100, 5_000), (5, 200, 11, 100, 50_000)),
    "constraints": ((4, 3_000, 4, 3_000, 150), (4, 30_000, 4, 30_000, 150)),
}


def seconds(command: Command, scratch: Path) -> float:
    return statistics.median(execute(command, Limits(600), scratch).seconds for _ in range(REPEATS))


def peak_megabytes(command: Command, scratch: Path) -> float:
    record = scratch / "peak"
    subprocess.run(["time", "-f", "%M", "-o", record, *command], check=True, stdout=subprocess.DEVNULL)
    return int(record.read_text()) * 1024 / MEGABYTE


def parse_seconds(programs: Path, instance: Path, scratch: Path) -> float:
    outputs = [execute([programs / "becc", instance, "--stats"], Limits(600), scratch).output for _ in range(REPEATS)]
    return statistics.median(float(re.findall(r"^c parse +(\S+)", output, re.MULTILINE)[0]) for output in outputs)


def report_instance(programs: Path, instance: Path, scratch: Path) -> None:
    plain, file = unpacked(instance, scratch), scratch / "problem.bcsp"
    compiling = peak_megabytes([programs / "becc", plain, "-o", file], scratch)
    solving = peak_megabytes([programs / "berun", file, "--timeout=10"], scratch)
    source, compiled = (path.stat().st_size / MEGABYTE for path in (plain, file))
    line = f"{short_name(instance.name)}: {source:.1f} MB to {compiled:.2f} MB; peak {compiling:.0f}, {solving:.0f} MB"
    if source >= 30:
        line += f"; parse {parse_seconds(programs, plain, scratch):.3f} s"
        line += f", wc -w {seconds(['wc', '-w', plain], scratch):.3f} s"
    print(line, flush=True)


def report_growth(programs: Path, scratch: Path) -> None:
    for name, shapes in GROWTH.items():
        costs = []
        for shape in shapes:
            instance = scratch / "growth.xml"
            instance.write_text(to_xcsp3(random_tables(random.Random(1), *shape)))
            command: Command = [programs / "becc", instance, "-o", scratch / "problem.bcsp"]
            costs.append((seconds(command, scratch), peak_megabytes(command, scratch)))
        (time, memory), (more_time, more_memory) = costs
        print(
            f"ten times the {name}: {time:.3f} s to {more_time:.3f} s ({more_time / time:.1f} times),"
            f" {memory:.0f} MB to {more_memory:.0f} MB ({more_memory / memory:.1f} times)"
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("instances", type=Path, nargs="*")
    parser.add_argument("--growth", action="store_true", help="also compile generated instances of two sizes")
    add_programs_flag(parser)
    options = parser.parse_args()
    os.environ["LC_ALL"] = "C"
    with tempfile.TemporaryDirectory() as scratch:
        for instance in options.instances:
            report_instance(options.programs, instance, Path(scratch))
        if options.growth:
            report_growth(options.programs, Path(scratch))
    return 0
