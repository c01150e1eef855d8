"""Expressions and global constraints mean what Python's own operators and loops do, in every form of a model."""

import copy
import itertools
import operator
import os
import pickle
import random
import subprocess
import sys
import unittest

import becc
from support import ProgramTest

SEEDS = int(os.environ.get("BECC_SEEDS", 150))
DOMAINS = {"x": range(-3, 4), "y y": (-2, 0, 1, 5), "b": (False, True), "c": (False, True), "s": ("p", "q r", "7")}
UNDEFINED = (ZeroDivisionError, IndexError)


def declared():
    model = becc.Model()
    made = {name: model.bool_var(name) if name in "bc" else model.enum_var(own, name) for name, own in DOMAINS.items()}
    return model, made


def item_at(items, index):
    if index < 0:
        raise IndexError
    return items[index]


def power(base, exponent):
    return item_at([base**each for each in range(3)], exponent)


def or_false(test):
    def truth(values):
        try:
            return bool(test(values))
        except UNDEFINED:
            return False

    return truth


class Generator:
    """Each call gives an expression, and a plain function of the values that means the same."""

    def __init__(self, seed, variables):
        self.chooser = random.Random(seed)
        self.variables = variables
        self.numbers = []

    def named(self, *names):
        name = self.chooser.choice(names)
        return self.variables[name], operator.itemgetter(name)

    def number(self, depth):
        if self.numbers and self.chooser.random() < 0.2:
            return self.chooser.choice(self.numbers)
        self.numbers.append(self.new_number(depth))
        return self.numbers[-1]

    def new_number(self, depth):
        if depth == 0:
            return self.named("x", "y y", "b")
        (a, f), (b, g) = self.number(depth - 1), self.number(self.chooser.randrange(depth))
        k = self.chooser.choice((-3, -1, 1, 2))
        op = self.chooser.choice((operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod))
        test, holds = self.truth(depth - 1)
        return self.chooser.choice([
            (op(a, b), lambda v: op(f(v), g(v))),
            (op(a, k), lambda v: op(f(v), k)),
            (op(k, b), lambda v: op(k, g(v))),
            (abs(-a), lambda v: abs(f(v))),
            (a ** becc.minimum(b, 2), lambda v: power(f(v), min(g(v), 2))),
            (becc.maximum([a, b], k), lambda v: max(f(v), g(v), k)),
            (becc.n_values(a, b, k), lambda v: len({f(v), g(v), k})),
            (becc.where(test, a, b), lambda v: f(v) if holds(v) else g(v)),
            (becc.element([k, a, 4], b), lambda v: item_at([lambda _: k, f, lambda _: 4], g(v))(v)),
            (becc.element([[1, 2], [k, 0]], a, b), lambda v: item_at(item_at([[1, 2], [k, 0]], f(v)), g(v))),
            (becc.element({5: 1, -2: k}, a), lambda v: item_at([1, k], {5: 0, -2: 1}.get(f(v), -1))),
            (becc.element({"p": a, "q r": k, 7: 0}, self.variables["s"]),
             lambda v: f(v) if v["s"] == "p" else k * (v["s"] == "q r")),
            (test + 0, holds),
        ])

    def truth(self, depth):
        if depth == 0:
            return self.named("b", "c")
        (a, f), (b, g) = self.number(depth - 1), self.number(depth - 1)
        (p, h), (q, i) = self.truth(depth - 1), self.truth(self.chooser.randrange(depth))
        order = self.chooser.choice((operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt))
        logic = self.chooser.choice((operator.and_, operator.or_, operator.xor, operator.eq))
        s = self.variables["s"]
        made, meant = self.chooser.choice([
            (order(a, b), lambda v: order(f(v), g(v))),
            (order(1, a), lambda v: order(1, f(v))),
            (logic(p, q), lambda v: logic(h(v), i(v))),
            (~p, lambda v: not h(v)),
            (p.implies([q, s != 7]), lambda v: not h(v) or (i(v) and v["s"] != "7")),
            (a.isin([0, 2, 5]), lambda v: f(v) in (0, 2, 5)),
            (becc.any_of(p, q, False), lambda v: h(v) or i(v)),
            (becc.element([p, True, q], a), lambda v: item_at([h(v), True, i(v)], f(v))),
            (becc.where(p, "p", s) == becc.element(["7", "p"], a),
             lambda v: ("p" if h(v) else v["s"]) == item_at(["7", "p"], f(v))),
            (becc.all_different(a, b, 1), lambda v: len({f(v), g(v), 1}) == 3),
        ])
        return made, or_false(meant)


