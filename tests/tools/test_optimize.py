import re
import unittest

from support import ROOT, ProgramTest, pigeons

WORKSHOP = ROOT / "examples/workshop.xml"
OPTIMUM = 200  # the best of the 24 orders of the chairs


class Optimize(ProgramTest):
    def setUp(self):
        super().setUp()
        self.file = self.compile(WORKSHOP.read_bytes())

    def berun(self, *flags, code=0):
        return self.call("berun", self.file, *flags, code=code).stdout

    def test_the_protocol_and_the_checked_cost(self):
        output = self.berun()
        costs = [int(cost) for cost in re.findall(r"^o (\d+)$", output, re.MULTILINE)]
        self.assertEqual(costs, sorted(set(costs), reverse=True))
        self.assertIn(f'o {OPTIMUM}\ns OPTIMUM FOUND\nv <instantiation type="optimum" cost="{OPTIMUM}">', output)
        self.assertIn(f"d BOUND {OPTIMUM}\n", output)
        self.assertIn("OK", self.call("becheck", WORKSHOP, input=output).stdout)
        wrong = self.call("becheck", WORKSHOP, input=output.replace(f'cost="{OPTIMUM}"', 'cost="7"'), code=1)
        self.assertIn(f"the cost is {OPTIMUM}, not 7", wrong.stderr)

    def test_an_early_end_prints_the_best_so_far(self):
        goal = '<objectives><minimize type="nValues">p[]</minimize></objectives></instance>'
        self.file = self.compile(pigeons(30, 40).replace("</instance>", goal))
        self.assertRegex(self.berun("--solutions=1"), r'o 30\ns SATISFIABLE\nv .*"solution" cost="30".*\nd BOUND \d')

    def test_a_gap_ends_the_run_with_an_answer(self):
        for flag in ("--absolute-gap=1000", "--relative-gap=0.9"):
            self.assertRegex(self.berun(flag), r"minimize\no \d+\ns SATISFIABLE\n")
        self.assertIn("s OPTIMUM FOUND", self.berun("--absolute-gap=0"))
        for flags in ("--relative-gap=2", "--relative-gap=nan", "--absolute-gap=-1", "--count --absolute-gap=1"):
            self.berun(*flags.split(), code=2)

    def test_the_log_names_who_improved_what(self):
        log = self.call("berun", self.file, "--log").stderr
        self.assertRegex(log, r"(?m)^c +[\d.]+ s  bound +cost -  bound \d+  by propagation on thread 0$")
        self.assertRegex(log, rf"cost {OPTIMUM}  bound {OPTIMUM}  by [\w -]+ on thread 0\n\Z")

    def test_a_known_bound_and_another_objective(self):
        self.assertIn(f"s UNSATISFIABLE\nd BOUND {OPTIMUM}\n", self.berun(f"--better-than={OPTIMUM}"))
        output = self.berun("--maximize", "start[0][0]", "--assume", "start[0][2]=500")
        self.assertIn('o 425\ns OPTIMUM FOUND\nv <instantiation type="solution"> ', output)
        self.berun("--minimize", "nothing", code=2)
        self.berun("--count", "--better-than=3", code=2)

    def merged(self, numbers, *flags):
        self.write("parts", self.berun("--split=4"))
        self.write("out", "".join(self.berun("--parts=parts", f"--part={number}", *flags) for number in numbers))
        return self.berun("--parts=parts", "--merge", "out")

    def test_a_merge_is_optimal_only_if_every_part_finished(self):
        self.assertIn(f"o {OPTIMUM}\ns OPTIMUM FOUND\n", self.merged([1, 2, 3, 4]))
        self.assertIn(f"o {OPTIMUM}\ns OPTIMUM FOUND\n", self.merged([1, 2, 3, 4], f"--better-than={OPTIMUM + 1}"))
        self.assertIn(f"s UNSATISFIABLE\nd BOUND {OPTIMUM}", self.merged([1, 2, 3, 4], f"--better-than={OPTIMUM}"))
        self.assertRegex(self.merged([1, 2, 4]), r's SATISFIABLE\nv <instantiation type="solution"(.|\n)*3 is missing')

    def test_a_part_that_was_stopped_while_loading_loses_no_solution(self):
        self.merged([1, 2, 4])
        header = self.berun("--parts=parts", "--part=3").splitlines()[0]
        self.write("stopped", f"{header}\ns UNKNOWN\nd INCOMPLETE EXPLORATION\n")
        self.assertIn("s SATISFIABLE\nv ", self.berun("--parts=parts", "--merge", "out", "stopped"))


if __name__ == "__main__":
    unittest.main()
