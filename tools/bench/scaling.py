"""Measures counting on two threads against one, and projects a cluster's speed-up from the times of many parts."""

import argparse
import heapq
import statistics
import tempfile
from pathlib import Path

from .runs import Limits, Run, WrongAnswer, add_programs_flag, execute


def makespan(seconds: list[float], workers: int) -> float:
    """Each part goes, in order, to the first worker that is free."""
    free_at = [0.0] * workers
    for part in seconds:
        heapq.heapreplace(free_at, free_at[0] + part)
    return max(free_at)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE.bcsp")
    parser.add_argument("--parts", type=int, default=1000, metavar="N")
    parser.add_argument("--repeat", type=int, default=5, metavar="N")
    add_programs_flag(parser)
    options = parser.parse_args()
    berun = [options.programs / "berun", options.file]
    with tempfile.TemporaryDirectory() as scratch:

        def count(*flags: str) -> Run:
            run = execute([*berun, "--count", *flags], Limits(24 * 3600), Path(scratch))
            if not run.answered:
                raise OSError(run.output)
            return run

        pairs = [(count(), count("--threads=2")) for _ in range(options.repeat)]
        parts_file = Path(scratch) / "parts"
        split = execute([*berun, f"--split={options.parts}"], Limits(3600), Path(scratch))
        parts_file.write_text(split.output)
        parts = [count(f"--parts={parts_file}", f"--part={part + 1}") for part in range(options.parts)]
    totals = {run.statistics["FOUND SOLUTIONS"] for pair in pairs for run in pair}
    totals.add(sum(run.statistics["FOUND SOLUTIONS"] for run in parts))
    if len(totals) > 1:
        raise WrongAnswer(f"the counts differ: {sorted(totals)}")
    one, two = (statistics.median(run.seconds for run in runs) for runs in zip(*pairs))
    seconds = [run.seconds for run in parts]
    print(f"{totals.pop():.0f} solutions. One thread {one:.3f} s, two {two:.3f} s: {one / two:.2f} times faster")
    print(f"Split {split.seconds:.3f} s; {len(parts)} parts {sum(seconds):.3f} s in all, longest {max(seconds):.3f} s")
    for workers in (16, 32, 64, 128, 256):
        print(f"Projected for {workers} workers: {one / (split.seconds + makespan(seconds, workers)):.1f} times faster")
    return 0
