import csv
import gzip
import io
import json
import re
import shutil
import unittest
import xml.etree.ElementTree as xml

from support import ROOT, ProgramTest, lines, pigeons

AWKWARD = [
    ["Größe <&>", "=SUM(A1)", "n"],
    ["60 cm", "@cmd", "-5"],
    ['steel 24"', "a;=1", "7"],
    ['"quoted"', "two\nlines\\", "7"],
    ["+1", "-x, y", "-5"],
]


def words(text):
    return [json.loads(word) if word[0] == '"' else word for word in re.findall(r'"(?:[^"\\]|\\.)*"|\S+', text)]


def free_features(count):
    return f"p cnf {count} 1\n1 2 0\n"


class UsersText(ProgramTest):
    def setUp(self):
        super().setUp()
        text = io.StringIO()
        csv.writer(text).writerows(AWKWARD)
        self.write("my rules.csv", text.getvalue())
        self.call("becc", "my rules.csv", "-o", "m.bcsp")

    def test_v_lines_are_xml_that_becheck_reads(self):
        result = self.call("berun", "m.bcsp", "--all")
        found = [xml.fromstring(line[2:]) for line in lines(result, "v ")]
        self.assertEqual(words(found[0].find("list").text), AWKWARD[0])
        self.assertCountEqual([words(each.find("values").text) for each in found], AWKWARD[1:])
        self.assertEqual(self.call("becheck", "my rules.csv", input=result.stdout).stdout, "OK 4 solutions\n")
        self.call("becheck", "my rules.csv", input=result.stdout.replace("@cmd", "a;=1"), code=1)

    def test_json_holds_the_text_itself(self):
        answer = json.loads(self.call("besolve", "my rules.csv", "--all", "--json", "--stats").stdout)
        self.assertCountEqual([[str(each[name]) for name in AWKWARD[0]] for each in answer["solutions"]], AWKWARD[1:])
        self.assertEqual((answer["status"], answer["count"], answer["complete"]), ("SATISFIABLE", "4", True))

    def test_csv_holds_no_formula(self):
        result = self.call("berun", "m.bcsp", "--all", "--csv")
        self.assertIn("d FOUND SOLUTIONS 4", result.stderr)
        self.assertTrue(result.stdout.startswith("\ufeff"))
        header, *rows = csv.reader(io.StringIO(result.stdout[1:]))
        self.assertEqual(header, ["Größe <&>", "'=SUM(A1)", "n"])
        self.assertCountEqual(
            rows, [["60 cm", "'@cmd", "-5"], ['steel 24"', "a;'=1", "7"], AWKWARD[3], ["'+1", "'-x, y", "-5"]]
        )

    def test_other_lines_quote_what_has_blanks(self):
        domains = lines(self.call("berun", "m.bcsp", "--domains", "--assume", "n=7"), "d DOMAIN ")
        self.assertEqual(words(domains[0])[2:], ["Größe <&>", 'steel 24"', '"quoted"'])
        refused = self.call("berun", "m.bcsp", "--assume", "n=7", "--assume", "Größe <&>=60 cm")
        self.assertEqual(lines(refused, "d CONFLICT"), ['d CONFLICT n=7 "Größe <&>=60 cm"'])
        self.assertEqual(lines(refused, "d RULE"), ['d RULE "my rules.csv:1"'])

    def test_parts_carry_any_text(self):
        self.write("parts", self.call("berun", "m.bcsp", "--split", 4).stdout)
        outputs = [self.call("berun", "m.bcsp", "--parts", "parts", "--part", part, "--all") for part in (1, 2, 3, 4)]
        self.assertCountEqual(
            [line for output in outputs for line in lines(output, "v ")],
            lines(self.call("berun", "m.bcsp", "--all"), "v "),
        )


