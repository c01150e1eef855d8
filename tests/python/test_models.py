"""Arrays, results, copies, and the faults that a call can know of."""

import copy
import io
import pickle
import unittest
import xml.etree.ElementTree

import becc
import numpy
import pandas
from support import ProgramTest


def count(model):
    return becc.Solver(model.compile()).count()


def knapsack():
    model = becc.Model()
    take = model.bool_var("take", shape=30)
    weights = numpy.random.default_rng(1).integers(10, 99, (2, 30))
    model.add(take @ weights[0] <= 500)
    model.maximize(take @ weights[1])
    return model, take


class Arrays(unittest.TestCase):
    def test_each_operation_agrees_with_numpy_on_the_values(self):
        model = becc.Model()
        x, i = model.int_var(-9, 9, shape=(2, 3)), model.int_var(0, 1, shape=3)
        values, places = numpy.array([[4, -7, 0], [1, 2, -3]]), numpy.array([1, 0, 1])
        model.add(x == values, i == places)
        result = model.solve()
        for operation in (
            lambda x, i: (x + 1) * x[0] - x.T.T // 2 % 3 + abs(-x) ** 2,
            lambda x, i: values * x - numpy.int64(2) * x[0, 0] + (numpy.int64(1) <= x[0, 0]),
            lambda x, i: (x[0, 1] < values) | ~(values >= x) ^ (x != 0) & (x[1, 1] > 0),
            lambda x, i: x.sum() + x.sum(axis=0) + x.max(axis=0) - x.min() + numpy.sum(x[:0]) + x.prod(),
            lambda x, i: numpy.stack([(x > 0).any(axis=1), (x > -5).all(axis=1), (x[:, :0] > 0).all(axis=1)]),
            lambda x, i: x @ places + places @ x.T + numpy.dot(x, i),
            lambda x, i: numpy.concatenate([x[0], i, places]) <= 1,
            lambda x, i: numpy.maximum(numpy.diff(x), i[0]) + x.cumsum(axis=1)[:, 1:],
            lambda x, i: x[i[0], i[1]] + x[i[2]] + x[i, [0, 1, 2]] + x[1, i] + i[i[i[0]]],
            lambda x, i: numpy.where(values > 0, x, 1) == numpy.outer(i[:2], i),
            lambda x, i: x[:, i[0]] + x[i[0], 1:] + x[-1, i[1]],
        ):
            numpy.testing.assert_array_equal(result[operation(x, i)], operation(values, places))
        total = x.copy()
        total += x[0, 0]
        self.assertEqual(result[total].tolist(), (values + 4).tolist())
        self.assertEqual(result[becc.where(x > 0, x, 0)].tolist(), values.clip(0).tolist())
        self.assertEqual(result[becc.Array(values)[i[0], i]].tolist(), [2, 1, 2])
        self.assertEqual(result[x.isin([0, 1]).implies(i == 1)].tolist(), [[True] * 3] * 2)

    def test_symbols_and_frames(self):
        model = becc.Model()
        town = model.enum_var(["Ayr", "Ely", "Rye"], shape=2)
        miles = pandas.DataFrame([[0, 5, 9], [5, 0, 2], [9, 2, 0]], *[["Ayr", "Ely", "Rye"]] * 2)
        visits = pandas.DataFrame({"town": town, "is far": becc.element(miles["Ayr"], town) > 6})
        model.add(~visits["is far"][0], town[0] != town[1])
        model.table([("Ayr", "Rye")], town, forbidden=True)
        model.maximize(becc.element(miles, town[0], town[1]) + becc.element(miles, "Ayr", town[0]))
        result = model.solve()
        self.assertEqual((result.cost, result[town].tolist()), (10, ["Ely", "Ayr"]))
        self.assertEqual(result[visits].to_dict("list"), {"town": ["Ely", "Ayr"], "is far": [False, False]})

    def test_a_column_of_variables(self):
        model = becc.Model()
        offers = pandas.DataFrame({"job": list("aabb"), "cost": [1, 2, 4, 3], "pick": model.bool_var(shape=4)})
        model.add(becc.Array(offers.groupby("job").pick.sum()) == 1)
        model.minimize((offers.cost * offers.pick).sum())
        result = model.solve()
        self.assertEqual((result.cost, result[offers].pick.tolist()), (4, [True, False, False, True]))

    def test_labels_are_the_values_of_a_frame(self):
        model = becc.Model()
        model.add(pandas.DataFrame({"oven": ["a ", "*"], "kg": [1.5, 2], "is big": [False, True]}))
        price = becc.element({"a ": 1}, model["oven"]) + becc.element({1.5: 10, 2.0: 20}, model["kg"])
        model.add(pandas.DataFrame({"oven": ["*", "c"]}), model["is big"].implies(model["kg"] != 1.5))
        model.add(price > 0, model["kg"].isin({1.5: 0, 2: 0}))
        with self.assertWarnsRegex(becc.SourceWarning, "'c' of 'oven' is in no product"):
            self.assertCountEqual([each[price] for each in model.solutions()], [11, 21])

    def test_text_and_objects_name_the_same_variables(self):
        model = becc.Model()
        model.array("x", (1, 2), range(4))
        model.add(pandas.DataFrame({"frame size": ["S", "XL"], "kg": [1.5, 2.25], "n": [1, 2]}))
        y = model.int_var(0, 3, "y")
        model.add("total = x[0][0] + y", "kg < 2 => y = 0", "ne(x[0][0],x[0][1])")
        model += [model["total"] == 4, model["x"][0, 1] == model["n"], (model["frame size"] == "XL") | (y > 0)]
        model.minimize("2 * y - x[0][1]")
        with self.assertWarnsRegex(becc.SourceWarning, "'S' of 'frame size' is in no product"):
            result, solutions = model.solve(), count(model)
        self.assertEqual((result.cost, result["kg"], result[model["x"]].tolist(), solutions), (0, "2.25", [[3, 2]], 2))
        self.assertIs(model["x[0][1]"], model["x"][0, 1])
        self.assertRaisesRegex(KeyError, "did you mean 'total'", lambda: model["totl"])


