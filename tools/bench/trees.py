"""Checks that the propagators do the same work, by counting every instance in FOLDER under a static order.

Propagators of equal strength must visit the same number of nodes, and stronger ones no more. Every encoding
must give the same count. Only runs that finish are compared. Where gecode-ct is
built, also reports the nodes per second of our Compact-Table over Gecode's.
"""

import argparse
import shlex
import statistics
import tempfile
from pathlib import Path

from .configurations import CONFIGURATIONS, paper_solver
from .runs import Limits, Outside, Run, WrongAnswer, add_programs_flag, instances_in, short_name, unpacked

STATIC = ("--var-order=lex", "--restarts=none", "--count")
# From the weakest: generalized arc consistency, the bipartite encoding, and full pairwise consistency.
STRENGTHS = (
    ("ct", "strbit", "str2", "htac", "hac", "hve-ac3bit", "cd", "smart-cd"),
    ("be", "be-ac3bit"),
    ("dual", "double", "dual-pw-ac", "double-pw-ac", "pw-ct"),
)
LONG_ENOUGH_TO_TIME = 0.02


def compare(name: str, runs: dict[str, Run]) -> None:
    nodes = {solver: int(run.statistics["NODES"]) for solver, run in runs.items() if run.answered}
    counts = {runs[solver].statistics["FOUND SOLUTIONS"] for solver in nodes}
    sizes = [size for group in STRENGTHS if (size := {nodes[solver] for solver in group if solver in nodes})]
    print(name, *(f"{solver}={count}" for solver, count in nodes.items()), flush=True)
    for solver, run in runs.items():
        if run.status == "ERROR" and "out of memory" not in run.output:
            raise OSError(f"{solver} failed on {name}: {run.output.strip()}")
    if len(counts) > 1:
        raise WrongAnswer(f"the counts of {name} differ: {sorted(counts)}")
    if any(len(size) > 1 for size in sizes) or any(min(a) < max(b) for a, b in zip(sizes, sizes[1:])):
        raise WrongAnswer(f"the search trees of {name} differ")


def node_rate(run: Run) -> float | None:
    seconds = run.statistics.get("SEARCH TIME", 0)
    return run.statistics["NODES"] / seconds if seconds >= LONG_ENOUGH_TO_TIME and run.statistics["NODES"] else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", metavar="REGEX", help="instances whose path matches")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--memory", type=int, default=8192, metavar="MEGABYTES", help="0 is no limit")
    add_programs_flag(parser)
    options = parser.parse_args()
    limits = Limits(options.timeout, options.memory)
    gecode = options.programs / "gecode-ct"
    complete = partial = 0
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        for instance in instances_in(options.folder, options.only):
            plain = unpacked(instance, scratch)
            runs: dict[str, Run] = {}
            for solver in sorted(CONFIGURATIONS, key=lambda solver: solver != "ct"):
                if not runs or runs["ct"].answered:
                    runs[solver] = paper_solver(options.programs, solver, *STATIC).run(plain, limits, scratch)
            compare(short_name(instance.name), runs)
            complete += all(run.answered for run in runs.values())
            partial += runs["ct"].answered and not all(run.answered for run in runs.values())
            if gecode.exists() and (ours := node_rate(runs["ct"])):
                baseline = Outside(f"{shlex.quote(str(gecode))} --static --timeout {options.timeout}")
                if theirs := node_rate(baseline.run(plain, Limits(options.timeout + 10), scratch)):
                    ratios.append(ours / theirs)
                    print(f"  nodes per second: ours {ours:.0f}, Gecode's {theirs:.0f}")
    print(f"{complete} compared in full, {partial} in part")
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"CT nodes per second over Gecode's: {mean:.2f} on {len(ratios)} instances, least {min(ratios):.2f}")
    return 0
