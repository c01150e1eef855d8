"""The paper's algorithms, each as an encoding and a propagator."""

from pathlib import Path

from .runs import Becc

CONFIGURATIONS = {
    "strbit": ("table", "strbit"),
    "ct": ("table", "ct"),
    "htac": ("hve", "htac"),
    "be": ("be", "ac-be"),
    "be-ac3bit": ("be", "ac3bit"),
    "hve-ac3bit": ("hve", "ac3bit"),
    "dual": ("dual", "ac3bit"),
    "double": ("double", "ac3bit"),
    "str2": ("table", "str2"),
    "pw-ct": ("table", "pw-ct"),
    "hac": ("hve", "hac"),
    "dual-pw-ac": ("dual", "pw-ac"),
    "double-pw-ac": ("double", "pw-ac"),
    "cd": ("diagram", "cd"),
    "smart-cd": ("smart-diagram", "cd"),
}


def paper_solver(programs: Path, configuration: str, *run_flags: str) -> Becc:
    encoding, propagator = CONFIGURATIONS[configuration]
    flags = ("--paper", "--stats", f"--propagator={propagator}", *run_flags)
    return Becc(programs, ("--paper", f"--encoding={encoding}"), flags)
