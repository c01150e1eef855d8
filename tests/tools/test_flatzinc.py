"""fzn-becc on FlatZinc written here, against plain definitions."""

import itertools
import random
import re
import unittest

from support import ProgramTest, endless_clauses

INTEGERS = range(-2, 4)


def quotient(a, b):
    return abs(a) // abs(b) * (1 if a * b >= 0 else -1)


def power(base, exponent):
    return base**exponent if exponent >= 0 else None if base == 0 else quotient(1, base**-exponent)


# The call, in which x, y and z are integers and a, b and c Booleans, and its meaning.
BUILTINS = {
    "int_eq(x, y)": "x == y",
    "int_ne(x, y)": "x != y",
    "int_le(x, y)": "x <= y",
    "int_lt(x, y)": "x < y",
    "int_eq(x, 1)": "x == 1",
    "int_ne(2, x)": "x != 2",
    "int_le(1, x)": "1 <= x",
    "int_lt(x, 1)": "x < 1",
    "int_lt(1, x)": "1 < x",
    "int_le(x, 9)": "True",
    "int_le(1, 0)": "False",
    "int_lin_eq([2, -1], [x, y], 1)": "2 * x - y == 1",
    "int_lin_ne([1, 1, 3], [x, y, z], 0)": "x + y + 3 * z != 0",
    "int_lin_le([3, 0, -2], [x, y, z], -1)": "3 * x - 2 * z <= -1",
    "int_lin_le([], [], -1)": "False",
    "int_plus(x, y, z)": "x + y == z",
    "int_times(x, y, z)": "x * y == z",
    "int_abs(x, y)": "abs(x) == y",
    "int_div(x, y, z)": "y != 0 and quotient(x, y) == z",
    "int_mod(x, y, z)": "y != 0 and x - y * quotient(x, y) == z",
    "int_pow(x, y, z)": "power(x, y) == z",
    "int_min(x, y, z)": "min(x, y) == z",
    "int_max(x, y, z)": "max(x, y) == z",
    "set_in(x, {-1, 2})": "x in (-1, 2)",
    "set_in(x, 0..2)": "0 <= x <= 2",
    "set_in(x, {})": "False",
    "bool2int(a, x)": "a == x",
    "bool_eq(a, b)": "a == b",
    "bool_not(a, b)": "a != b",
    "bool_xor(a, b)": "a != b",
    "bool_le(a, b)": "a <= b",
    "bool_lt(a, b)": "a < b",
    "bool_and(a, b, c)": "(a and b) == c",
    "bool_or(a, b, c)": "(a or b) == c",
    "bool_xor(a, b, c)": "(a != b) == c",
    "bool_clause([a, false], [b, c])": "a or not b or not c",
    "bool_clause([], [])": "False",
    "bool_lin_eq([1, 2], [a, b], x)": "a + 2 * b == x",
    "bool_lin_le([1, 2], [a, b], 1)": "a + 2 * b <= 1",
    "array_bool_xor([a, b, c])": "(a + b + c) % 2 == 1",
    "array_bool_and([a, b], c)": "(a and b) == c",
    "array_bool_or([a, b], c)": "(a or b) == c",
    "array_bool_and([], a)": "a",
    "array_bool_or([a, b], false)": "a + b == 0",
}
ON_ARRAYS = {
    "array_int_element(x, [3, -1], y)": "(x, y) in ((1, 3), (2, -1))",
    "array_var_int_element(x, [y, 2], z)": "(x, z) in ((1, y), (2, 2))",
    "array_bool_element(x, [true, false], a)": "(x, a) in ((1, 1), (2, 0))",
    "array_var_bool_element(x, [a, b], c)": "(x, c) in ((1, a), (2, b))",
    "array_int_maximum(x, [y, z, 0])": "x == max(y, z, 0)",
    "array_int_minimum(x, [y])": "x == y",
    "array_int_maximum(x, [])": "False",
    "array_int_element(x, [], y)": "False",
    "becc_all_different([], {})": "True",
    "becc_count_le([], 1, x)": "0 <= x",
    "becc_nvalue(x, [])": "x == 0",
    "becc_cardinality([], [1], [x], true)": "x == 0",
    "becc_cardinality([x], [], [], false)": "True",
    "becc_cardinality([x], [], [], true)": "False",
    "becc_cardinality_within([], [1], [1], [2], false)": "False",
    "becc_cumulative([], [], [], x)": "x >= 0",
    "becc_inverse([], 1, [], 1)": "True",
    "becc_circuit([x], 1, 1)": "False",
    "becc_circuit([], 1, 0)": "True",
    "becc_bin_loads([], [], [x], 1)": "x == 0",
    "becc_bin_capacities([x], [1], [], 1)": "False",
    "becc_lex_less([], [x])": "True",
    "becc_lex_less([], [])": "False",
    "becc_precedence([x], [1])": "True",
    "becc_disjunctive([x], [2], false)": "True",
    "becc_automaton([], 1, [], [], [], 1, {})": "False",
    "becc_automaton([x], 1, [], [], [], 1, {1})": "False",
    "becc_table([x, 1], [])": "False",
    "becc_table([x], [])": "False",
    "becc_table([x, x, 2], [1, 1, 2, 2, 3, 2, 0, 0, 1])": "x == 1",
    "becc_all_different([x, x], {0})": "x == 0",
}


