"""Debian's MiniZinc, or the one that BECC_MINIZINC names, with the installed solver."""

import os
import re
import subprocess
import unittest

from minizinc_checks import AS_JSON, LibraryChecks, solutions_in
from support import ROOT, ProgramTest, install

MINIZINC = os.environ.get("BECC_MINIZINC", "minizinc")
OURS = ["--solver", "becc"]
STANDARD = ["--solver", "gecode", "-G", "std"]


class MiniZinc(LibraryChecks, ProgramTest):
    def setUp(self):
        super().setUp()
        self.prefix = install(self.folder / "prefix", "--component", "programs")

    def minizinc(self, *arguments, code=0):
        environment = {**os.environ, "MZN_SOLVER_PATH": str(self.prefix / "share/minizinc/solvers")}
        result = subprocess.run(
            ["minizinc" if "gecode" in arguments else MINIZINC, *map(str, arguments)],
            cwd=self.folder,
            env=environment,
            capture_output=True,
            text=True,
            timeout=300,
        )
        self.assertEqual(result.returncode, code, result.stderr)
        return result

    def solutions(self, text):
        return solutions_in(self.minizinc(*OURS, *AS_JSON, "-a", "--non-unique", self.write("m.mzn", text)).stdout)

    def test_the_example_is_solved_with_each_flag(self):
        files = [ROOT / "examples/minizinc" / name for name in ("deliveries.mzn", "monday.dzn")]
        best = re.search(r"driving = \d+", self.minizinc(*STANDARD, *files).stdout)[0]
        for flags in ([], ["-f", "-p", 2, "-r", 5], ["-a"], ["-i", "-s", "-t", 60000]):
            self.assertRegex(
                self.minizinc(*OURS, *flags, *files).stdout, best + r"\n.*\n----------\n(%.*\n)*==========\n"
            )

    def test_precedence_takes_repeated_values_and_wide_variables(self):
        for call, count in (("value_precede_chain([1, 2, 1], x) /\\ max(x) <= 2", 1), ("seq_precede_chain(x)", 15)):
            text = f'include "{call.partition("(")[0]}.mzn"; array[1..3] of var 0..1000000: x; constraint {call};'
            self.assertEqual(self.minizinc(*OURS, "-a", self.write("m.mzn", text)).stdout.count("----------"), count)

    def test_floats_are_an_error_and_not_unsatisfiable(self):
        result = self.minizinc(*OURS, self.write("m.mzn", "var 0.0..1.0: f; constraint f * f > 0.5;"), code=1)
        self.assertIn("floats are not supported", result.stderr)
        self.assertEqual(set(result.stdout.split()), {"=====ERROR====="})


if __name__ == "__main__":
    unittest.main()