class Questions(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/ovens", self.folder, dirs_exist_ok=True)
        self.source = ["ovens.csv", "plugs.csv", "--forbidden", "not-sold.csv"]
        self.call("becc", *self.source, "--precount", "-o", "m.bcsp")

    def ask(self, *flags):
        return json.loads(self.call("berun", "m.bcsp", "--json", *flags).stdout)

    def test_each_answer_as_json(self):
        self.assertEqual(self.ask("--count")["count"], "21")
        self.assertEqual(self.ask("--domains", "--assume", "model=Range")["domains"]["market"], ["EU"])
        self.assertEqual(
            self.ask("--value-counts", "--assume", "model=Range")["value_counts"]["market"],
            [{"value": "EU", "count": "2"}, {"value": "UK", "count": "0"}],
        )
        cheapest = self.ask("--prices", "prices.txt", "--price", "market=EU 1")
        self.assertEqual((cheapest["status"], cheapest["cost"]), ("OPTIMUM FOUND", 42400))
        self.assertEqual(cheapest["solutions"][0]["plug"], "type G")
        refused = self.ask("--assume", "width=90 cm", "--assume", "market!=EU", "--assume", "door=steel")
        self.assertEqual(
            refused["conflict"],
            [
                {"variable": "width", "value": "90 cm", "equal": True},
                {"variable": "market", "value": "EU", "equal": False},
            ],
        )
        self.assertEqual(refused["rules"], [{"file": "ovens.csv", "line": 1}, {"file": "not-sold.csv", "line": 2}])
        workshop = json.loads(self.call("besolve", ROOT / "examples/workshop.xml", "--json").stdout)
        self.assertEqual((workshop["status"], workshop["cost"]), ("OPTIMUM FOUND", workshop["bound"]))

    def test_samples_are_solutions_and_follow_the_seed(self):
        first, again, other = (self.call("berun", "m.bcsp", "--samples", 9, "--seed", seed) for seed in (1, 1, 2))
        self.assertEqual(first.stdout, again.stdout)
        self.assertNotEqual(first.stdout, other.stdout)
        self.assertNotIn("EXPLORATION", first.stdout)
        self.assertEqual(self.call("becheck", *self.source, self.write("out", first.stdout)).stdout, "OK 9 solutions\n")

    def test_a_stopped_count_is_no_count(self):
        self.call("besolve", self.write("hard.xml", pigeons(30, 60)), "--count", "--timeout", 0)
        for timeout in (0, 0.3):
            answer = json.loads(self.call("besolve", "hard.xml", "--count", "--json", "--timeout", timeout).stdout)
            self.assertFalse(answer["complete"])
            self.assertNotIn("count", answer)
        stopped = self.call("besolve", "hard.xml", "--all", "--csv", "--timeout", 0)
        self.assertEqual((stopped.stdout, stopped.stderr.splitlines()[0]), ("", "s UNKNOWN"))

    def test_a_precount_past_its_limit_leaves_a_file_that_works(self):
        result = self.call("becc", "oven.uvl", "--precount", "--precount-timeout", 0, "-o", "m.bcsp")
        self.assertIn("the decision graph passed its time limit", result.stderr)
        self.assertIn("decision graph: none", self.call("berun", "m.bcsp", "--info").stdout)
        self.assertEqual(self.ask("--count")["count"], "21")

    def test_parts_merge_long_counts(self):
        self.call("becc", self.write("f.cnf.gz", gzip.compress(free_features(200).encode())), "-o", "m.bcsp")
        self.write("parts", self.call("berun", "m.bcsp", "--split", 3).stdout)
        outputs = [self.call("berun", "m.bcsp", "--parts", "parts", "--part", part, "--count") for part in (1, 2, 3)]
        merged = self.call(
            "berun",
            "m.bcsp",
            "--parts",
            "parts",
            "--merge",
            "--count",
            self.write("all", "".join(output.stdout for output in outputs)),
        )
        self.assertEqual(lines(merged, "d FOUND"), [f"d FOUND SOLUTIONS {3 * 2**198}"])

    def test_a_void_model_is_explained_on_request(self):
        self.write("void.cnf", "p cnf 2 3\n1 0\n2 0\n-1 0\n")
        self.assertEqual(lines(self.call("besolve", "void.cnf"), "d RULE"), [])
        self.assertEqual(
            lines(self.call("besolve", "void.cnf", "--explain"), "d RULE"), ["d RULE void.cnf:2", "d RULE void.cnf:4"]
        )

    def test_bad_input_names_its_file(self):
        self.write("bad.csv", "plug,length\ntype F,2\ntype G\n")
        self.assertRegex(self.call("besolve", "plugs.csv", "bad.csv", code=1).stderr, "^bad.csv:3: a ragged row")
        self.write("p.txt", "\nmodel=Range 12 EUR\n")
        self.assertRegex(self.call("berun", "m.bcsp", "--prices", "p.txt", code=1).stderr, "^p.txt:2: .*a number")
        self.write("typed.uvl", "features\n\tInteger A\n")
        self.assertEqual(self.call("besolve", "typed.uvl", code=3).stdout, "s UNSUPPORTED\n")
        self.assertEqual(
            json.loads(self.call("besolve", "typed.uvl", "--json", code=3).stdout)["status"], "UNSUPPORTED"
        )
        self.call("becc", *self.source, "-o", "not-sold.csv", code=2)
        self.call("besolve", *self.source, "bad.csv", code=2)
        self.call("berun", "m.bcsp", "--count", "--csv", code=2)
        self.assertIn("s SATISFIABLE", self.call("besolve", "-", "--format=csv", input="a,b\n1,2\n").stdout)


if __name__ == "__main__":
    unittest.main()
