"""A solver's answers, against a filtered list of all assignments; and how it stops."""

import collections
import fractions
import itertools
import random
import signal
import subprocess
import sys
import threading
import unittest

import becc
from support import ROOT, pigeons

DOMAINS = {"a": (1, 2, 3), "b c": ("x", "y z", "7"), "d": (-5, 0, 10**12), "e": (0, 1)}
# Parity defeats propagation and learning alike, so nothing here ends by itself.
ENDLESS = """
import becc
model = becc.Model()
model.array("x", 80, range(2))
model.constraint("eq(add(" + ",".join(f"mul({2 * (7**n % 1000003)},x[{n}])" for n in range(80)) + ",y),40000001)")
model.variable("y", [0, 2])
"""


def endless_problem():
    names = {}
    exec(ENDLESS, names)
    return names["model"].compile()


def random_case(seed):
    chooser = random.Random(seed)
    model = becc.Model()
    for name, values in DOMAINS.items():
        model.variable(name, values)
    solutions = [dict(zip(DOMAINS, values)) for values in itertools.product(*DOMAINS.values())]
    for _ in range(2):
        names = chooser.sample(list(DOMAINS), 3)
        rows = [row for row in itertools.product(*map(DOMAINS.get, names)) if chooser.random() < 0.6]
        model.table(rows, names)
        solutions = [each for each in solutions if tuple(map(each.get, names)) in rows]
    solver = becc.Solver(model.compile(precount=seed % 2 == 0), threads=1 + seed % 3 // 2)
    return chooser, solver, solutions


def allowed(solutions, assumptions):
    return [each for each in solutions if all((each[name] == value) == equal for name, value, equal in assumptions)]


class Answers(unittest.TestCase):
    def test_each_question_under_random_assumptions(self):
        outcomes = collections.Counter()
        for seed in range(30):
            chooser, solver, solutions = random_case(seed)
            wishes = []
            for _ in range(6):
                name = chooser.choice(list(DOMAINS))
                if chooser.random() < 0.3:
                    self.assertEqual(solver.retract(name), any(wish[0] == name for wish in wishes))
                    wishes = [wish for wish in wishes if wish[0] != name]
                else:
                    wish = (name, chooser.choice(DOMAINS[name]), chooser.random() < 0.5)
                    (solver.assume if wish[2] else solver.exclude)(*wish[:2])
                    wishes += [wish] * (wish not in wishes)
                self.assertEqual(solver.assumptions, wishes)
                left = allowed(solutions, wishes)
                self.assertEqual(solver.count(), len(left))
                self.assertCountEqual(solver.solutions(), left)
                self.check_possible(solver, left) if left else self.check_impossible(solver, solutions)
                outcomes[bool(left)] += 1
        self.assertGreater(min(outcomes[True], outcomes[False]), 20)

    def check_possible(self, solver, left):
        self.assertIn(solver.solve(), left)
        self.assertIsNone(solver.conflict())
        counts = {name: {value: sum(s[name] == value for s in left) for value in DOMAINS[name]} for name in DOMAINS}
        self.assertEqual((dict(solver.value_counts()), solver.value_counts().total), (counts, len(left)))
        valid = {name: tuple(value for value in own if own[value]) for name, own in counts.items()}
        solver.valid_domains().clear()
        self.assertEqual(solver.valid_domains(), valid)
        ranges = {name: tuple(itertools.chain(*each.ranges)) for name, each in solver.valid_ranges().items()}
        self.assertEqual(ranges, {**valid, "b c": tuple("".join(valid["b c"]))})
        samples = solver.samples(5, seed=1)
        self.assertEqual((len(samples), [each for each in samples if each not in left]), (5, []))
        best = solver.optimize(maximize="d", start={"b c": "y z"})
        self.assertEqual((best.cost, best.is_proved, best.solution in left), (max(s["d"] for s in left), True, True))
        self.assertIsNone(solver.optimize(minimize="a", better_than=min(s["a"] for s in left)))
        steps = []
        early = solver.optimize(maximize="d", absolute_gap=10**15, on_improvement=steps.append)
        self.assertEqual([step.cost for step in steps if step.is_solution], [early.cost])
        self.assertRaises(ZeroDivisionError, solver.optimize, maximize="d", on_improvement=lambda step: 1 / 0)
        cheapest = solver.cheapest({"b c": {"x": 5, "7": -2}, "a": {1: 4}})
        self.assertEqual(cheapest.cost, min({"x": 5, "7": -2}.get(s["b c"], 0) + 4 * (s["a"] == 1) for s in left))

    def check_impossible(self, solver, solutions):
        answers = [solver.solve(), solver.valid_domains(), solver.valid_ranges(), solver.value_counts()]
        self.assertEqual([*answers, solver.optimize(minimize="a"), solver.cheapest({})], [None] * 6)
        self.assertEqual(solver.samples(2), [])
        core = solver.conflict().assumptions
        self.assertEqual(allowed(solutions, core), [])
        for spare in core:
            self.assertTrue(allowed(solutions, set(core) - {spare}))

    def test_counts_of_any_size_and_restrictions(self):
        model = becc.Model()
        model.array("x", 50, range(10))
        solver = becc.Solver(model.compile())
        self.assertEqual((solver.count(), solver.value_counts()["x[3]"][9]), (10**50, 10**49))
        solver.restrict("x[0]", 7, 9)
        self.assertEqual(solver.count(), 3 * 10**49)
        self.assertGreaterEqual(next(solver.solutions())["x[0]"], 7)
        solver.assume("x[1]", 0)
        self.assertEqual((solver.retract("x[0]"), solver.count()), (True, 10**49))
        solver.retract_all()
        self.assertEqual(solver.count(), 10**50)

    def test_a_conflict_names_its_rules(self):
        ovens = ROOT / "examples/ovens"
        solver = becc.Solver(becc.compile(ovens / "ovens.csv", ovens / "plugs.csv"))
        solver.assume("model", "Range")
        solver.assume("width", "45 cm")
        self.assertEqual(solver.conflict().rules, [(str(ovens / "ovens.csv"), 1)])

    def test_a_conflict_may_have_no_rule_to_name(self):
        model = becc.Model()
        model.array("x", 3, range(2))
        model.constraint("<allDifferent>x[]</allDifferent>")
        self.assertEqual(becc.Solver(model.compile(rules="always")).conflict(), becc.Conflict([], []))

    def test_an_iterator_is_apart_from_its_solver(self):
        solver = becc.Solver(becc.compile_text(pigeons(8, 8)))
        solutions = solver.solutions()
        solver.assume("p[0]", 0)
        self.assertEqual((solver.count(), len({tuple(each.values()) for each in solutions})), (5040, 40320))
        self.assertEqual(list(solutions), [])

    def test_misuse_is_an_exception(self):
        _, solver, _ = random_case(1)
        for kind, fault in (
            (becc.UsageError, lambda: solver.assume("z", 1)),
            (becc.UsageError, lambda: solver.assume("a", 4)),
            (becc.UsageError, lambda: solver.exclude("b c", 2**32)),
            (becc.UsageError, lambda: solver.restrict("b c", 0, 1)),
            (becc.UsageError, solver.optimize),
            (becc.UsageError, lambda: solver.optimize(minimize="b c")),
            (becc.UsageError, lambda: solver.optimize(minimize="a", on_solution=lambda best: solver.solve())),
            (becc.UsageError, lambda: becc.Solver(solver.problem, timeout=0)),
            (ZeroDivisionError, lambda: solver.optimize(minimize="a", on_solution=lambda best: 1 / 0)),
            (TypeError, lambda: solver.assume("a", 1.5)),
            (TypeError, lambda: solver.assume(0, 1)),
            (TypeError, lambda: solver.restrict("a", fractions.Fraction(5, 2), 3)),
            (KeyError, lambda: solver.value_counts()["z"]),
        ):
            self.assertRaises(kind, fault)
        self.assertIsNotNone(solver.solve())

    def test_a_callback_sees_better_solutions_and_may_stop(self):
        problem = becc.compile(ROOT / "examples/workshop.xml")
        for threads in (1, 2):
            seen = []
            best = becc.Solver(problem, threads=threads).optimize(on_solution=seen.append)
            costs = [each.cost for each in seen]
            self.assertEqual((costs, costs[-1], best.is_proved), (sorted(set(costs))[::-1], best.cost, True))
        calls = []
        becc.Solver(problem).optimize(on_solution=lambda better: calls.append(better) or False)
        self.assertEqual(len(calls), 1)


class Stopping(unittest.TestCase):
    def test_a_timeout_is_never_an_answer(self):
        solver = becc.Solver(endless_problem(), timeout=0.01)
        for question in (solver.solve, solver.count, solver.valid_domains, solver.value_counts, solver.conflict):
            self.assertRaises(becc.Stopped, question)
        self.assertRaises(becc.Stopped, solver.optimize, minimize="y")
        self.assertRaises(becc.Stopped, solver.samples, 1)
        self.assertRaises(becc.Stopped, list, solver.solutions())

    def test_another_thread_runs_meanwhile_and_can_interrupt(self):
        solver = becc.Solver(endless_problem())
        done = threading.Event()

        def interrupt():
            while not done.wait(0.01):
                solver.interrupt()

        thread = threading.Thread(target=interrupt)
        thread.start()
        self.assertRaises(becc.Stopped, solver.solve)
        self.assertRaises(becc.Stopped, next, solver.solutions())
        done.set()
        thread.join()
        solver.restrict("y", 1, 1)
        self.assertIsNone(solver.solve())

    def test_a_dropped_iterator_ends_its_search(self):
        solver = becc.Solver(becc.compile_text(pigeons(20, 20)))
        for _ in range(3):
            self.assertEqual(len(next(solver.solutions())), 20)
            becc.Solver(endless_problem()).solutions()

    def test_daemon_threads_and_forks_end_cleanly(self):
        script = """
import becc, os, sys, threading
model = becc.Model()
model.array("x", 30, range(9))
problem = model.compile()
solutions = becc.Solver(problem).solutions()
if os.fork() == 0:
    try:
        next(solutions)
    except becc.UsageError:
        sys.exit(7)
print(os.waitstatus_to_exitcode(os.wait()[1]))
def ask(solver=becc.Solver(problem)):
    while True:
        solver.solve()
threading.Thread(target=ask, daemon=True).start()
threading.Event().wait(0.05)
"""
        self.assertEqual(subprocess.check_output([sys.executable, "-B", "-c", script], timeout=120), b"7\n")

    def test_ctrl_c_is_a_keyboard_interrupt(self):
        questions = [
            "solver.solve()",
            "solver.count()",
            "next(solver.solutions())",
            "becc.Solver(solver.problem, threads=2).optimize(minimize='y')",
            "model.compile(precount=True, precount_timeout=1e6)",
        ]
        script = f"""{ENDLESS}
import os, signal, threading
solver = becc.Solver(model.compile())
for question in {questions}:
    try:
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        eval("lambda: " + question)()  # an interrupted eval would end Python by that signal
    except KeyboardInterrupt:
        print(question)
solver.restrict("y", 1, 1)
print(solver.solve())
"""
        output = subprocess.check_output(
            [sys.executable, "-B", "-c", script],
            text=True,
            timeout=120,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.assertEqual(output.splitlines(), [*questions, "None"])


if __name__ == "__main__":
    unittest.main()