class Forms(ProgramTest):
    def check(self, model, domains, holds):
        """Returns the solutions."""
        every = (dict(zip(domains, values)) for values in itertools.product(*domains.values()))
        expected = list(filter(holds, every))
        self.assertCountEqual([each.solution for each in model.solutions()], expected, model)
        self.assertEqual(becc.Solver(model.compile()).count(), len(expected), model)
        self.assertEqual(model.solve().solution in expected, bool(expected), model)
        model.save_xcsp(self.folder / "saved.xml")
        self.assertEqual(becc.Solver(becc.compile(self.folder / "saved.xml")).count(), len(expected), model)
        return expected


class RandomExpressions(Forms):
    def test_constraints_and_costs(self):
        outcomes = set()
        for seed in range(SEEDS):
            model, variables = declared()
            generator = Generator(seed, variables)
            (test, holds), (cost, cost_of) = generator.truth(3), generator.number(2)
            model.add(test)
            with self.subTest(seed):
                solutions = self.check(pickle.loads(pickle.dumps(model)), DOMAINS, holds)
                self.assertTrue(all(test.value(each) for each in solutions))
                costs = [cost_of(each) for each in solutions if or_false(lambda v: cost_of(v) is not None)(each)]
                model.minimize(cost)
                result = model.solve()
                self.assertEqual(result.cost, min(costs, default=None))
                self.assertEqual(result[cost] if result else None, result.cost)
                outcomes.add(result.status)
        self.assertEqual(outcomes, {"optimal", "infeasible"})

    @unittest.skipIf("BECC_PARAMETERS" in os.environ, "this is the inner run")
    def test_the_same_where_each_part_gets_a_variable(self):
        environment = {**os.environ, "BECC_PARAMETERS": "term_max_copied=1,term_max_depth=2", "BECC_SEEDS": "60"}
        run = subprocess.run([sys.executable, "-B", __file__], env=environment, capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stderr)

    def test_what_is_printed_makes_the_same_expression(self):
        for seed in range(SEEDS):
            _, variables = declared()
            test, holds = Generator(seed, variables).truth(3)
            text = repr(test).replace("y y", "y")
            if "all_different" not in text:
                again = eval(text, {**vars(becc), **variables, "y": variables["y y"]})
                values = {name: random.Random(seed).choice(own) for name, own in DOMAINS.items()}
                self.assertEqual(again.value(values), holds(values), text)

    def test_loops_may_nest_and_share_without_limit(self):
        model = becc.Model()
        x = [model.int_var(0, 1) for _ in range(3000)]
        ready, doubled = x[0], x[1]
        for each in x:
            ready = becc.maximum(ready, each) + 1
        for _ in range(50):
            doubled = doubled + doubled
        model.add(sum(x) == 1, ready == 3001, doubled == 0)
        for each in (model, copy.deepcopy(model), pickle.loads(pickle.dumps(model))):
            self.assertEqual(each.solve()[x[0], ready, doubled], (1, 3001, 0))
        self.assertEqual(model.solve()[pickle.loads(pickle.dumps(ready))], 3001)
        self.assertEqual(repr(sum(x[1:], x[0])).count("+"), 2999)


def is_a_tour(successors, least):
    members = [node for node, after in enumerate(successors) if node != after]
    if sorted(successors) != list(range(len(successors))) or len(members) < least:
        return False
    walk = itertools.accumulate(members, lambda node, _: successors[node], initial=members[0])
    return set(walk) == set(members)


def fits(tasks, capacity):
    return all(sum(h for start, length, h in tasks if start <= t < start + length) <= capacity for t in range(-9, 19))


def cells(*sides):
    return list(itertools.product(*(range(start, start + length) for start, length in sides)))


def are_distinct(items):
    return len(set(items)) == len(items)


