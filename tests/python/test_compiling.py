"""Files, text and models become problems."""

import inspect
import itertools
import pickle
import subprocess
import sys
import unittest
import warnings

import becc
import numpy
import pandas
from support import ROOT, ProgramTest, pigeons

OVENS = ROOT / "examples/ovens"


def rows_of(model):
    return sorted(tuple(solution.values()) for solution in becc.Solver(model.compile()).solutions())


def table(rows, variables=None, **options):
    model = becc.Model()
    model.table(rows, variables, **options)
    return model


class Files(ProgramTest):
    def test_the_bytes_are_those_of_the_program(self):
        files = [OVENS / "ovens.csv", OVENS / "plugs.csv"]
        self.call("becc", *files, "--forbidden", OVENS / "not-sold.csv", "--precount", "-o", "program.bcsp")
        problem = becc.compile(*files, forbidden=OVENS / "not-sold.csv", precount=True)
        self.assertEqual(bytes(problem), (self.folder / "program.bcsp").read_bytes())
        problem.save(self.folder / "é.bcsp")
        for copy in (becc.load(self.folder / "é.bcsp"), pickle.loads(pickle.dumps(problem))):
            self.assertEqual((copy.has_graph, copy.has_rules, copy.sense), (True, True, None))
            self.assertEqual(becc.Solver(copy).count(), 21)
        self.assertEqual(problem.domain("market"), ["EU", "UK"])

    def test_text_in_each_format(self):
        latin = '<?xml version="1.0" encoding="ISO-8859-1"?>' + pigeons(2, 2).replace("p[", "é[").replace('"p"', '"é"')
        for text, options, names in (
            (latin, {}, ("é[0]", "é[1]")),
            (latin.encode("latin-1"), {}, ("é[0]", "é[1]")),
            ("a,é\n1,2\n2,1\n", {"format": "csv"}, ("a", "é")),
            ("a\nx\ny\n", {"name": "one.csv"}, ("a",)),
            ("p cnf 2 1\n1 0\n", {}, ("1", "2")),
            ("features\n  A\n    optional\n      B\n", {}, ("A", "B")),
            ("var 1..2: x :: output_var;\nsolve satisfy;\n", {}, ("x",)),
        ):
            problem = becc.compile_text(text, **options)
            self.assertEqual((problem.variables, becc.Solver(problem).count()), (names, 2))

    def test_errors_and_warnings_carry_their_places(self):
        path = self.write("ragged.csv", "a,b\n1,2\n3\n")
        with self.assertRaises(becc.InputError) as caught:
            becc.compile(path)
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.file, error.line, str(error)), (str(path), 3, f"{path}:3: {error.message}"))
        with warnings.catch_warnings(record=True) as seen:
            warnings.simplefilter("always")
            becc.compile_text("a,b\nred,1\nRed,2\n", name="w.csv")
        self.assertEqual([(w.message.file, w.message.line, w.filename) for w in seen], [("w.csv", 3, __file__)])
        problem = becc.compile_text(pigeons(2, 2))
        for kind, pattern, fault in (
            (becc.InputError, "none.xml: cannot open", lambda: becc.compile(self.folder / "none.xml")),
            (becc.InputError, "ragged.csv: ", lambda: becc.load(path)),
            (becc.InputError, "", lambda: becc.Problem.from_bytes(bytes(problem)[:-1])),
            (becc.UnsupportedError, "<text>:1: ", lambda: becc.compile_text("var float: f;\nsolve satisfy;")),
            (becc.UsageError, "not one of", lambda: becc.compile(path, format="excel")),
            (becc.UsageError, "nothing", becc.compile),
            (ValueError, "null", lambda: becc.compile(f"{path}\0")),
            (FileNotFoundError, "x.bcsp", lambda: problem.save(self.folder / "none/x.bcsp")),
        ):
            self.assertRaisesRegex(kind, pattern, fault)


