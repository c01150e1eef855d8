"""The examples, the PyCSP3 adapter where PyCSP3 is installed, and the benchmark."""

import importlib.util
import os
import shutil
import subprocess
import sys
import unittest

from support import BIN, ROOT, ProgramTest


class Examples(ProgramTest):
    def python(self, *arguments):
        environment = {**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}
        command = [sys.executable, "-B", *arguments]
        return subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True, timeout=300)

    def test_bicycles(self):
        lines = self.python(ROOT / "examples/python/bicycles.py").stdout.splitlines()
        self.assertEqual(lines[0], "20 bicycles")
        self.assertIn("'frame': ('gravel', 'cargo')", lines[1])
        self.assertIn("cost=1100", lines[2])

    def test_the_models_of_the_manual_and_the_classics(self):
        expected = {
            "roster": r"cost=4, bound=4\)\n +Mon .*\nAda +\w+ +\w+ +off ",
            "job_shop": "cost=15, bound=15",
            "ovens": "^9 ovens\n.*'price': \\(1070, 1110\\)",
            "classics/queens": r"\A([. ]*Q[. ]*\n){8}\Z",
            "classics/money": r"9567 \+ 1085 = 10652",
            "classics/knapsack": "cost=38, bound=38",
            "classics/sudoku": r"\[\[1 \d \d 4 \d 6 \d \d 9\]",
            "classics/flexible_job_shop": "cost=770, bound=770",
            "classics/salesman": "cost=343, bound=343",
            "classics/block_design": r"\A([^1]*1){21}[^1]*\Z",
            "classics/buses": "cost=27, bound=27",
            "classics/project": "cost=17, bound=17",
            "classics/golomb": "cost=34, bound=34",
        }
        for name, pattern in expected.items():
            result = self.python("-W", "error::UserWarning", ROOT / f"examples/python/{name}.py")
            self.assertRegex(result.stdout, pattern, result.stderr)
        self.assertTrue((self.folder / "job-shop.png").exists())

    @unittest.skipUnless(importlib.util.find_spec("pycsp3"), "PyCSP3 is not installed")
    def test_pycsp3(self):
        shutil.copy(ROOT / "examples/python/with_pycsp3.py", self.folder)
        result = self.python("with_pycsp3.py")
        self.assertRegex(result.stdout, r"SAT \[\d(, \d){5}\]\n.*SAT 4\n.*OPTIMUM 4\n.*UNSAT\n", result.stderr)
        start = "from pycsp3 import *\nfrom becc.pycsp3 import solve\nx = VarArray(size=2, dom=range(10**12))\n"
        for name, rest, error in (
            ("big.py", "satisfy(x[0] * x[1] > x[0] * x[0])\nsolve()", "UnsupportedError: big.xml:"),
            ("flag.py", "satisfy(x[0] < x[1])\nsolve(options='--fast')", "UsageError"),
        ):
            self.write(name, start + rest)
            self.assertIn(error, self.python(name).stderr)

    def test_the_benchmark_runs(self):
        self.call("becc", ROOT / "examples/ovens/ovens.csv", "--precount", "-o", "o.bcsp")
        sizes = ("--rows=99", "--constraints=9", "--repeat=1", "--runs=2")
        result = self.python(ROOT / "tools/python-speed", "o.bcsp", *sizes, "--bin", BIN)
        expected = r"(99 rows from .* s\n){3}(9 sums .*\n){2}(o.bcsp, .* times\n){2}"
        self.assertRegex(result.stdout, expected, result.stderr)


if __name__ == "__main__":
    unittest.main()
