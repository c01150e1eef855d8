"""Runs the experiment of Wang and Yap (IJCAI 2020) on every instance in FOLDER.

Writes OUT/results.csv, a row at a time, and OUT/report.md with its figures. Run it again to resume.
Stops if two configurations disagree or a solution fails becheck. `generate FOLDER` makes instances.
"""

import argparse
import csv
import dataclasses
import json
import sys
import tempfile
from pathlib import Path

from .configurations import CONFIGURATIONS, paper_solver
from .report import write_report
from .results import NO_ORDER, Result, load_results
from .runs import SATISFIABLE, Limits, Run, WrongAnswer
from .runs import add_programs_flag, check_solutions, instances_in, named_command, unpacked

PAPERS_FOUR = ["strbit", "ct", "htac", "be"]
ORDERS = ["wdeg", "activity", "impact", "ddeg", "lex"]


class Experiment:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.limits = Limits(options.timeout, options.memory)
        self.file: Path = options.out / "results.csv"
        self.results = load_results(self.file)
        self.jobs = [(name, order) for order in options.orders for name in options.configs]
        self.jobs += [(name, NO_ORDER) for name, _ in options.solver]
        with self.file.open("w", newline="") as file:  # drops a row that an interruption cut short
            header = [field.name for field in dataclasses.fields(Result)]
            csv.writer(file, lineterminator="\n").writerows([header, *map(dataclasses.astuple, self.results)])

    def run_job(self, instance: Path, solver: str, order: str) -> Run:
        if order == NO_ORDER:
            run: Run = dict(self.options.solver)[solver].run(instance, self.limits, self.scratch)
            return run
        ours = paper_solver(self.options.programs, solver, f"--var-order={order}")
        return ours.run(instance, self.limits, self.scratch)

    def run_instance(self, instance: Path, name: str) -> None:
        earlier = [result for result in self.results if result.instance == name]
        jobs = [job for job in self.jobs if job not in {(result.solver, result.order) for result in earlier}]
        plain = unpacked(instance, self.scratch) if jobs else instance
        for solver, order in jobs:
            run = self.run_job(plain, solver, order)
            print(f"{name} {solver} {order}: {run.status} in {run.seconds:.3f} s", flush=True)
            for other in earlier:
                if run.answered and other.answered and other.status != run.status:
                    raise WrongAnswer(f"on {name}, {solver} says {run.status} and {other.solver} {other.status}")
            if run.status == SATISFIABLE and (order != NO_ORDER or "<instantiation" in run.output):
                check_solutions(self.options.programs, plain, run)
            earlier.append(Result.of(name, solver, order, run, self.limits))
            self.results.append(earlier[-1])
            with self.file.open("a", newline="") as file:
                csv.writer(file, lineterminator="\n").writerow(dataclasses.astuple(earlier[-1]))


def claim_folder(out: Path, limits: dict[str, float]) -> None:
    """Results under different limits must not be mixed."""
    out.mkdir(parents=True, exist_ok=True)
    record = out / "limits.json"
    if record.exists() and json.loads(record.read_text()) != limits:
        sys.exit(f"{out} holds results under other limits: {record.read_text()}")
    record.write_text(json.dumps(limits))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--configs", nargs="+", choices=CONFIGURATIONS, default=PAPERS_FOUR)
    parser.add_argument("--orders", nargs="+", choices=ORDERS, default=ORDERS[:4])
    parser.add_argument(
        "--solver", type=named_command, action="append", default=[], metavar="NAME=COMMAND",
        help="an outside solver; {} stands for the instance",
    )
    parser.add_argument("--only", default="", metavar="REGEX", help="instances whose path matches")
    parser.add_argument("--timeout", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--memory", type=int, default=8192, metavar="MEGABYTES", help="0 is no limit")
    parser.add_argument(
        "--trivial", type=float, default=0.1, metavar="SECONDS",
        help="leave out of Table 1 what every configuration searches faster than this (the paper: 2)",
    )
    add_programs_flag(parser)
    options = parser.parse_args()
    if any(name in CONFIGURATIONS for name, _ in options.solver):
        parser.error("an outside solver cannot take the name of a configuration")
    instances = {str(path.relative_to(options.folder)): path for path in instances_in(options.folder, options.only)}
    claim_folder(options.out, {"timeout": options.timeout, "memory": options.memory})
    with tempfile.TemporaryDirectory() as scratch:
        experiment = Experiment(options, Path(scratch))
        for name, instance in instances.items():
            experiment.run_instance(instance, name)
    wanted = [r for r in experiment.results if r.instance in instances and (r.solver, r.order) in experiment.jobs]
    write_report(wanted, experiment.limits, options.trivial, options.out)
    print("wrote", options.out / "report.md")
    return 0