Task = becc.Interval
ARCS = [("even", 1, "odd"), ("odd", 1, "even"), ("even", 0, "even"), ("odd", 2, "odd"), ("odd", 2, "even")]
# Each global constraint, and its meaning, on three integers and a Boolean.
GLOBALS = [
    (lambda a, b, c, p: becc.all_different(a, b + 1, c), lambda a, b, c, p: are_distinct([a, b + 1, c])),
    (lambda a, b, c, p: becc.all_different([a, b, c], excepted=0),
     lambda a, b, c, p: are_distinct([each for each in (a, b, c) if each])),
    (lambda a, b, c, p: becc.all_different(6 // a), lambda a, b, c, p: 6 // a is not None),
    (lambda a, b, c, p: becc.cardinality([a, b, p], {0: c, 1: range(1, 3)}),
     lambda a, b, c, p: [a, b, p].count(0) == c and [a, b, p].count(1) in (1, 2)),
    (lambda a, b, c, p: becc.value_precedence([a, b, c], [2, 0, 1]),
     lambda a, b, c, p: all({0: 2, 1: 0}[x] in (a, b, c)[:n] for n, x in enumerate((a, b, c)) if x in (0, 1))),
    (lambda a, b, c, p: becc.lex_increasing([[a, p], [b, 1], [c, a]]), lambda a, b, c, p: (a, p) <= (b, 1) <= (c, a)),
    (lambda a, b, c, p: becc.lex_increasing([[a, b], [c, p]], strict=True), lambda a, b, c, p: (a, b) < (c, p)),
    (lambda a, b, c, p: becc.inverse([a, b], [c, p]), lambda a, b, c, p: (a, b, c, p) in ((0, 1, 0, 1), (1, 0, 1, 0))),
    (lambda a, b, c, p: becc.circuit([a, b, c, p]), lambda a, b, c, p: is_a_tour([a, b, c, int(p)], 4)),
    (lambda a, b, c, p: becc.circuit([a, b, c, 3 * p], optional=True),
     lambda a, b, c, p: is_a_tour([a, b, c, 3 * p], 2)),
    (lambda a, b, c, p: becc.lex_increasing([[a, b]]), lambda a, b, c, p: True),
    (lambda a, b, c, p: becc.circuit([a]), lambda a, b, c, p: a == 0),
    (lambda a, b, c, p: becc.regular([a, b, c], ARCS, "even", ["even"]),
     lambda a, b, c, p: (a, b, c) in ((0, 0, 0), (0, 1, 1), (0, 1, 2), (1, 1, 0), (1, 2, 0), (1, 2, 1), (1, 2, 2))),
    (lambda a, b, c, p: becc.bin_packing([a, b, p], [2, 3, 1], [c + 1, 3]),
     lambda a, b, c, p: {a, b} <= {0, 1} and 2 * a + 3 * b + p <= 3 and 6 - (2 * a + 3 * b + p) <= c + 1),
    (lambda a, b, c, p: becc.no_overlap([Task(a, 2), Task(b, c), Task(1, 1)]),
     lambda a, b, c, p: c >= 0 and fits([(a, 2, 1), (b, c, 1), (1, 1, 1)], 1)),
    (lambda a, b, c, p: becc.no_overlap([Task(a, 2), Task(b, c, p), Task(1, 1, ~p)]),
     lambda a, b, c, p: (c >= 0 or not p) and fits([(a, 2, 1), (b, c, p), (1, 1, not p)], 1)),
    (lambda a, b, c, p: becc.no_overlap([Task(a, 2), Task(b, 1, p)], [Task(c, 2), Task(1, 1)]),
     lambda a, b, c, p: not p or are_distinct(cells((a, 2), (c, 2)) + cells((b, 1), (1, 1)))),
    (lambda a, b, c, p: becc.cumulative([Task(a, 2), Task(b, 3, p), Task(1, 1)], [2, 1, c], 2),
     lambda a, b, c, p: fits([(a, 2, 2), (b, 3, p), (1, 1, c)], 2)),
    (lambda a, b, c, p: becc.cumulative([], [], a), lambda a, b, c, p: a >= 0),
    (lambda a, b, c, p: becc.cardinality([], {1: a}), lambda a, b, c, p: a == 0),
    (lambda a, b, c, p: becc.bin_packing([], [], [a]), lambda a, b, c, p: a >= 0),
    (lambda a, b, c, p: becc.regular([], ARCS, "even", ["odd"]), lambda a, b, c, p: False),
    (lambda a, b, c, p: becc.lex_increasing([[], []], strict=True), lambda a, b, c, p: False),
    (lambda a, b, c, p: becc.element([], a) == b, lambda a, b, c, p: False),
    (lambda a, b, c, p: becc.all_of(becc.all_different([]), becc.no_overlap([]), becc.circuit([]), becc.inverse([], []),
                                    becc.lex_increasing([]), becc.value_precedence([], [1, 2]), becc.n_values([]) == a),
     lambda a, b, c, p: a == 0),
]


class Globals(Forms):
    def test_each_whole_negated_and_implied(self):
        domains = {"a": range(-1, 4), "b": range(-1, 4), "c": range(-1, 4), "p": (False, True)}
        for number, (make, meaning) in enumerate(GLOBALS):
            holds = or_false(lambda values: meaning(**values))
            for use, meant in (
                (lambda whole, p: whole, holds),
                (lambda whole, p: ~whole, lambda values: not holds(values)),
                (lambda whole, p: p.implies(whole), lambda values: not values["p"] or holds(values)),
            ):
                model = becc.Model()
                variables = [model.int_var(-1, 3, name) for name in "abc"] + [model.bool_var("p")]
                model.add(use(make(*variables), variables[3]))
                with self.subTest(number):
                    self.check(model, domains, meant)

    def test_on_symbols(self):
        shifts = ("day", "late night", "off")
        model = becc.Model()
        week = [model.enum_var(shifts, name) for name in "abc"]
        model.add(becc.all_different(week, excepted="off"), becc.cardinality(week, {"day": 1}))
        model.add(becc.regular(week, [(0, "day", 0), (0, "off", 0), (0, "late night", 1), (1, "off", 0)], 0, [0, 1]))
        model.add(becc.value_precedence(week, ["day", "late night"]))
        self.check(model, dict.fromkeys("abc", shifts), lambda v: "".join(each[0] for each in v.values()) in (
            "doo", "odo", "ood", "dlo", "dol", "odl"))


class Text(Forms):
    def test_each_form_of_xcsp3_is_saved(self):
        lists = "<list>x[0] x[1]</list><list>x[2] y</list>"
        for text in (
            "<extension><list>x[0] add(x[1],1)</list><conflicts>(0,*)(1,2)</conflicts></extension>",
            "<extension><list>y</list><supports>0 2..5</supports></extension>",
            "<clause>not(eq(x[0],1)) eq(y,2)</clause>",
            f"<allDifferent>{lists}<except>(0,0)</except></allDifferent>",
            "<allEqual><list>x[]</list><except>1</except></allEqual>",
            "<ordered><list>x[]</list><lengths>0 y</lengths><operator>le</operator></ordered>",
            "<sum><list>x[]</list><coeffs>y 2 -1</coeffs><condition>(in,1..2)</condition></sum>",
            "<count><list>x[]</list><values>y 0</values><condition>(notin,{0,2})</condition></count>",
            "<minimumArg rank='last'><list>x[]</list><condition>(eq,y)</condition></minimumArg>",
            "<element><list>x[]</list><value>y</value></element>",
            "<channel><list>x[]</list><value>y</value></channel>",
            "<noOverlap zeroIgnored='false'><origins>x[0] x[1]</origins><lengths>y 2</lengths></noOverlap>",
            "<binPacking><list>x[]</list><sizes>1 2 2</sizes><condition>(le,3)</condition></binPacking>",
            "<binPacking><list>x[]</list><sizes>1 2 2</sizes><conditions>(le,y)(ge,1)</conditions></binPacking>",
            "<precedence><list>x[]</list><values covered='true'>0 1</values></precedence>",
            "x[0] / 2 + y in 1..2 or not (x[1] = y)",
        ):
            model = becc.Model()
            model.array("x", 3, range(3))
            model.variable("y", range(3))
            model.constraint(text)
            model.save_xcsp(self.folder / "saved.xml")
            solutions = list(becc.Solver(model.compile()).solutions())
            saved = becc.Solver(becc.compile(self.folder / "saved.xml")).solutions()
            self.assertTrue(0 < len(solutions) < 81, text)
            self.assertCountEqual([{name: each[name] for name in solutions[0]} for each in saved], solutions, text)

    def test_empty_lists(self):
        for text, count in (
            ("", 3),
            ("le(add(),a)", 3),
            ("or(or(),eq(mul(),a))", 1),
            ("<sum><list/><coeffs/><condition>(eq,a)</condition></sum>", 1),
            ("<count><list/><values>1</values><condition>(lt,a)</condition></count>", 2),
            ("<nValues><list/><condition>(eq,a)</condition></nValues>", 1),
            ("<cumulative><origins/><lengths/><heights/><condition>(le,sub(a,1))</condition></cumulative>", 2),
            ("<cardinality><list/><values>1</values><occurs>a</occurs></cardinality>", 1),
            ("<allDifferent>none[]</allDifferent><allEqual/><noOverlap><origins/><lengths/></noOverlap>", 3),
            ("<ordered><list/><operator>lt</operator></ordered><instantiation><list/><values/></instantiation>", 3),
            ("<group><intension>eq(%0,1)</intension></group>", 3),
            ("<clause/>", 0),
            ("<element><list/><index>a</index><value>1</value></element>", 0),
        ):
            model = becc.Model()
            model.variable("a", range(3))
            model.array("none", 0, range(3))
            model.constraint(text)
            self.assertEqual(becc.Solver(model.compile()).count(), count, text)


if __name__ == "__main__":
    unittest.main()
