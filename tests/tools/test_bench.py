import itertools
import subprocess
import sys
import unittest

from bench.command import SUBCOMMANDS
from bench.generate import write_instance
from support import BIN, EXAMPLE, ROOT, ProgramTest, endless, pigeons

NO_MEMORY_LIMIT = "--memory=0"  # sanitizers reserve terabytes


class ToolTest(ProgramTest):
    def tool(self, name, *arguments, code=0):
        program, *subcommand = name.split()
        command = [sys.executable, "-B", ROOT / "tools" / program, *subcommand, "--bin", BIN, *map(str, arguments)]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, code, result.stdout + result.stderr)
        return result.stdout + result.stderr


class OneCommand(ToolTest):
    def test_each_subcommand_also_answers_to_its_own_name(self):
        listing = subprocess.run([ROOT / "tools/benchmark", "--help"], capture_output=True, text=True).stdout
        for name in SUBCOMMANDS:
            self.assertIn(f"\n  {name} ", listing)
            self.assertEqual((ROOT / "tools" / name).resolve().name, "benchmark" if name != "speed" else name)
        self.assertIn("usage: benchmark counts", self.tool("benchmark counts", "--help"))
        self.assertIn("usage: counts", self.tool("counts", "--help"))


class Corpus(ToolTest):
    def verdict(self, row, code):
        self.write("six.xml", EXAMPLE.read_bytes())
        self.write("hard.xml", endless())
        self.write("expected.tsv", "file\tstatus\tsolutions\tpeer_seconds\n" + row.replace(" ", "\t"))
        return self.tool("corpus", ".", "--timeout", 0.2 if "hard" in row else 60, code=code).split()[0]

    def test_verdicts(self):
        self.assertEqual(self.verdict("six.xml SATISFIABLE 6 -", 0), "ok")
        self.assertEqual(self.verdict("six.xml SATISFIABLE 7 -", 1), "WRONG")
        self.assertEqual(self.verdict("six.xml UNSATISFIABLE - -", 1), "WRONG")
        self.assertEqual(self.verdict("none.xml SATISFIABLE - -", 1), "ERROR")
        self.assertEqual(self.verdict("hard.xml UNSATISFIABLE - 50", 0), "unknown")
        self.assertEqual(self.verdict("hard.xml UNSATISFIABLE - 0.5", 1), "SLOW")

    def test_an_optimum_is_compared(self):
        self.write("workshop.xml", (ROOT / "examples/workshop.xml").read_bytes())
        for optimum, code in ((200, 0), (199, 1), ("none", 1)):
            self.write("optima.tsv", f"file\toptimum\nworkshop.xml\t{optimum}\n")
            verdict = self.tool("corpus", ".", "--table=optima.tsv", code=code).split()[0]
            self.assertEqual(verdict, ["ok", "WRONG"][code])

    def test_a_crash_after_the_answer_is_an_error(self):
        self.write("bin/berun", "#!/bin/sh\necho s UNSATISFIABLE\nexit 139\n").chmod(0o755)
        (self.folder / "bin/becc").symlink_to(BIN / "becc")
        self.write("none.xml", pigeons(3, 2))
        self.write("expected.tsv", "file\tstatus\tsolutions\nnone.xml\tUNSATISFIABLE\t\n")
        self.assertTrue(self.tool("corpus", ".", "--bin=bin", code=1).startswith("ERROR"))


class Benchmark(ToolTest):
    def test_peers_are_timed_and_must_agree(self):
        self.write("six.xml", EXAMPLE.read_bytes())
        self.write("suite.tsv", "file\tstatus\nsix.xml\tSATISFIABLE\n")
        output = self.tool("benchmark", "suite.tsv", "--peer", "yes=echo s SATISFIABLE", "--out", "out")
        self.assertRegex(output, r"\| six \| sat \|(.|\n)*best peer: \d")
        self.assertTrue((self.folder / "out/speed.png").stat().st_size > 0)
        self.assertIn("WRONG ANSWER", self.tool("benchmark", "suite.tsv", "--peer", "no=echo s UNSATISFIABLE", code=1))

    def test_slower_peers_can_be_stopped(self):
        self.write("six.xml", EXAMPLE.read_bytes())
        self.write("suite.tsv", "file\tstatus\nsix.xml\tSATISFIABLE\n")
        peers = ["--peer", "yes=echo s SATISFIABLE", "--peer", "late=sh -c 'sleep 30; echo s UNSATISFIABLE'"]
        self.assertIn("| becc | fastest peer |", self.tool("benchmark", "suite.tsv", "--fastest-only", *peers))

    def test_solutions_are_checked_on_both_sides(self):
        self.write("two.xml", pigeons(2, 2))
        self.write("suite.tsv", "file\tstatus\tkind\ntwo.xml\tSATISFIABLE\tCSP\nabsent.xml\t-\tCOP\n")
        solution = "v <instantiation><list>p[]</list><values>0 0</values></instantiation>"
        self.write("answer", f"s SATISFIABLE\n{solution}\n")
        usual = ["suite.tsv", "--kind=CSP", "--no-gecode", "--peer", "liar=sh -c 'cat answer'"]
        self.assertIn("becc 1, liar 0, the peers together 0", self.tool("benchmark", *usual, "--checker=echo OK"))
        self.assertIn("the checker rejects", self.tool("benchmark", *usual, "--checker=echo INVALID", code=1))


