"""Checks becc and berun against the known answers in FOLDER/expected.tsv.

Columns: file, and any of status, solutions, optimum, needs, peer_seconds; `-` is unknown.
Exits with 1 on a wrong answer, an error, or no answer within 10 s where a peer needs under 1 s.
"""

import argparse
import collections
import re
import tempfile
from pathlib import Path

from .runs import OPTIMUM, SATISFIABLE, UNSATISFIABLE, Becc, Limits, Run, WrongAnswer
from .runs import add_programs_flag, check_solutions, read_rows

EASY_FOR_A_PEER = 1
EXPECTED_WITHIN = 10


def judge(row: dict[str, str], run: Run, counted: Run | None) -> str:
    count = row.get("solutions", "-")
    status = row.get("status", "-" if count == "-" else UNSATISFIABLE if count == "0" else SATISFIABLE)
    if run.status == "ERROR" or (counted and counted.status == "ERROR"):
        return "ERROR"
    if run.status == "UNSUPPORTED":
        return "ok" if status == "UNSUPPORTED" else "REFUSED"
    if row.get("optimum", "-") != "-":
        status = UNSATISFIABLE if row["optimum"] == "none" else OPTIMUM
    if status == OPTIMUM and run.status == OPTIMUM and row.get("optimum", "-") not in ("-", str(run.costs[-1])):
        return "WRONG"
    if {status, run.status} == {OPTIMUM, SATISFIABLE}:
        return "ok" if run.status == OPTIMUM else "unknown"
    if run.answered and status not in ("-", run.status):
        return "WRONG"
    if counted and counted.answered and counted.statistics["FOUND SOLUTIONS"] != int(count):
        return "WRONG"
    peer = row.get("peer_seconds", "-")
    if peer != "-" and float(peer) < EASY_FOR_A_PEER and (not run.answered or run.seconds > EXPECTED_WITHIN):
        return "SLOW"
    return "ok" if run.answered and (counted is None or counted.answered) else "unknown"


def check_row(row: dict[str, str], options: argparse.Namespace, scratch: Path) -> str:
    solver = Becc(options.programs, tuple(options.becc.split()), tuple(options.berun.split()))
    instance = options.folder / row["file"]
    limits = Limits(options.timeout)
    run = solver.run(instance, limits, scratch)
    wants_count = run.answered and row.get("solutions", "-") != "-"
    counted = solver.run(instance, limits, scratch, "--count") if wants_count else None
    verdict = judge(row, run, counted)
    detail = run.output.strip().splitlines()[-1:] if verdict in ("ERROR", "REFUSED") else []
    try:
        if run.status in (SATISFIABLE, OPTIMUM):
            check_solutions(options.programs, instance, run)
    except WrongAnswer as fault:
        verdict, detail = "WRONG", [str(fault)]
    print(f"{verdict:8}{run.seconds:7.2f} s  {run.status:14}{row['file']}", *detail, flush=True)
    return verdict


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--table", default="expected.tsv", metavar="NAME", help="another file of answers in FOLDER")
    parser.add_argument("--only", default="", metavar="REGEX", help="rows whose file matches")
    parser.add_argument("--needs", metavar="WORD", help="rows with this in the column `needs`")
    parser.add_argument("--timeout", type=float, default=30, metavar="SECONDS")
    parser.add_argument("--becc", default="", metavar="FLAGS", help="as in --becc=--paper")
    parser.add_argument("--berun", default="", metavar="FLAGS")
    add_programs_flag(parser)
    options = parser.parse_args()
    rows = read_rows(options.folder / options.table)
    rows = [row for row in rows if re.search(options.only, row["file"]) and options.needs in (None, row.get("needs"))]
    if not rows:
        parser.error("no row is selected")
    with tempfile.TemporaryDirectory() as scratch:
        verdicts = collections.Counter(check_row(row, options, Path(scratch)) for row in rows)
    print(f"{len(rows)} instances:", ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    return 0 if set(verdicts) <= {"ok", "unknown"} else 1
