"""Runs a solver under limits, and reads its answer."""

import argparse
import bz2
import contextlib
import csv
import gzip
import lzma
import os
import re
import resource
import shlex
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

SATISFIABLE = "SATISFIABLE"
UNSATISFIABLE = "UNSATISFIABLE"
OPTIMUM = "OPTIMUM"
COST_LINE = r"^o +(-?\d+)"
COLOUR_CODE = r"\x1b\[[0-9;]*m"
EXIT_UNSUPPORTED = 3
UNPACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".lzma": lzma.decompress,
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
}


class WrongAnswer(Exception):
    pass


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: int = 0  # 0 is no limit
    traces_costs: bool = False  # whether to note when each `o` line comes, which takes a thread


@dataclass
class Run:
    """One solver on one instance. A time-out counts as the limit."""

    status: str  # the word after `s`, or TIMEOUT or ERROR
    seconds: float
    output: str = ""
    exit_code: int = 0
    megabytes: float = 0  # at its peak, and never less than this script had when it forked
    initial_seconds: float | None = None  # before the search began
    statistics: dict[str, float] = field(default_factory=dict)
    cost_seconds: list[float] = field(default_factory=list)

    @property
    def answered(self) -> bool:
        return self.status in (SATISFIABLE, UNSATISFIABLE, OPTIMUM)

    @property
    def costs(self) -> list[int]:
        """Of its `o` lines."""
        return [int(cost) for cost in re.findall(COST_LINE, self.output, re.MULTILINE)]


def trace_costs(log: Path, start: float, ended: threading.Event, moments: list[float]) -> None:
    with log.open(errors="replace") as file:
        text, is_last = "", False
        while not is_last:
            is_last = ended.wait(0.005)
            whole, _, text = (text + file.read()).rpartition("\n")
            found = re.findall(COST_LINE, re.sub(COLOUR_CODE, "", whole), re.MULTILINE)
            moments += [time.perf_counter() - start] * len(found)


def execute(command: Sequence[str | Path], limits: Limits, scratch: Path) -> Run:
    """The status is empty for a command that succeeds without printing one."""

    def limit_memory() -> None:
        resource.setrlimit(resource.RLIMIT_DATA, (limits.megabytes << 20,) * 2)

    def kill() -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    log = scratch / "output.txt"
    with log.open("w") as sink:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=sink,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            preexec_fn=limit_memory if limits.megabytes else None,
        )
        # Waiting with a timeout polls, which would round short runs up.
        timer = threading.Timer(limits.seconds, kill)
        timer.start()
        ended = threading.Event()
        moments: list[float] = []
        tracer = threading.Thread(target=trace_costs, args=(log, start, ended, moments))
        if limits.traces_costs:
            tracer.start()
        try:
            _, wait_status, usage = os.wait4(process.pid, 0)
            code = process.returncode = os.waitstatus_to_exitcode(wait_status)
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            kill()
            ended.set()
            if limits.traces_costs:
                tracer.join()
    output = re.sub(COLOUR_CODE, "", log.read_text(errors="replace"))
    megabytes = usage.ru_maxrss / 1024
    if seconds >= limits.seconds:
        return Run("TIMEOUT", limits.seconds, output, megabytes=megabytes, cost_seconds=moments)
    status = re.search(r"^s (\w+)", output, re.MULTILINE)
    figures = re.findall(r"^d ([A-Z][A-Z ]*?) +(\d[\d.e+-]*)\s*$", output, re.MULTILINE)
    word = status[1] if status else "ERROR" if code != 0 else ""
    statistics = {name: float(value) for name, value in figures}
    return Run(word, seconds, output, code, megabytes, statistics=statistics, cost_seconds=moments)


