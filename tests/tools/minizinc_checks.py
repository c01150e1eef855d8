"""What our MiniZinc library must do under any release of MiniZinc."""

import itertools
import json
import os
import random
import subprocess

from support import ROOT

LIBRARY = ROOT / "minizinc/library"
AS_JSON = ["--output-mode", "json"]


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

    def optional_starts(self):
        """Not declared as optional, since one release of MiniZinc could not print another's."""
        return f"[each | each in {self.variables('0..3', 3)} where each > 0]"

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
    "regular_nfa_set": lambda c: f"regular_nfa({c.variables('-1..2')}, 3, 0..1, "
    f"array2d(1..3, 0..1, {c.subsets(1, 3, 6)}), 1, 2..2)",
    "mdd": lambda c: f"mdd({c.variables('0..3', 3, 1)}, 4, [1, 2, 3, 3], 7, [1, 1, 2, 2, 2, 3, 4], "
    f"[{{0, 1}}, {{2}}, {{0}}, {{1}}, {{3}}] ++ {c.subsets(0, 3, 2)}, [2, 2, 3, 4, 4, 0, 0])",
    "mdd_nondet": lambda c: f"mdd_nondet({c.variables('0..3', 3, 1)}, 4, [1, 2, 3, 3], 6, [1, 1, 2, 2, 3, 4], "
    f"{c.subsets(0, 3, 6)}, [2, 2, 3, 4, 0, 0])",
    "cost_mdd": lambda c: f"cost_mdd({c.variables('0..3', 3, 1)}, 4, [1, 2, 3, 3], 7, "
    f"[1, 1, 2, 2, 2, 3, 4], [{{0, 1}}, {{2}}, {{0}}, {{1}}, {{3}}, {{0, 2}}, {{1, 2, 3}}], {c.numbers(0, 3, 7)}, "
    f"[2, 2, 3, 4, 4, 0, 0], {c.variable('1..6')})",
    "cost_regular": lambda c: f"cost_regular({c.variables('1..3')}, 2, 2, "
    f"{c.matrix('1..2', '1..2', [1, *c.numbers(0, 2, 3)])}, 1, 1..2, "
    f"{c.matrix('1..2', '1..2', c.numbers(-1, 2, 4))}, {c.variable('0..4')})",
    "inverse": lambda c: f"inverse({c.variables('0..5')}, {c.variables('-1..6', first=1)})",
    "global_cardinality": covering("global_cardinality", False),
    "global_cardinality_closed": covering("global_cardinality_closed", False),
    "global_cardinality_low_up": covering("global_cardinality", True),
    "global_cardinality_low_up_closed": covering("global_cardinality_closed", True),
    **{f"count_{op}": count_by(f"count_{op}") for op in ("eq", "neq", "leq", "lt", "geq", "gt")},
    "nvalue": lambda c: f"nvalue({c.variable('0..3')}, {c.variables('-1..2')})",
    "cumulative": lambda c: f"cumulative({c.variables('0..2', 3)}, {c.variables('0..1', 3)}, "
    f"{c.constants(1, 2, 3)}, {c.variable('-1..3')})",
    "cumulative_opt": lambda c: f"cumulative({c.optional_starts()}, {c.variables('1..2', 3, 1)}, "
    f"{c.constants(1, 2, 3, 1)}, {c.variable('2..3')})",
    "disjunctive_opt": lambda c: f"disjunctive({c.optional_starts()}, {c.variables('0..2', 3, 1)})",
    "disjunctive_strict_opt": lambda c: f"disjunctive_strict({c.optional_starts()}, "
    f"{c.variables('1..2' if c.size == 3 else '0..2', 3, 1)})",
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


def parts_of(name, seed):
    """The declarations, and the call."""
    case = Case(f"{name} {seed}")
    call = {**CALLS, **BUILTINS}[name](case)
    include = f'include "{name if name.endswith("_opt") else call.partition("(")[0]}.mzn";' if name in CALLS else ""
    return "\n".join([include, *case.lines, ""]), call


def solutions_in(output):
    return [json.loads(block) for block in output.split("----------\n")[:-1]]


def standard_solutions(text):
    """From the standard decompositions, under Debian's MiniZinc and Gecode."""
    command = ["minizinc", "--solver", "gecode", "-G", "std", "-a", *AS_JSON, "-"]
    return solutions_in(subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout)


class LibraryChecks:
    """For a test case whose `solutions` runs a model under some release of MiniZinc with our library."""

    seeds = int(os.environ.get("BECC_SEEDS", 2))

    def assert_solutions(self, text, expected):
        with self.subTest(text):
            found = self.solutions(text)
            self.assertEqual(*(sorted(json.dumps(each, sort_keys=True) for each in side) for side in (found, expected)))

    def test_each_predicate_has_the_solutions_of_its_decomposition(self):
        library = {file.stem.removeprefix("fzn_") for file in LIBRARY.glob("fzn_*.mzn")}
        self.assertEqual(library, {*CALLS, "regular_reif", "regular_set_reif"})
        satisfiable = 0
        for name, seed in itertools.product({**CALLS, **BUILTINS}, range(self.seeds)):
            text = "{}constraint {};".format(*parts_of(name, seed))
            expected = standard_solutions(text)
            self.assert_solutions(text, expected)
            satisfiable += len(expected) > 0
        self.assertGreater(satisfiable, 0.8 * self.seeds * len(CALLS))

    def test_a_reified_automaton_is_false_outside_its_alphabet(self):
        for name, seed in itertools.product(("regular", "regular_set"), range(self.seeds + 1)):
            declarations, call = parts_of(name, seed)
            accepted = standard_solutions(f"{declarations}constraint {call};")
            words = standard_solutions(declarations)
            expected = [{**word, "ok": word in accepted} for word in words]
            self.assert_solutions(f"{declarations}var bool: ok; constraint ok <-> {call};", expected)
            self.assert_solutions(f"{declarations}constraint not {call};", [w for w in words if w not in accepted])

    def test_all_globals_can_be_included(self):
        self.assert_solutions('include "globals.mzn"; var 1..2: x;', [{"x": 1}, {"x": 2}])

    def test_automata_read_wide_variables(self):
        for domain, call in itertools.product(
            ("int", "-5..5000000000"),
            (
                "regular([x, y], 2, 2, [|0, 2 | 2, 2|], 1, {2})",
                "mdd([x, y], 2, [1, 2], 2, [1, 2], [2..2, 1..2], [2, 0])",
            ),
        ):
            text = f'include "globals.mzn"; var {domain}: x; var {domain}: y; constraint {call};'
            self.assert_solutions(text, [{"x": 2, "y": 1}, {"x": 2, "y": 2}])

    def test_half_reified_constraints_keep_all_solutions(self):
        for constraint in (
            "a < b \\/ a + 2 * b = 7",
            "a = 2 -> b != 3 /\\ c",
            "(a in {1, 4} \\/ c) /\\ (b <= 2 \\/ not c)",
            "bool2int(a = 1) + bool2int(b > 3) + bool2int(c) >= 2",
            "bool2int(a = 1) + 2 * bool2int(b != a) <= 1",
            "exists(i in 1..3)(a = i /\\ b = i + 1) \\/ (c xor a > 3)",
        ):
            text = f"var 1..5: a; var 1..5: b; var bool: c; constraint {constraint};"
            self.assert_solutions(text, standard_solutions(text))