class Optima(ToolTest):
    def test_peers_are_ranked_and_may_not_beat_a_proof(self):
        self.write("workshop.xml", (ROOT / "examples/workshop.xml").read_bytes())
        self.write("suite.tsv", "file\tsense\nworkshop.xml\tmin\nabsent.xml\t-\n")
        self.write("worse", "o 300\no 210\ns SATISFIABLE\n")
        output = self.tool("benchmark optima", "suite.tsv", "--peer", "slow=sh -c 'cat worse'", "--plot=quality.png")
        self.assertIn("| workshop | 200 (proved) | 210 |", output)
        self.assertIn("| becc | 1 | 1 | 1 |\n| slow | 0 | 1 | 1 |", output)
        self.assertGreater((self.folder / "quality.png").stat().st_size, 0)
        output = self.tool("benchmark optima", "suite.tsv", "--peer", "bold=echo o 199", code=1)
        self.assertIn("beats the bound of becc", output)


class Differential(ToolTest):
    def test_the_lowerings_agree_and_a_peer_is_heard(self):
        self.assertRegex(self.tool("benchmark differential", "--models=3", "--limit=1"), r"\d (un)?satisfiable")
        output = self.tool("benchmark differential", "--models=6", "--limit=1",
                           "--peer", "yes=echo s SATISFIABLE", code=1)
        self.assertIn("yes has a solution, and we have none", output)


class Experiment(ToolTest):
    def experiment(self, *flags, code=0):
        usual = ["in", "--out=out", "--orders", "wdeg", "ddeg", "--trivial=0", NO_MEMORY_LIMIT]
        return self.tool("experiment", *usual, *flags, code=code)

    def setUp(self):
        super().setUp()
        self.write("in/six.xml", EXAMPLE.read_bytes())
        self.write("in/none.xml", pigeons(4, 3))

    def test_it_reports_and_resumes(self):
        self.experiment()
        results = self.folder / "out/results.csv"
        rows = results.read_text().splitlines(keepends=True)
        self.assertEqual(len(rows), 1 + 2 * 2 * 4)
        results.write_text("".join(rows[:6]) + rows[6][:9])  # as if killed while writing
        self.experiment()
        again = results.read_text().splitlines(keepends=True)
        self.assertEqual((again[:6], len(again)), (rows[:6], len(rows)))
        report = (self.folder / "out/report.md").read_text()
        self.assertIn("| wdeg (2) | AvgR |", report)
        self.assertIn("| | #BF | 1 | 1 | 1 | 1 |", report)
        self.assertIn("other limits", self.experiment("--timeout=7", code=1))

    def test_a_crash_is_not_passed_off_as_a_time_out(self):
        self.experiment("--configs=be", "--solver", "broken=false")
        self.assertIn("broken ERROR (2 runs)", (self.folder / "out/report.md").read_text())

    def test_a_disagreement_stops_it(self):
        self.assertIn("WRONG ANSWER", self.experiment("--solver", "liar=echo s UNSATISFIABLE", code=1))

    def test_a_false_solution_stops_it(self):
        (self.folder / "in/none.xml").unlink()
        solution = "v <instantiation><list>x1</list><values>0</values></instantiation>"
        self.write("answer", f"s SATISFIABLE\n{solution}\n")
        self.assertIn("becheck rejects", self.experiment("--solver", "liar=sh -c 'cat answer'", code=1))


class SameTrees(ToolTest):
    def test_a_folder_is_compared(self):
        self.write("in/six.xml", EXAMPLE.read_bytes())
        self.assertIn("1 compared in full", self.tool("same-trees", "in", NO_MEMORY_LIMIT))


class DirectEncoding(ProgramTest):
    def test_its_models_are_the_solutions(self):
        for text, solutions in ((EXAMPLE.read_text(), 6), (pigeons(3, 3), 6), (pigeons(4, 3), 0)):
            header, *rows = self.call("direct-cnf", self.write("in.xml", text)).stdout.splitlines()
            clauses = [{int(word) for word in row.split()} for row in rows]
            models = itertools.product(*((-v, v) for v in range(1, int(header.split()[2]) + 1)))
            self.assertEqual(sum(all(clause & set(model) for clause in clauses) for model in models), solutions)


class Generator(ProgramTest):
    def test_the_seed_decides_the_bytes(self):
        first, again, other = (
            write_instance(self.folder / name, "cnf-3-200", seed).read_bytes()
            for name, seed in (("a", 1), ("b", 1), ("c", 2))
        )
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)


if __name__ == "__main__":
    unittest.main()