@dataclass(frozen=True)
class Becc:
    """becc, then berun, within one limit."""

    programs: Path
    compile_flags: tuple[str, ...] = ()
    run_flags: tuple[str, ...] = ()

    def run(self, instance: Path, limits: Limits, scratch: Path, *more_flags: str) -> Run:
        file = scratch / "problem.bcsp"
        file.unlink(missing_ok=True)
        compiled = execute([self.programs / "becc", instance, "-o", file, *self.compile_flags], limits, scratch)
        if compiled.status:
            return compiled
        # berun stops by itself, so that even a time-out has statistics.
        rest = limits.seconds - compiled.seconds
        flags = [*self.run_flags, *more_flags, f"--timeout={rest + 0.001:.3f}"]
        solved = execute([self.programs / "berun", file, *flags], replace(limits, seconds=rest + 2), scratch)
        solved.seconds += compiled.seconds
        solved.cost_seconds = [compiled.seconds + seconds for seconds in solved.cost_seconds]
        solved.megabytes = max(solved.megabytes, compiled.megabytes)
        if "SEARCH TIME" in solved.statistics:
            solved.initial_seconds = solved.seconds - solved.statistics["SEARCH TIME"]
        if solved.exit_code != 0:  # also after an answer
            solved.status = "ERROR"
        elif solved.seconds >= limits.seconds:
            solved.status, solved.seconds = "TIMEOUT", limits.seconds
        return solved


@dataclass(frozen=True)
class Outside:
    """A command line that speaks the competition protocol. The instance replaces {}, or else comes last."""

    command: str

    def run(self, instance: Path, limits: Limits, scratch: Path) -> Run:
        words = shlex.split(self.command if "{}" in self.command else self.command + " {}")
        run = execute([word.replace("{}", str(instance)) for word in words], limits, scratch)
        run.status = run.status or "ERROR"
        return run


def named_command(text: str) -> tuple[str, Outside]:
    name, _, command = text.partition("=")
    if not name or not command:
        raise argparse.ArgumentTypeError("expected NAME=COMMAND")
    return name, Outside(command)


def solution_lines(run: Run) -> str:
    return "".join(line for line in run.output.splitlines(keepends=True) if line.startswith("v "))


def run_becheck(programs: Path, instance: Path, run: Run) -> subprocess.CompletedProcess[str]:
    return subprocess.run([programs / "becheck", instance], input=solution_lines(run), capture_output=True, text=True)


def has_false_solution(programs: Path, instance: Path, run: Run) -> bool:
    """For a peer, which is trusted if it prints none."""
    return "is violated" in run_becheck(programs, instance, run).stderr


def check_officially(checker: str, instance: Path, run: Run, scratch: Path) -> None:
    """`checker` takes an instance and a file with a solution, as XCSP3's SolutionChecker does."""
    solution = scratch / "solution.xml"
    solution.write_text(solution_lines(run).splitlines()[-1].removeprefix("v "))
    checked = subprocess.run([*shlex.split(checker), instance, solution], capture_output=True, text=True)
    if not re.search(r"^OK\b", checked.stdout, re.MULTILINE):
        raise WrongAnswer(f"the checker rejects the solution of {instance.name}: {checked.stdout[-500:]}")


def check_solutions(programs: Path, instance: Path, run: Run) -> None:
    checked = run_becheck(programs, instance, run)
    if checked.returncode == EXIT_UNSUPPORTED:
        print(f"not checked: {checked.stderr.strip()}")
    elif checked.returncode != 0:
        raise WrongAnswer(f"becheck rejects the solution of {instance.name}: {checked.stderr.strip()}")


def unpacked(instance: Path, scratch: Path) -> Path:
    """So that no solver is timed on decompression."""
    if instance.suffix not in UNPACKERS:
        return instance
    plain = scratch / instance.stem
    plain.write_bytes(UNPACKERS[instance.suffix](instance.read_bytes()))
    return plain


def instances_in(folder: Path, pattern: str = "") -> list[Path]:
    found = [path for path in sorted(folder.rglob("*.xml*")) if path.suffix in (".xml", *UNPACKERS)]
    found = [path for path in found if re.search(pattern, str(path.relative_to(folder)))]
    if not found:
        raise FileNotFoundError(f"{folder} holds no matching instance")
    return found


def short_name(file: str) -> str:
    return re.sub(r"\.xml(\.\w+)?$", "", Path(file).name)


def read_rows(path: Path) -> list[dict[str, str]]:
    """Of a TSV file. An empty cell reads as `-`."""
    with path.open(newline="") as file:
        return [{name: cell or "-" for name, cell in row.items()} for row in csv.DictReader(file, delimiter="\t")]


def add_programs_flag(parser: argparse.ArgumentParser) -> None:
    default = Path(__file__).resolve().parents[2] / "build/bin"
    parser.add_argument(
        "--bin", dest="programs", type=lambda text: Path(text).resolve(), default=default, metavar="FOLDER",
        help="the programs (default build/bin)",
    )
