"""Times becc plus berun beside other solvers, whole process, one at a time.

SUITE is a TSV file with the columns file and status. Files named generated/gen-SERIES-s1.xml are
written on demand; the others lie beside SUITE. A satisfiable instance counts with our median over three
seeds. A time-out counts as the limit, and so does a peer's false solution. Any other wrong answer stops the run.
"""

import argparse
import csv
import re
import shlex
import statistics
import sys
import tempfile
from pathlib import Path

from .generate import write_instance
from .runs import SATISFIABLE, Becc, Limits, Outside, Run, WrongAnswer
from .runs import add_programs_flag, check_officially, check_solutions, has_false_solution
from .runs import named_command, read_rows, short_name, unpacked

Times = dict[str, dict[str, float]]  # by instance, then by solver
OURS = "becc"
FASTEST = "fastest peer"


def locate(row: dict[str, str], options: argparse.Namespace) -> tuple[Path, str]:
    """The instance, and its status if that is known."""
    generated = re.fullmatch(r"generated/gen-(.+)-s(\d+)\.xml", row["file"])
    if not generated:
        return options.suite.parent / row["file"], row["status"]
    seed = options.generator_seed or int(generated[2])
    return write_instance(options.generated, generated[1], seed), row["status"] if seed == int(generated[2]) else "-"


