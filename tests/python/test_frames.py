"""A frame means what the file that it was read from does."""

import io
import unittest
import warnings

import becc
import numpy
import pandas
from support import ProgramTest

LIDS = "kettle,lid\nmini,flip\nfamily,flip\nurn,screw\n"


def frame(text, **options):
    return pandas.read_csv(io.StringIO(text), **options)


def solutions_and_warnings(compile_it):
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        return list(becc.Solver(compile_it()).solutions()), [each.message.message for each in seen]


def of_tables(*tables):
    def compile_it():
        model = becc.Model()
        for table in tables:
            model.table(*table) if isinstance(table, tuple) else model.table(table)
        return model.compile()

    return solutions_and_warnings(compile_it)


class Frames(ProgramTest):
    def test_as_the_files(self):
        for texts in (
            ("kettle, lid \n mini,flip\u00a0\nurn,screw\n", LIDS),
            ("kettle,colour\nmini,cre\u0300me\n", "colour,n\ncr\u00e8me,1\n"),
            ("kettle,litres\nmini,1\nfamily, 2\nurn, *\n", "litres,watts\n1,900\n2,2000\n"),
            ("size,n\n1,1\n2,2\n", "size,m\n2,1\nXL,2\n1,3\n"),
            ("kettle,litres\nmini,0.8\nfamily,1.7\n", "litres,lid\n0.8,flip\n*,screw\n"),
            ("kettle,n\nMini,1\nurn,2\n", LIDS),
            ("kettle,n\nmini,1\nfamliy,2\nurn,3\n", LIDS),
        ):
            paths = [self.write(f"{number}.csv", text) for number, text in enumerate(texts)]
            solutions, remarks = solutions_and_warnings(lambda: becc.compile(*paths))
            for form in (frame, lambda text: frame(text, index_col=0), lambda text: frame(text).astype("category")):
                own, own_remarks = of_tables(*map(form, texts))
                self.assertCountEqual(own, solutions, texts)
                self.assertCountEqual(own_remarks, remarks, texts)

    def test_an_index(self):
        lids = frame(LIDS)
        expected = of_tables(lids)
        by_kettle = lids.set_index("kettle")
        for indexed in (by_kettle["lid"], lids.set_index(["kettle", "lid"]), lids.set_index("lid", drop=False)):
            self.assertEqual(of_tables(indexed), expected)
        self.assertEqual(of_tables((by_kettle, ["lid", "kettle"]))[0][0], {"kettle": "mini", "lid": "flip"})
        self.assertEqual(of_tables((by_kettle, ["cap"]))[0], [{"cap": "flip"}, {"cap": "screw"}])
        numbered = pandas.DataFrame({"p": [1], "q": [3]}).rename_axis("a")
        self.assertEqual(of_tables((numbered, ["a", "b"]))[0], [{"a": 1, "b": 3}])

    def test_what_is_left_out_or_doubtful_is_named(self):
        saved = [frame(frame(text).to_csv()) for text in (LIDS, "lid,n\nscrew,1\nflip,2\n")]
        for tables, count, words in (
            (saved, 3, "row numbers"),
            ([each.astype(str) for each in saved], 3, "row numbers"),
            ([saved[0].merge(saved[1], on="lid")], 3, "row numbers"),
            ([(saved[0], ["u", "v"])], 3, "row numbers"),
            ([frame(LIDS).reset_index()], 3, "'index' may be"),
            ([frame(",n\nmini,1\nurn,1\n", index_col=0)], 1, "index has no name"),
            ([frame("n,n\n1,2\n")], 1, "'n' twice"),
            ([frame("Lid\n1\n"), frame(LIDS)], 3, "differs only in case"),
            ([([["a"], ["a "]], ["s"])], 2, "two values"),
        ):
            solutions, remarks = of_tables(*tables)
            self.assertEqual(len(solutions), count)
            self.assertIn(words, remarks[0])
        self.assertEqual(of_tables(frame("n,\n1,\n")), ([{"n": 1}], []))

    def test_types_of_cells(self):
        gap = frame("kettle,litres\nmini,1\nfamily,\n")
        self.assertEqual(of_tables(gap.dropna())[0], [{"kettle": "mini", "litres": 1}])
        self.assertEqual(len(of_tables(gap.astype(object).fillna(becc.ANY))[0]), 2)
        for cells, values in (
            (pandas.array([1, 2], dtype="Int64"), [1, 2]),
            (pandas.array([False, True], dtype="boolean"), [0, 1]),
            (numpy.array([0.1, 2], dtype="float32"), ["0.1", "2"]),
            (numpy.array([2**30], dtype="float32"), [2**30]),
            ([0.00005], ["0.00005"]),
            (["False", "*", "True"], [0, 1]),
            (["1.0", "*", "2.0"], [1, 2]),
            (pandas.array(["1", "2"], dtype="string"), ["1", "2"]),
            ([1, "S"], ["1", "S"]),
        ):
            self.assertEqual([each["a"] for each in of_tables(pandas.DataFrame({"a": cells}))[0]], values)
        self.assertEqual(of_tables(([(numpy.True_, 2.0)], ["a", "b"]))[0], [{"a": 1, "b": 2}])

    def test_declared_variables_decide_the_type(self):
        model = becc.Model()
        model.variable("size", ["S", 2, " padded"])
        model.variable("n", numpy.array([1.0, 2.0]))
        model.table(pandas.DataFrame({"size": [2, 2], "n": [1, 2]}), forbidden=True)
        model.table(pandas.DataFrame({"size": [" padded", "S ", 2], "n": ["1", "2", "1"]}))
        model.table(numpy.array([]), ["size", "n"], forbidden=True)
        solutions, _ = solutions_and_warnings(model.compile)
        model.table(pandas.DataFrame({"late ": [1]}))
        self.assertRaisesRegex(becc.InputError, "declare 'late ' before", model.variable, "late ", [1, 2])
        self.assertCountEqual(solutions, [{"size": " padded", "n": 1}, {"size": "S", "n": 2}])

    def test_a_fault_names_the_row_by_its_label(self):
        for kind, words, cell in (
            (TypeError, "row 70 of a: the cell is empty", None),
            (TypeError, "row 70 of a: Timestamp", pandas.Timestamp(0)),
            (becc.InputError, "<model>:1: row 70 of a: '#REF!'", "#REF!"),
            (becc.InputError, "<model>:1: row 70 of a: a symbol is empty", " "),
        ):
            labelled = pandas.DataFrame({"a": ["x", cell]}, index=[30, 70])
            self.assertRaisesRegex(kind, words, becc.Model().table, labelled)
        self.assertRaisesRegex(becc.UsageError, "values but no name", becc.Model().table, frame(",n\nmini,1\n"))


if __name__ == "__main__":
    unittest.main()