class Results(unittest.TestCase):
    def test_each_shape_is_read(self):
        model = becc.Model()
        x, p = model.int_var(3, 3, "x"), model.bool_var()
        model.add(p)
        result = pickle.loads(pickle.dumps(model.solve()))
        self.assertEqual((result.status, result.cost, result["x"], result[x // 2]), ("feasible", None, 3, 1))
        self.assertIs(result[p], True)
        self.assertEqual(result[{"a": [x, 1], "b": (becc.Interval(x, 2), becc.Interval(x, 2, ~p))}],
                         {"a": [3, 1], "b": (range(3, 5), None)})
        self.assertEqual((x + p).value(becc.Solver(model.compile()).solve()), 4)
        self.assertRaisesRegex(becc.UsageError, "no variable of the model", lambda: result[becc.Model().bool_var("x")])
        model.add(x > 3)
        self.assertEqual((bool(model.solve()), model.solve().status), (False, "infeasible"))
        self.assertRaisesRegex(becc.UsageError, "infeasible", lambda: model.solve()[x])

    def test_callbacks_gaps_hints_and_the_log(self):
        model, take = knapsack()
        seen, log = [], io.StringIO()
        best = model.solve(on_solution=seen.append, log=log, threads=2)
        self.assertEqual((best.status, best.bound, seen[-1].cost), ("optimal", best.cost, best.cost))
        self.assertRegex(log.getvalue(), rf"(?s)compiled 30 variables.*solution +cost {best.cost} .*optimal at cost")
        first = model.solve(on_solution=lambda better: False)
        self.assertEqual((first.status, first.cost < best.cost), ("feasible", True))
        self.assertEqual(model.solve(absolute_gap=10**6).cost, first.cost)
        for hint in (best, [(take, best[take])], dict(zip(take, best[take]))):
            self.assertEqual(model.solve(hint=hint, on_solution=lambda better: False).cost, best.cost)

    def test_a_hint_leads_to_its_solution(self):
        model = becc.Model()
        x = model.int_var(0, 10**6, shape=3)
        model.add(becc.all_different(x), x.sum() >= 9)
        self.assertEqual(model.solve(hint={x[0]: 77, x[2]: 5})[x[::2]].tolist(), [77, 5])
        self.assertEqual(model.solve(hint=(x, [4, 6, 2]))["_1[0]", "_1[1]"], (4, 6))
        earlier = becc.Result("feasible", {"_1[0]": -1, "_1[1]": 88, "gone": 1})
        self.assertEqual(model.solve(hint=earlier)[x[1]], 88)

    def test_a_timeout_is_no_answer(self):
        model = becc.Model()
        x = model.bool_var(shape=80)
        weights = numpy.random.default_rng(1).integers(0, 100, (9, 80))
        model.add(weights @ x == weights.sum(axis=1) // 2)  # a market split, which no search ends soon
        for timeout in (1e-9, 0.1):
            self.assertEqual(model.solve(timeout=timeout).status, "unknown")

    def test_solutions_over_some_variables(self):
        model = becc.Model()
        x = model.int_var(0, 2, shape=3)
        model.add(x[0] < x[1])
        self.assertEqual(sorted(each[x[1]] for each in model.solutions(over=x[1])), [1, 2])

    def test_names_stay_text_in_a_notebook(self):
        model = becc.Model()
        model.enum_var(["<b>&"], "<i>")
        model.int_var(1, 1, "x", shape=(2, 2))
        model.minimize(0)
        solver = becc.Solver(model.compile())
        for answer in (model.solve(), solver.optimize(), solver.value_counts()):
            tree = xml.etree.ElementTree.fromstring(f"<div>{answer._repr_html_()}</div>")
            rows = [[cell.text for cell in row] for row in tree.iter("tr")]
            self.assertEqual((rows[0][0], rows[0][1][:4]), ("<i>", "<b>&"))
        self.assertIn("<tr><th>x[1]</th><td>1</td><td>1</td></tr>", model.solve()._repr_html_())


class Copies(ProgramTest):
    def test_a_copy_of_a_model_is_apart(self):
        for duplicate in (copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))):
            model = becc.Model()
            x = model.int_var(0, 3)
            model.table([("a", becc.ANY), ("b", 2)], ["s", x])
            twin = duplicate(model)
            twin.add(duplicate(x) > 1)
            ours, theirs = model.bool_var(), twin.bool_var("_3")
            self.assertEqual((count(model), count(twin), ours.name), (10, 6, "_3"))
            self.assertRaisesRegex(becc.UsageError, "another model", model.add, theirs)

    def test_a_copy_of_a_solver_is_apart(self):
        model = becc.Model()
        x = model.int_var(0, 9, shape=2)
        for duplicate in (copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))):
            solver = becc.Solver(model.compile(), timeout=50, budget=({x[1]: {9: 1}}, 0))
            solver.exclude(x[0], 2)
            solver.restrict(x[0], 1, 4)
            twin = duplicate(solver)
            self.assertEqual((twin.samples(3), twin.timeout), (solver.samples(3), 50))
            twin.assume(x[1], 0)
            self.assertEqual((solver.count(), twin.count(), twin.count(over=x[:1])), (27, 3, 3))
            counts = duplicate(twin.value_counts())
            self.assertEqual((counts.total, dict(counts)), (3, dict(twin.value_counts())))

    def test_printing(self):
        model = becc.Model()
        x, s = model.int_var(0, 3, "x", shape=2), model.enum_var(["a b", "c"], "s")
        model.table([(1, "c")], [x[0], s], forbidden=True)
        model.add((s == "c").implies(2 * (x[0] - 1) <= -x[1]))
        model.add(becc.all_different(x))
        model.maximize("x[0]")
        self.assertEqual(str(model).splitlines(), [
            "1: x[2] in 0..3",
            "2: s in 'a b', 'c'",
            "3: 1 forbidden row of x[0], s",
            "4: (s == 'c').implies(2 * (x[0] - 1) <= -x[1])",
            "5: all_different([x[0], x[1]], [])",
            "6: maximize x[0]",
        ])

    def test_saved_names_stay_text(self):
        model = becc.Model()
        model.table([("</var>", "1.5", 1), ("a", "2.5", 2), ("R&D", "2.5", 3), ("add", "0.5", 4)], ['"<a>"', "kg", "a"])
        model.add("kg > 1")
        model.maximize(model["a"] * 2)
        model.save_xcsp(self.folder / "saved.xml")
        first = xml.etree.ElementTree.parse(self.folder / "saved.xml").find("variables/var")
        self.assertRegex(first.get("note"), '^"<a>"; .* is </var>; .* is a; vadd is add$')
        solver = becc.Solver(becc.compile(self.folder / "saved.xml"))
        self.assertEqual((solver.count(), solver.optimize().cost), (3, 6))

    def test_saved_names_are_not_reserved_words(self):
        model = becc.Model()
        model.add(model.int_var(0, 3, "E") < model.int_var(0, 3, "cost"))
        model.save_xcsp(self.folder / "saved.xml")
        variables = xml.etree.ElementTree.parse(self.folder / "saved.xml").findall("variables/var")
        self.assertEqual([(each.get("id"), each.get("note")) for each in variables], [("vE", "E"), ("cost", None)])


