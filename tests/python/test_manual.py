"""Runs the code blocks of the README and the guides, page by page, against an installed copy."""

import doctest
import importlib.util
import os
import re
import shutil
import subprocess
import sys
import unittest

from manual import GUIDES, blocks_of
from support import ROOT, ProgramTest, install

# tests/installed runs the blocks marked `checkout`, and tests/cluster those marked `slurm` and `ssh`.
ELSEWHERE = ("sh checkout", "sh slurm", "sh ssh")
COMPILERS = {"cpp": "c++ -std=c++20", "c": "cc -std=c99"}


class Manual(ProgramTest):
    def shell(self, script):
        result = subprocess.run(
            ["bash", "-ec", script], cwd=self.place, env=self.environment, capture_output=True, text=True, timeout=300
        )
        self.assertEqual(result.returncode, 0, f"{script}\n{result.stdout}\n{result.stderr}")
        return result.stdout

    def run_block(self, kind, text, names):
        if kind == "console":
            for command, _, expected in (step.partition("\n") for step in re.split(r"(?m)^\$ ", text)[1:]):
                self.assertEqual(self.shell(command), expected, command)
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(text, names, "block", None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            self.assertEqual(runner.run(example, clear_globs=False), (0, len(example.examples)))
            names.update(example.globs)
        elif kind == "python":  # test_examples.py runs those
            self.assertIn(text, [path.read_text() for path in (ROOT / "examples/python").glob("*.py")])
        elif kind in ("python pycsp3", "python cpmpy"):
            if not importlib.util.find_spec(kind.split()[1]):
                self.skipTest(f"{kind.split()[1]} is not installed")
            (self.place / "model.py").write_text(text)
            self.assertIn("[", self.shell(f"'{sys.executable}' -B model.py"))
        elif kind in COMPILERS:
            (self.place / f"main.{kind}").write_text(text)
            build = f"{COMPILERS[kind]} -Wall -Werror main.{kind} -o main"
            output = self.shell(f'eval "{build} $(pkg-config --cflags --libs becc-compiler)" && ./main')
            self.assertEqual(output.splitlines(), re.findall(r"// prints (.*)", text))
        else:
            self.assertEqual(kind, "sh")
            self.shell("set -o pipefail\n" + text)

    def test_each_block_works(self):
        prefix = install(self.folder / "prefix")
        libraries = next(prefix.rglob("libbecc.so")).parent
        self.environment = {
            **os.environ,
            "HOME": str(self.folder),
            "PATH": f"{prefix}/bin:/usr/bin:/bin",
            "MZN_SOLVER_PATH": f"{prefix}/share/minizinc/solvers",
            "CMAKE_PREFIX_PATH": str(prefix),
            "PKG_CONFIG_PATH": f"{libraries}/pkgconfig",
            "LD_LIBRARY_PATH": str(libraries),
        }
        self.addCleanup(os.chdir, os.getcwd())
        for page, folder in GUIDES.items():
            shutil.copytree(ROOT / "examples", self.folder / page / "examples")
            self.place = self.folder / page / folder
            os.chdir(self.place)
            names = {}
            blocks = [(kind, text) for kind, text in blocks_of(page) if kind not in ELSEWHERE]
            self.assertTrue(blocks, page)
            for kind, text in blocks:
                with self.subTest(page=page, block=text[:60]):
                    self.run_block(kind, text, names)

    def test_each_link_leads_somewhere(self):
        for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
            for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / file if file else page
                self.assertTrue(target.exists(), f"{page.name}: {file}")
                if anchor:
                    headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
                    anchors = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
                    self.assertIn(anchor, anchors, f"{page.name}: {file}")


if __name__ == "__main__":
    unittest.main()
