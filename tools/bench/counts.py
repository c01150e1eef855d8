"""Times exact counts, and checks them against the known answers in FOLDER/expected.tsv.

Columns: file and solutions, and any of core and dead, the features that all products have and that none has.
`-` is unknown. Each time is of the whole process on the unpacked file, and the median of the runs.
Exits with 1 on a wrong answer.
"""

import argparse
import re
import statistics
import tempfile
from pathlib import Path

from .runs import Limits, Outside, Run, WrongAnswer, add_programs_flag, execute, named_command, read_rows, unpacked


def check_count(row: dict[str, str], run: Run) -> str | None:
    found = re.search(r"^d FOUND SOLUTIONS (\d+)\nd COMPLETE EXPLORATION$", run.output, re.MULTILINE)
    if run.status in ("ERROR", "UNSUPPORTED") or (found and row["solutions"] not in ("-", found[1])):
        raise WrongAnswer(f"{row['file']}: {run.output[-300:]}")
    return found[1] if found else None


def time_domains(row: dict[str, str], file: Path, options: argparse.Namespace, scratch: Path) -> str:
    run = execute([options.programs / "besolve", file, "--domains"], Limits(options.timeout), scratch)
    domains = re.findall(r'^d DOMAIN (?:".*"|\S+) (.*)$', run.output, re.MULTILINE)
    for column, value in (("core", "1"), ("dead", "0")):
        if run.answered and row[column] not in ("-", str(domains.count(value))):
            raise WrongAnswer(f"{row['file']} has {row[column]} {column} features, not {domains.count(value)}")
    return f"{run.seconds:.3f}" if run.answered else "-"


def median_seconds(runs: list[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def measure(row: dict[str, str], options: argparse.Namespace, scratch: Path) -> tuple[float, float] | None:
    """Prints a row. Returns our seconds and the peer's, if both have counted."""
    file = unpacked(options.folder / row["file"], scratch)
    limits = Limits(options.timeout)
    peer: Outside | None = options.peer[1] if options.peer and file.suffix in (".dimacs", ".cnf") else None
    ours: list[Run] = []
    theirs: list[Run] = []
    for _ in range(options.runs):
        if not ours or ours[0].status != "TIMEOUT":
            ours.append(execute([options.programs / "besolve", file, "--count"], limits, scratch))
        if peer and (not theirs or theirs[0].status != "TIMEOUT"):
            theirs.append(peer.run(file, limits, scratch))
    count = check_count(row, ours[0])
    peer_has_counted = bool(theirs) and theirs[0].status != "TIMEOUT"
    if count and peer_has_counted and count not in theirs[0].output.split():
        raise WrongAnswer(f"{row['file']}: the peer prints another count")
    cells = [file.name, str(len(count)) if count else "-", f"{median_seconds(ours):.3f}" if count else "-"]
    cells.append(f"{median_seconds(theirs):.3f}" if peer_has_counted else "-")
    cells.append(time_domains(row, file, options, scratch) if "core" in row else "-")
    print("|", " | ".join(cells), "|", flush=True)
    return (median_seconds(ours), median_seconds(theirs)) if peer_has_counted else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--table", default="expected.tsv", metavar="NAME", help="another file of answers in FOLDER")
    parser.add_argument("--only", default="", metavar="REGEX", help="rows whose file matches")
    parser.add_argument("--peer", type=named_command, metavar="NAME=COMMAND", help="a counter for the DIMACS files")
    parser.add_argument("--timeout", type=float, default=15, metavar="SECONDS")
    parser.add_argument("--runs", type=int, default=3, metavar="N")
    add_programs_flag(parser)
    options = parser.parse_args()
    rows = [row for row in read_rows(options.folder / options.table) if re.search(options.only, row["file"])]
    if not rows or options.runs < 1:
        parser.error("there is nothing to run")
    print(f"| File | Digits | --count | {options.peer[0] if options.peer else 'peer'} | --domains |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        pairs = [pair for row in rows if (pair := measure(row, options, Path(scratch)))]
    if pairs:
        ours, theirs = (sum(side) for side in zip(*pairs))
        print(f"\nOn the {len(pairs)} that both count: {ours:.2f} s against {theirs:.2f} s, {theirs / ours:.1f} times")
    return 0
