"""Runs the built programs in a scratch folder."""

import itertools
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ["BECC_BIN"])
EXAMPLE = ROOT / "examples/paper-example-1.xml"


def xcsp(variables, constraints):
    return (
        f'<instance format="XCSP3" type="CSP">\n<variables>{variables}</variables>\n'
        f"<constraints>{constraints}</constraints>\n</instance>\n"
    )


def pigeons(count, holes):
    same = "".join(f"({hole},{hole})" for hole in range(holes))
    pairs = "".join(f"<args>p[{a}] p[{b}]</args>" for a, b in itertools.combinations(range(count), 2))
    return xcsp(
        f'<array id="p" size="[{count}]">0..{holes - 1}</array>',
        f"<group><extension><list>%0 %1</list><conflicts>{same}</conflicts></extension>{pairs}</group>",
    )


def endless_clauses():
    """Random 3-SAT past the threshold, as (variable, value) triples. Unlike pigeonholes, it will stay hard."""
    draw = random.Random(1)
    return [[(variable, draw.randrange(2)) for variable in draw.sample(range(600), 3)] for _ in range(2700)]


def endless():
    tables = "".join(
        f"<extension><list>{' '.join(f'x[{variable}]' for variable, _ in clause)}</list>"
        f"<conflicts>({','.join(str(value) for _, value in clause)})</conflicts></extension>"
        for clause in endless_clauses()
    )
    return xcsp('<array id="x" size="[600]">0 1</array>', tables)


def lines(result, prefix):
    return [line for line in result.stdout.splitlines() if line.startswith(prefix)]


def install(prefix, *options):
    subprocess.run(["cmake", "--install", BIN.parent, "--prefix", prefix, *options], check=True, capture_output=True)
    return prefix


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="becc test ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def call(self, program, *arguments, code=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        result = subprocess.run([BIN / program, *map(str, arguments)], cwd=self.folder, timeout=300, **options)
        self.assertEqual(result.returncode, code, f"{result.stdout}\n{result.stderr}")
        return result

    def compile(self, content, *flags):
        self.call("becc", self.write("in.xml", content), "-o", "out.bcsp", *flags)
        return self.folder / "out.bcsp"