class Tables(unittest.TestCase):
    def test_integers_of_each_type_and_layout(self):
        for kind in ("bool", "int8", "uint8", "int16", ">i4", "uint32", "int64", "uint64", "object"):
            cells = numpy.random.default_rng(1).integers(-128 * ("u" not in kind), 128, (30, 3)).astype(kind)
            for rows in (cells, numpy.asfortranarray(cells), cells[::2, ::-1]):
                expected = sorted(set(map(tuple, rows.tolist())))
                self.assertEqual(rows_of(table(rows, ["a", "b", "c"])), expected, kind)
                self.assertEqual(rows_of(table(list(rows), ["a", "b", "c"])), expected, kind)
                if kind != ">i4":
                    self.assertEqual(rows_of(table(pandas.DataFrame(rows, columns=["a", "b", "c"]))), expected, kind)

    def test_symbols_and_stars(self):
        rows = [("45 cm", 1), ("é", becc.ANY), (becc.ANY, 2**40)]
        expected = [("45 cm", 1), ("45 cm", 2**40), ("é", 1), ("é", 2**40)]
        frame = pandas.DataFrame(rows, columns=["width", "n"])
        for given in (rows, iter(rows), numpy.array(rows, dtype=object), frame, frame.astype("category")):
            self.assertEqual(rows_of(table(given, ["width", "n"])), expected)
        self.assertEqual(rows_of(table(numpy.array([["a", "*"], ["b", "c"]]), ["x", "y"])), [("a", "c"), ("b", "c")])
        for given in ([[1, -1], [2, 5]], numpy.array([[1, -1], [2, 5]])):
            self.assertEqual(rows_of(table(given, ["x", "y"], star=-1)), [(1, 5), (2, 5)])

    def test_a_frame_goes_by_its_columns(self):
        frame = pandas.DataFrame({"a": [1], "b": [2], "note": [0.5]})
        self.assertEqual(becc.Solver(table(frame, ["b", "a"]).compile()).solve(), {"a": 1, "b": 2})
        self.assertEqual(becc.Solver(table(frame[["a", "b"]], ["x", "y"]).compile()).solve(), {"x": 1, "y": 2})
        self.assertRaises(KeyError, table, frame, ["a", "c", "d"])

    def test_no_python_line_runs_per_cell(self):
        def lines_run(rows):
            events = []
            model = becc.Model()

            def trace(frame, event, argument):
                events.append(event)
                return trace

            sys.settrace(trace)
            model.table(rows, ["a", "b"])
            sys.settrace(None)
            return len(events)

        rows = [(number, number % 7) for number in range(20000)]
        texts = [(str(a), b) for a, b in rows]
        for given in (texts, numpy.array(rows), numpy.array(texts), pandas.DataFrame(rows), pandas.DataFrame(texts)):
            self.assertLess(lines_run(given), 5000)

    def test_cells_that_mean_nothing_are_refused(self):
        for kind, rows in (
            (TypeError, [(1, 2.5)]),
            (TypeError, [(1, None)]),
            (TypeError, ["ab"]),
            (TypeError, [{1, 2}]),
            (TypeError, numpy.array([[1.0, 2.5]])),
            (TypeError, numpy.array([[1, 2]], dtype="datetime64[ns]")),
            (TypeError, pandas.DataFrame({"a": [1, 2], "b": ["x", None]})),
            (TypeError, pandas.DataFrame({"a": [1, 2], "b": pandas.array([1, None], dtype="Int64")})),
            (OverflowError, numpy.array([[1, 2**63]], dtype="uint64")),
            (becc.InputError, numpy.array([[1, -(2**63)]])),
            (becc.UsageError, [(1, -(2**63))]),
            (becc.UsageError, [(1, 2), (3,)]),
            (becc.UsageError, numpy.array([1, 2])),
            (becc.UsageError, numpy.zeros((2, 3), int)),
            (becc.UsageError, numpy.ma.masked_equal([[1, 2]], 2)),
        ):
            with self.subTest(rows):
                self.assertRaises(kind, table, rows, ["a", "b"])
        self.assertRaises(TypeError, table, [(1, 2)])
        self.assertRaises(TypeError, table, [(1, 2)], "ab")


class Models(unittest.TestCase):
    def test_declarations_constraints_and_objectives(self):
        model = becc.Model()
        model.array("x", (1, 2), range(3))
        model.variable("y", [range(1, 6, 2), range(8, 10), numpy.int64(-4)])
        model.variable("colour", {"red": 0, "blue": 0})
        model.table([("red", 1), (becc.ANY, 9)], ["colour", "y"], forbidden=True)
        model.constraint("<allDifferent> x[][] y </allDifferent>")
        expected = [
            (a, b, y, colour)
            for a, b, y, colour in itertools.product(range(3), range(3), (-4, 1, 3, 5, 8), ("blue", "red"))
            if len({a, b, y}) == 3 and (colour, y) != ("red", 1)
        ]
        self.assertEqual(rows_of(model), expected)
        model.variable("wide", range(-(10**15), 10**15))
        model.maximize("add(wide,y)")
        problem = model.compile()
        self.assertEqual(problem.domain("wide"), [range(-(10**15), 10**15)])
        self.assertEqual((problem.sense, becc.Solver(problem).optimize().cost), ("maximize", 10**15 + 7))
        line = model.constraint("eq(z,1)")
        self.assertRaisesRegex(becc.InputError, f"^<model>:{line}: unknown variable 'z'", model.compile)
        self.assertRaises(TypeError, model.variable, "letters", "abc")


class Package(unittest.TestCase):
    def test_numpy_and_pandas_are_optional(self):
        script = "import becc, sys; becc.Model().table([[1]], ['a']); print({'numpy', 'pandas'} & set(sys.modules))"
        self.assertEqual(subprocess.check_output([sys.executable, "-B", "-c", script], text=True), "set()\n")

    def test_all_that_is_public_has_a_docstring(self):
        public = [getattr(becc, name) for name in becc.__all__ if name not in ("Solution", "Value")]
        for thing in filter(callable, public):
            members = [member for name, member in vars(thing).items() if not name.startswith("_")]
            for each in (thing, *(m for m in members if inspect.isfunction(m) or isinstance(m, property))):
                self.assertTrue(each.__doc__, each)


if __name__ == "__main__":
    unittest.main()
