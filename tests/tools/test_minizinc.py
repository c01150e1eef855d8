"""The real MiniZinc with our library, against its standard decompositions under Gecode."""

import os
import random
import re
import subprocess
import unittest

from support import ROOT, ProgramTest, install

SEEDS = int(os.environ.get("BECC_SEEDS", 2))
OURS = ["--solver", "becc"]
STANDARD = ["--solver", "gecode", "-G", "std"]


class Case:
    """Declares small arrays, whose index sets seldom start at 1."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.first = self.random.choice((-1, 0, 3))
        self.size = self.random.choice((3, 4))
        self.lines = []

    def indices(self, size=None, first=None):
        first = self.first if first is None else first
        return f"{first}..{first + (size or self.size) - 1}"

    def variable(self, domain):
        self.lines.append(f"var {domain}: v{len(self.lines)};")
        return f"v{len(self.lines) - 1}"

    def variables(self, domain, size=None, first=None):
        self.lines.append(f"array[{self.indices(size, first)}] of var {domain}: v{len(self.lines)};")
        return f"v{len(self.lines) - 1}"

    def numbers(self, low, high, count):
        return [self.random.randint(low, high) for _ in range(count)]

    def constants(self, low, high, size=None, first=None):
        return f"array1d({self.indices(size, first)}, {self.numbers(low, high, size or self.size)})"

    def matrix(self, rows, columns, cells):
        return f"array2d({rows}, {columns}, {str(cells).lower()})".replace("'", "")

    def subsets(self, low, high, count):
        return "[" + ", ".join(str(set(self.numbers(low, high, 2))) for _ in range(count)) + "]"


def count_by(name):
    return lambda c: f"{name}({c.variables('0..2')}, {c.variable('1..2')}, {c.variable('0..3')})"


def lex_by(name, domain):
    return lambda c: f"{name}({c.variables(domain, 3)}, {c.variables(domain, c.random.choice((2, 3, 4)), 1)})"


def covering(name, with_bounds):
    def call(c):
        counts = f"{c.numbers(0, 1, 2)}, {c.numbers(1, 3, 2)}" if with_bounds else c.variables("0..3", 2, 1)
        return f"{name}({c.variables('0..3')}, {c.numbers(0, 3, 2)}, {counts})"

    return call


def boxes(name):
    return lambda c: f"{name}({', '.join(c.variables(domain, 2) for domain in ('0..2', '0..1', '0..2', '0..1'))})"


def tasks(name):
    return lambda c: f"{name}({c.variables('0..3', 3)}, {c.variables('0..2', 3)})"


# By the name of the file in our library.
CALLS = {
    "all_different_int": lambda c: f"all_different({c.variables('-1..3')})",
    "alldifferent_except": lambda c: f"alldifferent_except({c.variables('0..3')}, {set(c.numbers(0, 3, 2))})",
    "alldifferent_except_0": lambda c: f"alldifferent_except_0({c.variables('-1..2')})",
    "table_int": lambda c: f"table({c.variables('0..2', 3)}, {c.matrix('0..5', c.indices(3), c.numbers(0, 3, 18))})",
    "table_bool": lambda c: f"table({c.variables('bool', 3)}, "
    f"{c.matrix('1..3', c.indices(3), list(map(bool, c.numbers(0, 1, 9))))})",
    "regular": lambda c: f"regular({c.variables('0..3')}, 3, 2, "
    f"{c.matrix('1..3', '1..2', [2, *c.numbers(0, 3, 5)])}, 1, 1..2)",
    "regular_set": lambda c: f"regular({c.variables('-1..2')}, 2, 0..1, "
    f"{c.matrix('1..2', '0..1', [1, *c.numbers(0, 2, 3)])}, 1, 1..1)",
    "regular_nfa": lambda c: f"regular_nfa({c.variables('1..3')}, 3, 2, "
    f"array2d(1..3, 1..2, {c.subsets(1, 3, 6)}), 1, 2..2)",
    "mdd": lambda c: f"mdd({c.variables('0..3', 3, 1)}, 4, [1, 2, 3, 3], 7, [1, 1, 2, 2, 2, 3, 4], "
    f"[{{0, 1}}, {{2}}, {{0}}, {{1}}, {{3}}] ++ {c.subsets(0, 3, 2)}, [2, 2, 3, 4, 4, 0, 0])",
    "inverse": lambda c: f"inverse({c.variables('0..5')}, {c.variables('-1..6', first=1)})",
    "global_cardinality": covering("global_cardinality", False),
    "global_cardinality_closed": covering("global_cardinality_closed", False),
    "global_cardinality_low_up": covering("global_cardinality", True),
    "global_cardinality_low_up_closed": covering("global_cardinality_closed", True),
    **{f"count_{op}": count_by(f"count_{op}") for op in ("eq", "neq", "leq", "lt", "geq", "gt")},
    "nvalue": lambda c: f"nvalue({c.variable('0..3')}, {c.variables('-1..2')})",
    "cumulative": lambda c: f"cumulative({c.variables('0..2', 3)}, {c.variables('0..1', 3)}, "
    f"{c.constants(1, 2, 3)}, {c.variable('-1..3')})",
    "disjunctive": tasks("disjunctive"),
    "disjunctive_strict": tasks("disjunctive_strict"),
    "diffn": boxes("diffn"),
    "diffn_nonstrict": boxes("diffn_nonstrict"),
    "circuit": lambda c: f"circuit({c.variables('-1..6')})",
    "subcircuit": lambda c: f"subcircuit({c.variables('-1..6')})",
    "bin_packing": lambda c: f"bin_packing(4, {c.variables('-1..1')}, {c.constants(0, 3)})",
    "bin_packing_capa": lambda c: f"bin_packing_capa({c.constants(3, 6, 2, 0)}, "
    f"{c.variables('-1..2')}, {c.constants(0, 3)})",
    "bin_packing_load": lambda c: f"bin_packing_load({c.variables('0..7', 2, 2)}, "
    f"{c.variables('1..3')}, {c.constants(0, 3)})",
    **{
        f"lex_{op}_{kind}": lex_by(f"lex_{op}", domain)
        for op in ("less", "lesseq")
        for kind, domain in (("int", "0..2"), ("bool", "bool"))
    },
    "value_precede_int": lambda c: f"value_precede({c.random.randint(0, 2)}, 1, {c.variables('0..2')})",
    "value_precede_chain_int": lambda c: f"value_precede_chain({c.random.sample(range(4), 3)}, {c.variables('0..3')})",
    "seq_precede_chain_int": lambda c: f"seq_precede_chain({c.variables('-1..3')})",
}
BUILTINS = {
    "maximum": lambda c: f"{c.variable('0..2')} = max({c.variables('-1..3')})",
    "minimum": lambda c: f"{c.variable('0..2')} = min({c.variables('-1..3')})",
    "element": lambda c: f"{c.variables('0..2')}[{c.variable('-1..6')}] = {c.variable('1..3')}",
    "sets": lambda c: f"card({c.variable('set of 1..3')} union {c.variable('set of 2..4')}) = {c.variable('2..3')}",
}


class MiniZinc(ProgramTest):
    def setUp(self):
        super().setUp()
        self.prefix = install(self.folder / "prefix", "--component", "programs")

    def minizinc(self, *arguments, code=0):
        environment = {**os.environ, "MZN_SOLVER_PATH": str(self.prefix / "share/minizinc/solvers")}
        result = subprocess.run(
            ["minizinc", *map(str, arguments)],
            cwd=self.folder,
            env=environment,
            capture_output=True,
            text=True,
            timeout=300,
        )
        self.assertEqual(result.returncode, code, result.stderr)
        return result

    def test_each_predicate_has_the_solutions_of_its_decomposition(self):
        library = {file.stem.removeprefix("fzn_") for file in (ROOT / "minizinc/library").glob("fzn_*.mzn")}
        self.assertEqual(library, set(CALLS))
        satisfiable = 0
        for name, make_call in {**CALLS, **BUILTINS}.items():
            for seed in range(SEEDS):
                case = Case(f"{name} {seed}")
                call = make_call(case)
                include = f'include "{call.partition("(")[0]}.mzn";' if name in CALLS else ""
                model = self.write("m.mzn", "\n".join([include, *case.lines, f"constraint {call};"]))
                ours, standard = (
                    set(self.minizinc(*solver, "-a", model).stdout.split("----------\n")) for solver in (OURS, STANDARD)
                )
                with self.subTest(model.read_text()):
                    self.assertEqual(ours, standard)
                satisfiable += len(ours) > 1
        self.assertGreater(satisfiable, 0.8 * SEEDS * len(CALLS))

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
