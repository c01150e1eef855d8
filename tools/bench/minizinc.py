"""Compares MiniZinc solvers on one instance of each family, which is a folder of FOLDER.

The instance is the family's smallest model with its median data file by size. Each solver gets its own flattening,
which is not timed, and then -f, one thread and the limit. Writes OUT/results.tsv a row at a time; run it again to
resume. Exits with 1 if two solvers disagree.
"""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path

from .runs import Limits, execute, read_rows

FLATTENING_SECONDS = 30
GRACE_SECONDS = 5
LATENESS_SECONDS = 0.3  # MiniZinc does not count its own start, and a solver may overrun
CLOSED = ("OPTIMUM", "SATISFIED", "UNSATISFIABLE")
COLUMNS = ("family", "solver", "sense", "status", "cost", "seconds")
Row = dict[str, str]


@dataclass(frozen=True)
class Solver:
    name: str
    configuration: str

    @staticmethod
    def parse(text: str) -> "Solver":
        name, _, configuration = text.partition("=")
        return Solver(name, configuration or name)


def instance_of(family: Path) -> list[Path]:
    models, data = (
        sorted(family.rglob(pattern), key=lambda file: (file.stat().st_size, file)) for pattern in ("*.mzn", "*.dzn")
    )
    whole = [model for model in models if re.search(r"^\s*solve\b", model.read_text(errors="replace"), re.MULTILINE)]
    whole = whole or models  # each then holds data, and includes a model under another ending
    return [whole[0], *([data[len(data) // 2]] if data else [])] if whole else []


def status_in(output: str, optimises: bool) -> str:
    if "=====UNSATISFIABLE=====" in output:
        return "UNSATISFIABLE"
    if "----------" not in output:
        return "FLOATS" if "floats are not" in output else "ERROR" if "=====ERROR" in output else "UNKNOWN"
    return "SATISFIED" if not optimises else "OPTIMUM" if "==========" in output else "BOUNDED"


def last_cost(output: str, shown: Path, scratch: Path) -> str:
    """From the model's own output item. Whatever else the solver printed would be a syntax error there."""
    solution = output.split("----------")[-2]
    raw = scratch / "raw.txt"
    raw.write_text("\n".join([*re.findall(r"^\w+ = [^;]*;", solution, re.MULTILINE), "----------\n"]))
    values = execute(["sh", "-c", 'minizinc --ozn-file "$0" < "$1"', shown, raw], Limits(FLATTENING_SECONDS), scratch)
    cost = re.search(r"^_objective = (.*);", values.output, re.MULTILINE)
    if cost is None:
        raise RuntimeError(f"a solution has no cost: {values.output[:500]}")
    return cost[1] if re.fullmatch(r"-?\d+", cost[1]) else "-"  # a float


def run(family: Path, solver: Solver, seconds: float, scratch: Path) -> Row:
    flat, shown = scratch / "model.fzn", scratch / "model.ozn"
    start = ["minizinc", "--solver", solver.configuration]
    flattening = execute(
        [
            *start,
            "-c",
            "--output-mode",
            "dzn",
            "--output-objective",
            "--fzn",
            flat,
            "--ozn",
            shown,
            *instance_of(family),
        ],
        Limits(FLATTENING_SECONDS),
        scratch,
    )
    if flattening.status:
        return dict(zip(COLUMNS, (family.name, solver.name, "-", "UNFLATTENED", "-", "-")))
    goal = re.search(r"\b(minimize|maximize) +(\w+);\s*$", flat.read_text(errors="replace")[-200:])
    flags = ["-f", "-t", str(round(1000 * seconds)), *(["-a"] if goal else [])]
    solved = execute([*start, *flags, flat], Limits(seconds + GRACE_SECONDS), scratch)
    status = status_in(solved.output, goal is not None)
    cost = last_cost(solved.output, shown, scratch) if status in ("OPTIMUM", "BOUNDED") else "-"
    return dict(
        zip(COLUMNS, (family.name, solver.name, goal[1] if goal else "-", status, cost, f"{solved.seconds:.2f}"))
    )


def beats(row: Row, other: Row) -> bool:
    if "-" in (row["cost"], other["cost"]):
        return row["cost"] != "-"
    return (int(row["cost"]) - int(other["cost"])) * (1 if row["sense"] == "maximize" else -1) > 0


def refutes(row: Row, other: Row) -> bool:
    if other["status"] == "UNSATISFIABLE":
        return row["status"] in ("OPTIMUM", "BOUNDED", "SATISFIED")
    return other["status"] == "OPTIMUM" and other["cost"] != "-" and beats(row, other)


def summarise(rows: list[Row], solvers: list[Solver], seconds: float) -> bool:
    """Returns whether all agree."""
    tables = {solver.name: {row["family"]: row for row in rows if row["solver"] == solver.name} for solver in solvers}
    ours = {
        family: row for family, row in tables[solvers[0].name].items() if row["status"] not in ("UNFLATTENED", "FLOATS")
    }
    print(f"{len(ours)} instances without floats\n")
    print("| Solver | Closed | Errors | The first's bound is as good |\n|---|--:|--:|--:|")
    disagreements = []
    for name, table in tables.items():
        pairs = [(row, table[family]) for family, row in ours.items() if family in table]
        bounds = [not beats(other, row) for row, other in pairs if row["sense"] != "-"]
        in_time = seconds + LATENESS_SECONDS
        closed = sum(other["status"] in CLOSED and float(other["seconds"]) <= in_time for _, other in pairs)
        errors = sum(other["status"] in ("ERROR", "UNFLATTENED") for _, other in pairs)
        print(f"| {name} | {closed} | {errors} | {sum(bounds)} of {len(bounds)} |")
        disagreements += [
            f"{name} on {row['family']}" for row, other in pairs if refutes(row, other) or refutes(other, row)
        ]
    for each in disagreements:
        print("The first disagrees with", each)
    return not disagreements


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument(
        "--solver", type=Solver.parse, action="append", required=True, metavar="NAME=FILE.msc", help="ours first"
    )
    parser.add_argument("--only", default="", metavar="REGEX", help="families whose name matches")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    results = options.out / "results.tsv"
    if not results.exists():
        results.write_text("\t".join(COLUMNS) + "\n")
    done = {(row["family"], row["solver"]) for row in read_rows(results)}
    families = [
        path for path in sorted(options.folder.iterdir()) if re.search(options.only, path.name) and instance_of(path)
    ]
    for family, solver in ((family, solver) for family in families for solver in options.solver):
        if (family.name, solver.name) not in done:
            line = "\t".join(run(family, solver, options.timeout, options.out).values())
            print(line, flush=True)
            with results.open("a") as file:
                print(line, file=file)
    return 0 if summarise(read_rows(results), options.solver, options.timeout) else 1