def run_ours(solver: Becc, instance: Path, options: argparse.Namespace, scratch: Path) -> list[Run]:
    def run_seed(seed: int) -> Run:
        limits = Limits(options.limit)
        repeats = [solver.run(instance, limits, scratch, f"--seed={seed}") for _ in range(options.repeat)]
        return sorted(repeats, key=lambda run: run.seconds)[len(repeats) // 2]

    runs = [run_seed(0)]
    if runs[0].status == SATISFIABLE and options.checker:
        check_officially(options.checker, instance, runs[0], scratch)
    if runs[0].status == SATISFIABLE:
        runs += [run_seed(1), run_seed(2)]
    for run in runs:
        if run.status == SATISFIABLE:
            check_solutions(solver.programs, instance, run)
    return runs


def measure(
    instance: Path, status: str, options: argparse.Namespace, scratch: Path
) -> tuple[str, dict[str, float], float]:
    """The status, each solver's seconds, and our peak memory."""
    limits = Limits(options.limit)
    plain = unpacked(instance, scratch)
    common = ("--one-solution",) if options.one_solution else ()
    runs = {OURS: run_ours(Becc(options.programs, common), plain, options, scratch)}
    for name, flags in options.variant:
        variant = Becc(options.programs, common, tuple(shlex.split(flags.command)))
        runs[name] = run_ours(variant, plain, options, scratch)
    for name, flags in options.compiled_variant:
        runs[name] = run_ours(Becc(options.programs, (*common, *shlex.split(flags.command))), plain, options, scratch)
    peer_limits = limits
    for name, peer in options.peer:
        run = peer.run(plain, peer_limits, scratch)
        if run.status == SATISFIABLE and has_false_solution(options.programs, plain, run):
            run.status = "a false solution"
        runs[name] = [run]
        if options.fastest_only and run.answered:
            peer_limits = Limits(run.seconds)
    for name, own in runs.items():
        if not own[0].answered and own[0].status != "TIMEOUT":
            print(f"{name} gave {own[0].status} on {instance.name}, counted as the limit", file=sys.stderr)
    statuses = {run.status for own in runs.values() for run in own if run.answered} | ({status} - {"-"})
    if len(statuses) > 1:
        answers = ", ".join(f"{name} {own[0].status}" for name, own in runs.items())
        raise WrongAnswer(f"the answers on {instance.name} differ: expected {status}, {answers}")
    seconds = {
        name: statistics.median(run.seconds if run.answered else limits.seconds for run in own)
        for name, own in runs.items()
    }
    if options.fastest_only:
        seconds[FASTEST] = min(seconds.pop(name) for name, _ in options.peer)
    return min(statuses, default="UNKNOWN"), seconds, max(run.megabytes for run in runs[OURS])


def speedup(seconds: dict[str, float], rivals: list[str]) -> float:
    return min(seconds[name] for name in rivals) / seconds[OURS]


def print_standings(times: Times, peers: list[str], limit: float) -> None:
    trivial = 0.1  # below this, starting the process is most of the time
    solved = {name: sum(row[name] < limit for row in times.values()) for name in [OURS, *peers]}
    solved["the peers together"] = sum(min(row[name] for name in peers) < limit for row in times.values())
    print(f"Solved, of {len(times)}:", ", ".join(f"{name} {count}" for name, count in solved.items()))
    ratios = {name: speedup(row, peers) for name, row in times.items() if min(row[peer] for peer in peers) > trivial}
    if ratios:
        worst = min(ratios, key=lambda name: ratios[name])
        print(
            f"On the {len(ratios)} where the best peer needs over {trivial} s: "
            f"{statistics.geometric_mean(ratios.values()):.2f}, and at least {ratios[worst]:.2f} ({worst})"
        )


def write_results(folder: Path, times: Times, statuses: dict[str, str], peers: list[str]) -> None:
    from .plots import plot_times  # only this needs matplotlib

    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "speed.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["instance", "status", *next(iter(times.values()))])
        writer.writerows([name, statuses[name], *(f"{s:.4f}" for s in row.values())] for name, row in times.items())
    plot_times(times, [OURS, *peers], folder / "speed.png")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", type=Path)
    parser.add_argument(
        "--peer", type=named_command, action="append", default=[], metavar="NAME=COMMAND",
        help="another solver; {} stands for the instance. gecode-ct is always one, if it was built",
    )
    parser.add_argument(
        "--variant", type=named_command, action="append", default=[], metavar="NAME=FLAGS",
        help="also time berun with these flags",
    )
    parser.add_argument(
        "--compiled-variant", type=named_command, action="append", default=[], metavar="NAME=FLAGS",
        help="also time becc with these flags",
    )
    parser.add_argument("--repeat", type=int, default=1, metavar="N", help="take each of our times as a median of N")
    parser.add_argument(
        "--fastest-only", action="store_true",
        help="stop a peer once it is slower than an earlier one, and report only the fastest",
    )
    parser.add_argument("--one-solution", action="store_true", help="compile with that flag, as besolve does")
    parser.add_argument("--no-gecode", action="store_true")
    parser.add_argument("--only", default="", metavar="REGEX", help="rows whose file matches")
    parser.add_argument("--kind", metavar="WORD", help="rows with this in the column `kind`, such as CSP")
    parser.add_argument("--checker", metavar="COMMAND", help="also pass the instance and our solution to this")
    parser.add_argument("--limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--generator-seed", type=int, metavar="N", help="other instances of the generated series")
    parser.add_argument("--generated", type=Path, metavar="FOLDER", help="their folder (default build/generated)")
    parser.add_argument("--out", type=Path, metavar="FOLDER", help="write speed.csv and speed.png there")
    add_programs_flag(parser)
    options = parser.parse_args()
    options.generated = options.generated or options.programs.parent / "generated"
    gecode = options.programs / "gecode-ct"
    if gecode.exists() and not options.no_gecode:
        options.peer.insert(0, ("gecode", Outside(shlex.quote(str(gecode)))))
    if not options.peer and (options.fastest_only or not options.variant + options.compiled_variant):
        parser.error("nothing to compare with: install libgecode-dev and build again, or give --peer")
    return options


def main() -> int:
    options = parse_arguments()
    peers = [FASTEST] if options.fastest_only else [name for name, _ in options.peer]
    others = [name for name, _ in options.variant + options.compiled_variant] + peers
    times: Times = {}
    statuses: dict[str, str] = {}
    megabytes: dict[str, float] = {}
    print("| instance | status |", " | ".join([OURS, *others]), "| best peer / becc |")
    print("|---|---|" + "--:|" * (len(others) + 2))
    with tempfile.TemporaryDirectory() as scratch:
        for row in read_rows(options.suite):
            if not re.search(options.only, row["file"]) or options.kind not in (None, row.get("kind")):
                continue
            instance, status = locate(row, options)
            name = short_name(instance.name)
            statuses[name], times[name], megabytes[name] = measure(instance, status, options, Path(scratch))
            cells = " | ".join(f"{seconds:.3f}" for seconds in times[name].values())
            ratio = f"{speedup(times[name], peers):.1f}" if peers else "-"
            print(f"| {name} | {statuses[name].removesuffix('ISFIABLE').lower()} | {cells} | {ratio} |", flush=True)
    if not times:
        sys.exit("no row is selected")
    print("\nGeometric mean of their time over ours:")
    for label, rivals in [(name, [name]) for name in others] + ([("best peer", peers)] if peers else []):
        print(f"  {label}: {statistics.geometric_mean(speedup(row, rivals) for row in times.values()):.2f}")
    if peers:
        print_standings(times, peers, options.limit)
    print(f"Our peak memory: {max(megabytes.values()):.0f} MB")
    if options.out:
        write_results(options.out, times, statuses, peers)
    return 0
