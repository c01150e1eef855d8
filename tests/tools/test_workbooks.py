"""Workbooks, imports, and the questions of a product line from the command line."""

import io
import json
import shutil
import unittest
import zipfile

from support import ROOT, ProgramTest, lines


def workbook(sheets, extra=""):
    """Each sheet is the XML of its rows, and `extra` follows them."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        listed = "".join(f'<sheet name="{name}" r:id="{name}"/>' for name in sheets)
        archive.writestr("xl/workbook.xml", f"<workbook><sheets>{listed}</sheets></workbook>")
        related = "".join(f'<Relationship Id="{name}" Target="{name}.xml"/>' for name in sheets)
        related += '<Relationship Id="s" Type="/sharedStrings" Target="/s.xml"/>'
        related += '<Relationship Id="t" Type="/styles" Target="t.xml"/>'
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{related}</Relationships>")
        archive.writestr("s.xml", "<sst><si><r><t>Car</t></r><r><t>go</t></r><rPh><t>x</t></rPh></si></sst>")
        archive.writestr("xl/t.xml", '<styleSheet><cellXfs><xf/><xf numFmtId="16"/></cellXfs></styleSheet>')
        for name, rows in sheets.items():
            archive.writestr(f"xl/{name}.xml", f"<worksheet><sheetData>{rows}</sheetData>{extra}</worksheet>")
    return content.getvalue()


def row(*cells):
    texts = (cell if cell.startswith("<") else f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in cells)
    return f"<row>{''.join(texts)}</row>"


class Readers(ProgramTest):
    def test_merged_cells_repeat_and_formulas_read_as_their_values(self):
        rows = row("Title") + row("frame", "kg") + row('<c t="s"><v>0</v></c>', "<c><v>1.5E+1</v></c>")
        rows += row('<c r="B4"><f>0.1+0.2</f><v>0.30000000000000004</v></c>')
        merged = '<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="A3:A4"/></mergeCells>'
        self.write("a.xlsx", workbook({"Frames": rows, "Notes": row("anything")}, merged))
        found = json.loads(self.call("besolve", "a.xlsx", "--all", "--json").stdout)["solutions"]
        self.assertCountEqual(found, [{"frame": "Cargo", "kg": "15"}, {"frame": "Cargo", "kg": "0.3"}])

    def test_a_message_names_the_sheet_and_the_cell(self):
        for cell, message in [
            ("<c/>", "the cell of 'kg' is empty (cell B2)"),
            ("<c><f>A1</f></c>", "cell B2 has a formula without a stored value"),
            ('<c t="e"><v>#REF!</v></c>', "cell B2 holds the error '#REF!'"),
            ('<c s="1"><v>45000</v></c>', "cell B2 holds a date"),
            ('<c t="s"><v>7</v></c>', "cell B2 refers to a text that is missing"),
        ]:
            self.write("a.xlsx", workbook({"Frames": row("frame", "kg") + row("City", cell)}))
            self.assertIn(f"a.xlsx[Frames]:2: {message}", self.call("besolve", "a.xlsx", code=1).stderr)

    def test_no_sheet_of_rules_or_forbidden_rows_is_lost(self):
        table = row("a", "b") + row("x", "*") + row("y", "p") + row("y", "q")
        self.write("a.xlsx", workbook({"Pairs": table, "Forbidden2": row("a", "b") + row("x", "p")}))
        self.assertIn("SOLUTIONS 3", self.call("besolve", "a.xlsx", "--count").stdout)
        self.write("a.xlsx", workbook({"Pairs": table, "Rules1": row("Rules") + row("<c/>", "a = x")}))
        self.assertIn("[Rules1]:2: this row has no rule", self.call("besolve", "a.xlsx", code=1).stderr)

    def test_damaged_and_boundless_workbooks_are_refused(self):
        rows = row("a", "b") + row("1", "2")
        self.write("cut.xlsx", workbook({"S": rows})[:-40])
        self.assertIn("damaged", self.call("besolve", "cut.xlsx", code=1).stderr)
        self.write("vast.xlsx", workbook({"S": rows}, '<mergeCells><mergeCell ref="B2:XFD1048576"/></mergeCells>'))
        self.assertIn("over 20000000 cells", self.call("besolve", "vast.xlsx", code=3).stderr)

    def test_imports_are_read_from_beside_the_model(self):
        self.write("parts/motor.uvl", "features\n Motor\n  or\n   A {w 2}\n   B {w 3}\nconstraints\n sum(w) < 5\n")
        self.write("m.uvl", "imports\n parts.motor as m\nfeatures\n R {w 9}\n  optional\n   m.Motor\n")
        self.assertIn("SOLUTIONS 3", self.call("besolve", "m.uvl", "--count").stdout)
        refused = self.call("besolve", "m.uvl", "--assume", "m.A=1", "--assume", "m.B=1")
        self.assertEqual(lines(refused, "d RULE"), ["d RULE parts/motor.uvl:7"])
        self.write("loop.uvl", "imports\n loop\nfeatures\n R\n  or\n   loop.R\n")
        self.assertIn("imports itself", self.call("besolve", "loop.uvl", code=1).stderr)


class Questions(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/bicycles", self.folder, dirs_exist_ok=True)
        self.assertEqual(self.call("becc", "bicycles.xlsx", "-o", "m.bcsp").stderr, "")

    def ask(self, *flags):
        return json.loads(self.call("berun", "m.bcsp", "--json", *flags).stdout)

    def test_conditions_keep_what_a_filter_would(self):
        products = self.ask("--all")["solutions"]
        for condition, keeps in [
            ("weight<=15", lambda each: float(each["weight"]) <= 15),
            ("wheel > 26", lambda each: each["wheel"] > 26),
            ("frame in {City, Cargo}", lambda each: each["frame"] != "Trail"),
            ("motor not in {none}", lambda each: each["motor"] != "none"),
            ("frame = City", lambda each: each["frame"] == "City"),
        ]:
            self.assertCountEqual(self.ask("--all", "--assume", condition)["solutions"], filter(keeps, products))
        self.assertIn("did you mean 'weight'", self.call("berun", "m.bcsp", "--assume", "wieght<9", code=2).stderr)
        self.assertEqual(self.ask("--maximize", "weight")["cost"], max(float(each["weight"]) for each in products))

    def test_prices_combine_with_other_questions(self):
        everything = sorted(self.ask("--all", "--prices-from", "price")["prices"])
        self.assertEqual(self.ask("--prices-from", "price", "--solutions", 3)["prices"], everything[:3])
        within = self.ask("--prices-from", "price", "--budget", "1099.999", "--count")["count"]
        self.assertEqual(int(within), sum(price < 1100 for price in everything))
        self.write("p.csv", "variable;value;price\rframe;City;1,5\rframe;Trail;-2\r".encode("utf-16"))
        self.assertEqual(self.ask("--prices", "p.csv", "--assume", "frame=City")["cost"], 1.5)
        self.write("p.csv", "frame,City,$5\nframe,Trail,3\n")
        self.assertIn("p.csv:1: '$5' is no amount", self.call("berun", "m.bcsp", "--prices", "p.csv", code=1).stderr)

    def test_health_names_each_kind_of_finding(self):
        self.write("m.uvl", "features\n R\n  optional\n   A\n   B\n   C\n   D\nconstraints\n A\n !B\n C <=> D\n A | C")
        self.assertEqual(
            lines(self.call("besolve", "m.uvl", "--health"), "d ")[:7],
            ["d DEAD B 1", "d FORCED R 1", "d FORCED A 1", "d FALSELY OPTIONAL A", "d TOGETHER C=1 D=1",
             "d REDUNDANT RULE m.uvl:12", 'd SAYS "A | C"'],
        )
        self.write("a.csv", "x,y\na,p\nb,p\nb,q\na,p\n")
        self.write("a.rules", "x = b => y = q\n")
        report = json.loads(self.call("besolve", "a.csv", "a.rules", "--health", "--json").stdout)
        self.assertEqual(([each["line"] for each in report["redundant_rows"]], report["redundant_rules"]), ([3, 5], []))

    def test_orders_are_checked_row_by_row(self):
        orders = self.ask("--check-orders", "orders.csv")["orders"]
        self.assertEqual([each["valid"] for each in orders], [True, False, False])
        self.assertEqual([each["variable"] for each in orders[1]["conflict"]], ["frame", "motor"])
        self.assertIn("did you mean 'Trail'", orders[2]["fault"])


if __name__ == "__main__":
    unittest.main()