def declarations(names):
    return "".join(f"var {'bool' if name < 'x' else '-2..3'}: {name} :: output_var;\n" for name in names)


def endless():
    model = "".join(f"var bool: e{index};\n" for index in range(600))
    for clause in endless_clauses():
        sides = (", ".join(f"e{variable}" for variable, value in clause if value == sign) for sign in (0, 1))
        model += "constraint bool_clause([{}], [{}]);\n".format(*sides)
    return model


def pigeons(count):
    model = "".join(f"var 1..{count - 1}: p{index};\n" for index in range(count))
    pairs = itertools.combinations(range(count), 2)
    return model + "".join(f"constraint int_lin_ne([2, -2], [p{a}, p{b}], 0);\n" for a, b in pairs)


class FlatZinc(ProgramTest):
    def run_model(self, text, *flags, code=0):
        return self.call("fzn-becc", self.write("m.fzn", text), *flags, code=code)

    def solutions(self, text, *flags):
        output = self.run_model(text, *flags).stdout.replace("true", "1").replace("false", "0")
        return [tuple(map(int, re.findall(r"= (-?\d+);", block))) for block in output.split("----------\n")[:-1]]

    def check(self, calls, meaning, hidden=""):
        names = sorted(set(re.findall(r"\b[abcrxyz]\b", calls)))
        every = itertools.product(*((0, 1) if name < "x" else INTEGERS for name in names))
        expected = [row for row in every if eval(meaning, globals(), dict(zip(names, row)))]
        constraints = "".join(f"constraint {call};\n" for call in calls.split("; "))
        self.assertCountEqual(
            self.solutions(f"{declarations(names)}{hidden}{constraints}solve satisfy;", "-a"), expected, calls
        )

    def test_each_builtin_plain_reified_and_half_reified(self):
        for call, meaning in {**BUILTINS, **ON_ARRAYS}.items():
            with self.subTest(call):
                self.check(call, meaning)
        for call, meaning in BUILTINS.items():
            name, rest = call[:-1].split("(", 1)
            self.check(f"{name}_reif({rest}, r)", f"bool({meaning}) == r")
            self.check(f"{name}_imp({rest}, r)", f"not r or ({meaning})")
            uses = "bool_not(t, u); bool2int(t, i); int_lin_le([1, 2], [i, y], 2); bool_clause([u, r], [])"
            self.check(
                f"{name}_reif({rest}, t); {uses}",
                f"bool({meaning}) + 2 * y <= 2 and (r or not ({meaning}))",
                "var bool: t; var bool: u; var 0..1: i;\n",
            )

    def test_a_hidden_affine_variable_keeps_its_domain_and_meaning(self):
        # h and then k are replaced.
        hidden = "var {-7, -5, -4, -1, 0, 2, 3, 5}: h; var -9..9: k; var bool: t;\n"
        allowed = (-7, -5, -4, -1, 0, 2, 3, 5)
        uses = {
            "int_le_reif(k, 1, t); bool_eq(t, r)": "({k} <= 1) == r",
            "int_ne_reif(k, 2, t); bool_clause([t, r], [])": "{k} != 2 or r",
            "array_var_int_element(k, [y, 2, z], y)": "{k} == 1 or ({k}, y) in ((2, 2), (3, z))",
            "becc_all_different([k, y, z, 0], {})": "len({{{k}, y, z, 0}}) == 4",
            "int_times(k, y, z)": "{k} * y == z",
            "int_lin_eq([2, 3], [k, y], 1)": "2 * {k} + 3 * y == 1",
        }
        for (use, meaning), (a, c) in itertools.product(uses.items(), ((1, 1), (-1, 0), (2, -1), (-3, 2))):
            h = f"({a} * x + {c})"
            calls = f"int_lin_eq([{a}, -1], [x, h], {-c}); int_lin_eq([2, 2], [k, h], 4); {use}"
            self.check(calls, f"{h} in {allowed} and ({meaning.format(k=f'(2 - {h})')})", hidden)

    def test_the_output_follows_the_specification(self):
        model = (
            "var bool: b :: output_var = true; var 1..1: x; % fixed\n"
            "array [1..2] of var int: m :: output_array([0..0, 3..4]) = [x, -0x10];\n"
            "array [1..0] of var int: e :: output_array([1..0]) = [];\n"
        )
        solution = "b = true;\nm = array2d(0..0, 3..4, [1, -16]);\ne = array1d(1..0, []);\n----------\n"
        self.assertEqual(self.run_model(model + "solve satisfy;").stdout, solution)
        self.assertEqual(self.run_model(model + "solve satisfy;", "-a").stdout, solution + "==========\n")
        self.assertEqual(self.run_model(model + "solve minimize 3;").stdout, solution + "==========\n")
        self.assertEqual(self.run_model(model + "var 1..0: y; solve satisfy;").stdout, "=====UNSATISFIABLE=====\n")
        self.assertRegex(
            self.run_model(model + "solve maximize x;", "-s").stdout,
            r"%%%mzn-stat: objective=1\n(.*\n)*%%%mzn-stat-end\n$",
        )

    def test_flags_choose_how_many_solutions(self):
        model = declarations("xy") + "constraint int_lt(x, y);"
        model += "solve :: int_search([x, y], input_order, indomain_min, complete) "
        self.assertEqual(self.solutions(model + "satisfy;", "-n", 3), [(-2, -1), (-2, 0), (-2, 1)])
        self.assertEqual(len(self.solutions(model + "satisfy;", "-a", "-p", 2, "-r", -7, "-f")), 15)
        self.assertEqual(self.solutions(model + "maximize x;"), [(2, 3)])
        self.assertEqual(self.solutions(model + "maximize x;", "-i"), [(x, x + 1) for x in range(-2, 3)])
        self.assertNotIn("=====", self.run_model(model + "maximize x;", "-n", 2).stdout)

    def test_a_time_limit_leaves_the_answer_unknown(self):
        self.assertEqual(self.run_model(endless() + "solve satisfy;", "-t", 200).stdout, "=====UNKNOWN=====\n")

    def test_annotations_decide_the_first_solution(self):
        model = (
            "var {1, 2, 3, 9}: x :: output_var; var 0..9: y :: output_var; var 2..4: z :: output_var;\n"
            "constraint int_lin_le([1, 1, 1], [x, y, z], 12); solve :: {} satisfy;"
        )
        cases = {
            "input_order, indomain_max": (9, 1, 2),
            "first_fail, indomain_max": (3, 5, 4),
            "anti_first_fail, indomain_max": (1, 9, 2),
            "smallest, indomain_max": (1, 9, 2),
            "input_order, indomain_median": (2, 4, 3),
            "input_order, indomain_middle": (3, 3, 3),
            "input_order, indomain_split": (1, 0, 2),
            "input_order, indomain_reverse_split": (9, 1, 2),
        }
        searches = {f"int_search([x, y, z], {choices}, complete)": first for choices, first in cases.items()}
        after = "int_search([z, x], input_order, indomain_max, complete)"
        searches[f"seq_search([warm_start([y, x], [7, 9]), {after}])"] = (1, 7, 4)
        searches[f"{after} :: warm_start([y], [7])"] = (1, 7, 4)
        for search, first in searches.items():
            self.assertEqual(self.solutions(model.replace("{}", search)), [first], search)

    def test_every_annotation_keeps_all_solutions(self):
        variables = "input_order first_fail anti_first_fail smallest largest occurrence most_constrained".split()
        variables += ["max_regret", "dom_w_deg"]
        values = [f"indomain_{name}" for name in "min max median middle random split split_random".split()]
        values += ["indomain_reverse_split", "indomain_interval"]
        values += [f"outdomain_{name}" for name in "min max median random".split()]
        chance = random.Random(1)
        for variable, value in itertools.product(variables, values):
            model = (
                "var 0..300: x :: output_var; var -1..5: y :: output_var; var bool: b :: output_var;\n"
                "constraint int_lin_le([1, 60], [x, y], 200); constraint int_le_reif(y, 1, b);\n"
                f"solve :: int_search([x, y, b], {variable}, {value}, complete) satisfy;"
            )
            found = self.solutions(model, "-a", *chance.choice(([], ["-f"])))
            self.assertEqual(
                sorted(found), [(x, y, y <= 1) for x in range(301) for y in range(-1, 6) if x + 60 * y <= 200]
            )

    def test_a_split_really_halves(self):
        model = (
            "var 0..3: a :: output_var; var 0..7: b :: output_var; constraint int_lin_le([-1, -1], [a, b], -1);\n"
            "solve :: int_search([a, b], anti_first_fail, {}, complete) satisfy;"
        )
        self.assertEqual(self.solutions(model.format("indomain_split")), [(0, 1)])
        self.assertEqual(self.solutions(model.format("indomain_min")), [(1, 0)])

    def test_each_choice_of_values_gives_its_order(self):
        orders = {
            "indomain_median": [3, 2, 8, 1, 9],
            "indomain_middle": [3, 2, 8, 1, 9],
            "indomain_interval": [1, 2, 3, 8, 9],
            "indomain_reverse_split": [9, 8, 3, 2, 1],
            "outdomain_min": [9, 8, 3, 2, 1],
            "outdomain_max": [1, 2, 3, 8, 9],
            "outdomain_median": [9, 1, 8, 2, 3],
        }
        for choice, order in orders.items():
            model = "var {1, 2, 3, 8, 9}: x :: output_var; var 0..9: y; constraint int_le(y, x);"
            model += f"solve :: int_search([x], input_order, {choice}, complete) satisfy;"
            self.assertEqual(self.solutions(model, "-a"), [(x,) for x in order], choice)

    def statistics(self, text, *flags):
        output = self.run_model(text, "-s", *flags).stdout
        return {name: float(value) for name, value in re.findall(r"mzn-stat: (\w+)=(.*)", output)}

    def test_restarts_follow_their_annotation(self):
        cutoffs = {
            "restart_none": [1e9],
            "restart_constant(20)": [20] * 1000,
            "restart_linear(5)": range(5, 5000, 5),
            "restart_geometric(base, 4)": [4 * 1.5**run for run in range(50)],
        }
        search = f"int_search([{', '.join(f'p{index}' for index in range(8))}], input_order, indomain_min, complete)"
        for annotation, runs in cutoffs.items():
            figures = self.statistics(f"float: base = 1.5;\n{pigeons(8)}solve :: {search} :: {annotation} satisfy;")
            # Failures come in bursts, so a run may last a little longer than its cutoff.
            most = sum(total <= figures["failures"] for total in itertools.accumulate(runs))
            self.assertTrue(0.7 * most <= figures["restarts"] <= most, (annotation, figures, most))
            self.assertEqual(most == 0, annotation == "restart_none")

    def test_relax_and_reconstruct_is_followed_and_still_proves(self):
        names = [f"y{index}" for index in range(12)]
        model = "".join(f"var 0..1: {name};\n" for name in names) + "var 0..12: total :: output_var;\n"
        model += f"constraint int_lin_eq({[1] * 12 + [-1]}, [{', '.join(names)}, total], 0);\n"
        search = f"int_search([{', '.join(names)}], input_order, indomain_min, complete)"
        relax = f"relax_and_reconstruct([{', '.join(names)}], 50)"
        result = self.run_model(f"{model}solve :: {search} :: {relax} maximize total;")
        self.assertEqual((result.stdout, result.stderr), ("total = 12;\n----------\n==========\n", ""))

    def test_each_ignored_annotation_gets_one_warning(self):
        result = self.run_model(
            "var 1..3: x :: output_var :: odd; var 1..3: y :: var_is_introduced :: odd;\n"
            "constraint int_le(x, y) :: bounds :: defines_var(y);\n"
            "solve :: int_search([x], impact, indomain_min, complete) :: priority_search([x], 0.5) satisfy;"
        )
        self.assertCountEqual(
            re.findall(r"m.fzn:(\d): warning: the annotation '(\w+)' is ignored", result.stderr),
            [("1", "odd"), ("2", "bounds"), ("3", "impact"), ("3", "priority_search")],
        )

    def test_the_statistics_have_the_standard_names(self):
        figures = self.statistics(f"var bool: b;\n{pigeons(6)}solve satisfy;")
        for name in "nodes failures propagations propagators peakDepth nogoods peakMem".split():
            self.assertGreater(figures[name], 0, name)
        counts = {"variables": 7, "intVariables": 6, "boolVariables": 1, "openNodes": 0, "solutions": 0}
        self.assertEqual({name: figures[name] for name in counts}, counts)

    def test_no_time_is_a_limit_and_no_threads_are_all(self):
        self.assertEqual(self.run_model(endless() + "solve satisfy;", "-t", -35).stdout, "=====UNKNOWN=====\n")
        self.assertEqual(len(self.solutions(declarations("xy") + "solve satisfy;", "-a", "-p", 0)), 36)

    def test_solutions_that_look_alike_count_once(self):
        names = [f"h{index}" for index in range(60)]
        model = "var 1..3: x :: output_var;" + "".join(f"var 0..1: {name};" for name in names)
        model += f"constraint int_lin_le({[1] + [-1] * 60}, [x, {', '.join(names)}], 0); solve satisfy;"
        for flags in (["-a"], ["-n", 5], ["-a", "-p", 2]):
            self.assertCountEqual(self.solutions(model, *flags), [(1,), (2,), (3,)])

    def test_a_half_reified_test_is_not_forced_where_that_would_lose_solutions(self):
        hidden = "var bool: t :: var_is_introduced; var 0..1: i :: var_is_introduced;\n"
        for uses, meaning in {
            "bool_clause([t, a], [])": "x == 1 or a",
            "bool_clause([a], [t])": "True",
            "bool2int(t, i); int_lin_le([1, 1], [i, y], 3)": "True",
            "bool2int(t, i); int_lin_le([-1, 1], [i, y], 2)": "y <= 2 or x == 1",
            "bool_eq(t, a)": "not a or x == 1",
        }.items():
            self.check(f"int_eq_imp(x, 1, t); {uses}", meaning, hidden)

    def test_products_and_powers_need_only_their_result_to_fit(self):
        wide = "var -4000000000000..4000000000000"
        model = f"{wide}: x :: output_var; {wide}: y :: output_var; constraint {{}}; solve satisfy;"
        self.assertCountEqual(
            self.solutions(model.format("int_times(x, y, 9)"), "-a"), [(x, 9 // x) for x in (-9, -3, -1, 1, 3, 9)]
        )
        self.assertCountEqual(
            self.solutions(model.format("int_pow(x, y, 64)"), "-a"), [(64, 1), (8, 2), (-8, 2), (4, 3), (2, 6), (-2, 6)]
        )

    def test_refusals_are_errors_with_their_line(self):
        for text, code, message in [
            ("\nvar 0.0..1.5: f :: output_var;", 3, "2: floats are not supported"),
            ("float: f = 1.0;\nconstraint float_le(f, f);", 3, "2: floats are not supported"),
            ("var set of 1..3: s;", 3, "1: set variables"),
            ("var bool: b;\nconstraint my_own(b);", 3, "2: the predicate 'my_own'"),
            ("var bool: b;\nconstraint int_le([b], 1);", 1, "2: argument 1 of int_le is not"),
            ("constraint int_le(q, 1);", 1, "1: 'q' is not declared"),
            ("int: n = 1;\nint: n = 2;", 1, "2: 'n' is declared twice"),
            ("array [1..2] of int: a = [1];", 1, "1: the value of 'a' does not fit"),
            ("var 1..2: x\n", 1, "2: expected ';'"),
        ]:
            result = self.run_model(text + " solve satisfy;", code=code)
            self.assertIn("m.fzn:" + message, result.stderr)
            self.assertEqual(result.stdout, "=====ERROR=====\n" if code == 3 else "")

    def test_the_other_programs_read_it_too(self):
        self.write("m.fzn", declarations("xy") + "constraint int_times(x, y, 6); solve minimize x;")
        self.assertIn("constraint c1 (line 3)", self.call("becc", "m.fzn", "-o", "m.bcsp", "--dump-after=all").stdout)
        self.assertEqual(
            self.call("becheck", "m.fzn", input=self.call("berun", "m.bcsp").stdout).stdout, "OK 1 solution\n"
        )


if __name__ == "__main__":
    unittest.main()