class Faults(unittest.TestCase):
    def test_each_is_raised_by_its_call_in_plain_words(self):
        model = becc.Model()
        x, p, s = model.int_var(0, 3, "x"), model.bool_var("p"), model.enum_var(["day", "night"], "s")
        row = model.int_var(0, 3, shape=2)
        solver = becc.Solver(model.compile())
        for kind, words, fault in (
            (becc.UsageError, "no truth value", lambda: 0 <= x <= 2),
            (becc.UsageError, "no truth value", lambda: max(x, 1)),
            (becc.UsageError, "becc.Array", lambda: numpy.array([x, x]) <= 1),
            (becc.UsageError, "becc.Array", lambda: pandas.Series([x, x]) == 1),
            (becc.UsageError, "becc.Array", lambda: pandas.DataFrame({"Mon": [s]}) != "day"),
            (IndexError, "mask", lambda: row[row > 1]),
            (TypeError, "only constants", lambda: model.add(pandas.Series([True], name="p"))),
            (TypeError, "sum", lambda: model.minimize(row)),
            (TypeError, "presence", lambda: becc.Interval(x, 1, x + 1)),
            (TypeError, "not arcs", lambda: becc.circuit([(0, 1, p), (1, 0, p)])),
            (TypeError, "one for each bin", lambda: becc.bin_packing(row, 1, 4)),
            (TypeError, "neither a variable", lambda: model.solve(hint={~p: True})),
            (becc.UsageError, "final state 'B'", lambda: becc.regular(row, [("a", 1, "b")], "a", ["B"])),
            (becc.InputError, ":5: there is no function 'abs'", lambda: model.add("abs(x - 1) > 0")),
            (becc.InputError, ":5: .*no infix operands", lambda: model.minimize("abs(x - 1)")),
            (TypeError, "becc.element", lambda: [1, 2][x]),
            (TypeError, "parentheses", lambda: x == 1 & p),
            (TypeError, "neither true nor false", lambda: model.add(x + 1)),
            (TypeError, "not None", lambda: model.add(None)),
            (TypeError, "not 0.5", lambda: x * 0.5),
            (TypeError, "//", lambda: row / 2),
            (TypeError, "is a symbol", lambda: s + 1),
            (TypeError, "is a symbol", lambda: x == "day"),
            (TypeError, "is a number", lambda: s == x),
            (TypeError, "numpy.sin", lambda: numpy.sin(row)),
            (TypeError, "no becc.Interval", lambda: becc.no_overlap(row)),
            (TypeError, "must be a str", lambda: model.constraint(p)),
            (TypeError, "must be a str", lambda: model.variable(3, [1])),
            (TypeError, "must be an integer", lambda: model.array("y", 1.5, [1])),
            (TypeError, "takes a Problem", lambda: becc.Solver(model)),
            (TypeError, "threads must", lambda: model.solve(threads="2")),
            (TypeError, "must be a number", lambda: model.compile(precount_timeout="1")),
            (TypeError, "count must", lambda: solver.samples(None)),
            (TypeError, "a str or bytes", lambda: becc.compile_text(5)),
            (OverflowError, "", lambda: model.add(x < 2**70)),
            (becc.UsageError, "seed must", lambda: becc.Solver(solver.problem, seed=-1)),
            (becc.UsageError, "did you mean 'night'", lambda: s == "nigth"),
            (becc.UsageError, "may be 'night'", lambda: becc.element({"day": 1}, s)),
            (becc.UsageError, "another model", lambda: model.add(p, becc.Model().bool_var("p"))),
            (becc.UsageError, "another model", lambda: model.minimize(becc.Model().int_var(0, 1))),
            (becc.UsageError, "divisor", lambda: x // 0),
            (becc.UsageError, "no minimum", lambda: becc.minimum([])),
            (becc.UsageError, "3 demands, not 1", lambda: becc.cumulative([becc.Interval(x, 1)], [1, 2, 3], 1)),
            (becc.UsageError, "2 values for 1", lambda: model.solve(hint={x: [1, 2]})),
            (becc.InputError, ":5: the name 'x' is already taken", lambda: model.bool_var("x")),
            (becc.InputError, ":5: 'y' has no value", lambda: model.int_var(1, 0, "y")),
            (becc.InputError, ":5: .* name of an array", lambda: model.array("a b", 2, [1])),
            (becc.InputError, ":5: .*cannot be a symbol", lambda: model.variable("y", ["*"])),
            (becc.InputError, ":5: row 1 of s: .*did you mean 'day'", lambda: model.table([["day"], ["dai"]], [s])),
            (becc.InputError, ":5: expected '\\)'", lambda: model.constraint("eq(x,add(1,2)")),
            (becc.InputError, ":5: ", lambda: model.constraint("<sum><list>x</sum>")),
            (becc.InputError, ":6: expected a variable", lambda: model.add("x > 0", "x + > 1")),
            (becc.UnsupportedError, ":5: the operator 'less'", lambda: model.constraint("less(x,1)")),
        ):
            with self.subTest(words):
                self.assertRaisesRegex(kind, words, fault)
        self.assertEqual((repr(model), count(model)), ("<becc.Model of 4 lines>", 256))


if __name__ == "__main__":
    unittest.main()
