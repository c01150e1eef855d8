"""FlatZinc with variables that have no bounds: a claim of fzn-becc must hold for all integers."""

import itertools
import os
import random
import re
import unittest

from support import ProgramTest

SEEDS = int(os.environ.get("BECC_SEEDS", 60))
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"
UNBOUNDED = "=====UNBOUNDED=====\n"


def optimum(value):
    return f"x = {value};\n----------\n==========\n"


def random_rows(chance):
    """Each as a name, two coefficients and a constant."""
    return [
        (chance.choice(("le", "le", "le", "eq", "ne")), [chance.randint(-2, 2) for _ in "xy"], chance.randint(-3, 3))
        for _ in range(chance.randint(1, 4))
    ]


def holds(row, x, y):
    name, (a, b), constant = row
    total = a * x + b * y
    return {"le": total <= constant, "eq": total == constant, "ne": total != constant}[name]


class Unbounded(ProgramTest):
    def answer(self, calls, goal, *flags):
        declarations = "var int: x :: output_var; var int: y; var int: z; var bool: b;\n"
        constraints = "".join(f"constraint {call};\n" for call in calls.split("; ") if call)
        return self.call("fzn-becc", "-", *flags, input=f"{declarations}{constraints}solve {goal};")

    def test_answers_past_32_bits_are_found_and_proved(self):
        for calls, goal, expected in [
            ("int_le(5000000000, x)", "minimize x", optimum(5_000_000_000)),
            ("int_lin_eq([1, -3000], [x, y], 0); int_le(y, 2000000000)", "maximize x", optimum(6 * 10**12)),
            ("int_lin_le_reif([-1], [y], -3000000001, b); bool2int(b, x)", "maximize x", optimum(1)),
            ("int_times(y, y, x); int_le(100000, y)", "minimize x", optimum(10**10)),
            ("int_times(x, y, 6000000000); int_le(2, y)", "maximize x", optimum(3 * 10**9)),
            ("int_pow(2, y, x); int_le(y, 40)", "maximize x", optimum(2**40)),
            ("int_abs(y, x)", "minimize x", optimum(0)),
            ("int_lin_eq([2, -2], [x, y], 1)", "satisfy", UNSATISFIABLE),
            ("int_lt(x, 0); int_abs(y, x)", "satisfy", UNSATISFIABLE),
        ]:
            result = self.answer(calls, goal)
            self.assertEqual((result.stdout, result.stderr), (expected, ""), calls)

    def test_an_objective_without_end_is_unbounded(self):
        for calls, goal in [
            ("", "maximize x"),
            ("int_lt(x, y); int_lt(y, z)", "minimize x"),
            ("int_times(y, z, x); int_le(2, y); int_le(y, 5)", "maximize x"),
            ("int_max(y, z, x)", ":: int_search([x], input_order, indomain_min, complete) maximize x"),
        ]:
            self.assertEqual(self.answer(calls, goal).stdout, UNBOUNDED, calls)

    def test_a_bound_of_our_own_gives_no_proof(self):
        # The least solution is 2 to the power 80.
        result = self.answer("int_le(1099511627776, y); int_times(y, y, x)", "satisfy")
        self.assertEqual(result.stdout, "=====UNKNOWN=====\n")
        self.assertIn("warning: no proof, as 'x' has no bounds", result.stderr)

    def test_all_solutions_are_complete_only_if_they_are_few(self):
        self.assertRegex(self.answer("int_abs(x, 3000000000)", "satisfy", "-a").stdout, r"^(x.*\n-+\n){2}=+\n$")
        self.assertRegex(self.answer("int_le(0, x)", "satisfy", "-n", 3).stdout, r"^(x.*\n-+\n){3}$")

    def test_small_values_come_first(self):
        self.assertEqual(self.answer("int_lin_eq([1, 1], [x, y], 0)", "satisfy").stdout, "x = 0;\n----------\n")
        self.assertRegex(self.answer("int_lin_le([1, -1], [y, x], -1000)", "satisfy").stdout, r"^x = -?\d{1,4};")

    def test_a_compiled_file_warns_of_its_ranges(self):
        self.write("m.fzn", "var int: x; solve satisfy;")
        self.assertIn("'x' has no bounds", self.call("becc", "m.fzn", "-o", "m.bcsp").stderr)

    def test_random_linear_systems_agree_with_a_search_of_a_large_box(self):
        outcomes = set()
        for seed in range(SEEDS):
            rows = random_rows(random.Random(seed))
            # With numbers this small, an optimum lies well within the box.
            box = itertools.product(range(-60, 61), range(-130, 131))
            best = max((x for x, y in box if all(holds(row, x, y) for row in rows)), default=None)
            expected = UNSATISFIABLE if best is None else UNBOUNDED if best > 40 else optimum(best)
            calls = "; ".join(f"int_lin_{name}({factors}, [x, y], {constant})" for name, factors, constant in rows)
            self.assertEqual(self.answer(calls, "maximize x").stdout, expected, calls)
            outcomes.add(re.sub(r"-?\d+", "", expected))
        self.assertEqual(len(outcomes), 3)


if __name__ == "__main__":
    unittest.main()
