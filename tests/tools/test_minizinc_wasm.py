"""Today's MiniZinc, as WebAssembly. BECC_MINIZINC_WASM names the folder of the npm package `minizinc`."""

import json
import os
import re
import subprocess
import unittest

from minizinc_checks import AS_JSON, LIBRARY, LibraryChecks, solutions_in
from support import BIN, ROOT, ProgramTest

PACKAGE = os.environ.get("BECC_MINIZINC_WASM")


def signatures_in(text):
    """The name and parameters of each predicate or function that has a body."""
    text = re.sub(r"%.*|/\*(?s:.*?)\*/", "", text)
    heads = re.findall(r"\b(?:predicate|function[^(;]*:)\s+(\w+)\s*\(([^)]*)\)[^=;]*=", text)
    return {(name, re.sub(r"::\s*\w+|\s|,\s*$", "", parameters)) for name, parameters in heads}


@unittest.skipUnless(PACKAGE, "BECC_MINIZINC_WASM is not set")
class MiniZincWasm(LibraryChecks, ProgramTest):
    seeds = int(os.environ.get("BECC_SEEDS", 1))

    @classmethod
    def setUpClass(cls):
        command = ["node", ROOT / "tests/tools/minizinc_worker.cjs", PACKAGE]
        cls.worker = cls.enterClassContext(
            subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        )
        cls.files = {f"becc/{file.name}": file.read_text() for file in LIBRARY.iterdir()}
        cls.files["solvers/becc.msc"] = (BIN.parent / "share/minizinc/solvers/becc.msc").read_text()

    def ask(self, **message):
        print(json.dumps(message), file=self.worker.stdin, flush=True)
        return json.loads(self.worker.stdout.readline())

    def flatten(self, text):
        reply = self.ask(
            args=["--solver", "solvers/becc.msc", "-c", *AS_JSON, "--warn-non-authoritative-names", "m.mzn"],
            files={**self.files, "m.mzn": text},
            outputFiles=["m.fzn", "m.ozn"],
        )
        self.assertEqual(reply["code"], 0, reply)
        self.assertNotIn("becc/", reply.get("stderr", ""))
        return [self.write(name, content) for name, content in reply["outputFiles"].items()]

    def solutions(self, text):
        flat, output_model = self.flatten(text)
        result = self.call("fzn-becc", "-a", flat)
        self.assertEqual(result.stderr, "")
        # The worker has no standard input, so Debian's MiniZinc formats the solutions.
        command = ["minizinc", "--ozn-file", output_model, "--non-unique"]
        return solutions_in(subprocess.check_output(command, input=result.stdout, text=True))

    def test_it_is_the_release_that_the_manual_names(self):
        release = re.search(r"version (\d+\.\d+)", self.ask(args=["--version"])["stdout"])[1]
        self.assertIn(f" and {release}", (ROOT / "docs/minizinc.md").read_text())

    def test_each_file_defines_all_that_the_standard_one_does_and_by_the_same_names(self):
        names = [file.name for file in LIBRARY.glob("fzn_*.mzn")]
        standard = self.ask(readStdlibFiles=[f"std/{name}" for name in names])["files"]
        for name in names:
            with self.subTest(name):
                theirs = signatures_in(standard[f"std/{name}"])
                self.assertTrue(theirs)
                self.assertLessEqual(
                    {each for each in theirs if each[0].startswith("fzn_")}, signatures_in(self.files[f"becc/{name}"])
                )

    def test_a_disjunction_is_half_reified(self):
        flat = self.flatten("var 1..5: a; var 1..5: b; constraint a < b \\/ a + 2 * b = 7;")[0].read_text()
        self.assertIn("_imp(", flat)
        self.assertNotIn("_reif(", flat)


if __name__ == "__main__":
    unittest.main()
