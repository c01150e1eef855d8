"""Solves random models with each lowering, and with other solvers, and stops at the first disagreement.

Solutions are checked, and counts compared up to a few thousand. A peer that contradicts a checked solution, or
prints a false one, is only reported.
"""

import argparse
import collections
import tempfile
from pathlib import Path

from .random_models import ModelWriter
from .runs import SATISFIABLE, Becc, Limits, WrongAnswer
from .runs import add_programs_flag, check_solutions, has_false_solution, named_command

LOWERINGS = ("auto", "tables", "primitives")
MOST_COUNTED = 2000


def compare(seed: int, options: argparse.Namespace, scratch: Path, tally: collections.Counter[str]) -> None:
    instance = scratch / f"seed-{seed}.xml"
    instance.write_text(ModelWriter(seed).model())
    limits = Limits(options.limit)
    counts = {}
    for lowering in LOWERINGS:
        solver = Becc(options.programs, (f"--lowering={lowering}",), (f"--seed={seed % 3}", "--learning=on"))
        run = solver.run(instance, limits, scratch, f"--solutions={MOST_COUNTED}")
        if run.status == "TIMEOUT":
            tally["time-outs"] += 1
            continue
        if not run.answered:
            raise WrongAnswer(f"seed {seed}, {lowering}: {run.output}")
        if run.status == SATISFIABLE:
            check_solutions(options.programs, instance, run)
        counts[lowering] = run.statistics["FOUND SOLUTIONS"]
        tally["failures met"] += int(run.statistics["FAILS"])
    if len(set(counts.values())) > 1:
        raise WrongAnswer(f"seed {seed}: the counts are {counts}")
    if not counts:
        return
    satisfiable = any(counts.values())
    tally["satisfiable" if satisfiable else "unsatisfiable"] += 1
    for name, peer in options.peer:
        run = peer.run(instance, limits, scratch)
        if not run.answered:
            continue
        if (run.status == SATISFIABLE) == satisfiable:
            tally[f"agreed by {name}"] += 1
        elif satisfiable or has_false_solution(options.programs, instance, run):
            print(f"seed {seed}: {name} is wrong")
        else:
            raise WrongAnswer(f"seed {seed}: {name} has a solution, and we have none")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--models", type=int, default=1000, metavar="N")
    parser.add_argument("--first-seed", type=int, default=0, metavar="N")
    parser.add_argument("--limit", type=float, default=5, metavar="SECONDS")
    parser.add_argument("--peer", type=named_command, action="append", default=[], metavar="NAME=COMMAND")
    add_programs_flag(parser)
    options = parser.parse_args()
    tally: collections.Counter[str] = collections.Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(options.first_seed, options.first_seed + options.models):
            compare(seed, options, Path(scratch), tally)
    print(", ".join(f"{count} {what}" for what, count in sorted(tally.items())))
    return 0
