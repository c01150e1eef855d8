import fcntl
import os
import resource
import signal
import subprocess
import unittest

from support import BIN, EXAMPLE, ProgramTest, endless, lines, pigeons, xcsp


class Protocol(ProgramTest):
    def test_compact_solutions_name_whole_arrays(self):
        triangle = '<array id="x" size="[3][3]"><domain for="x[0][1..2] x[1][2]">0..2</domain></array>'
        source = xcsp(f'<var id="v">7</var>{triangle}', "<allDifferent>x[0][1..2] x[1][2]</allDifferent>")
        result = self.call("berun", self.compile(source), "--all", "--compact")
        self.assertEqual(len(lines(result, "v ")), 6)
        self.assertIn("<list> v x[][] </list> <values> 7 * 0 1 * * 2 * * * </values>", result.stdout)
        self.assertEqual(self.call("becheck", "in.xml", input=result.stdout).stdout, "OK 6 solutions\n")

    def test_how_many_solutions_are_printed(self):
        file = self.compile(EXAMPLE.read_bytes())
        for flags, printed, found, complete in (
            ([], 1, 1, False),
            (["--all"], 6, 6, True),
            (["--count"], 0, 6, True),
            (["--solutions", 4], 4, 4, False),
            (["--solutions", 9], 6, 6, True),
        ):
            with self.subTest(flags):
                result = self.call("berun", file, *flags)
                self.assertEqual(lines(result, "s "), ["s SATISFIABLE"])
                self.assertEqual(len(set(lines(result, "v <instantiation"))), printed)
                self.assertRegex(result.stdout, rf"d NODES \d+\nd FAILS \d+\nd FOUND SOLUTIONS {found}\n")
                self.assertEqual(bool(lines(result, "d COMPLETE EXPLORATION")), complete)

    def test_unsatisfiable(self):
        result = self.call("berun", self.compile(pigeons(4, 3)))
        self.assertEqual(lines(result, ("s ", "v ", "d FOUND")), ["s UNSATISFIABLE", "d FOUND SOLUTIONS 0"])

    def test_counts_leave_out_variables_without_constraints(self):
        unary = "<extension><list>x[1]</list><conflicts/></extension>"
        result = self.call("berun", self.compile(xcsp('<array id="x" size="[3]">1..5</array>', unary)), "--count")
        self.assertEqual(lines(result, "d FOUND"), ["d FOUND SOLUTIONS 5"])
        self.assertTrue(result.stdout.startswith("c 2 variables occur in no constraint"))

    def test_becheck_accepts_the_output_and_rejects_a_change(self):
        output = self.call("berun", self.compile(EXAMPLE.read_bytes()), "--all").stdout
        self.assertEqual(self.call("becheck", EXAMPLE, input=output).stdout, "OK 6 solutions\n")
        self.write("wrong", output.replace("<values> 0", "<values> 1", 1))
        self.assertRegex(self.call("becheck", EXAMPLE, "wrong", code=1).stderr, r"^wrong:2: the constraint on line")
        self.assertIn("no <instantiation>", self.call("becheck", EXAMPLE, input="s UNKNOWN\n", code=1).stderr)

    def test_names_stay_text(self):
        name = "&lt;/list&gt;&amp;"
        file = self.compile(
            '<instance><presentation/><domains><domain name="D">4</domain></domains>'
            f'<variables><variable name="{name}" domain="D"/></variables></instance>'
        )
        output = self.call("berun", file).stdout
        self.assertIn(f"<list> {name} </list>", output)
        self.call("becheck", "in.xml", input=output)

    def test_info(self):
        info = self.call("berun", "--info", self.compile(EXAMPLE.read_bytes(), "--paper")).stdout
        self.assertIn("format version: 1\n", info)
        self.assertIn("factor variables: 3\n", info)

    def test_a_wrong_pairing_names_the_encoding(self):
        file = self.compile(EXAMPLE.read_bytes(), "--encoding=table")
        self.assertIn("d FOUND SOLUTIONS 6", self.call("berun", file, "--propagator=strbit", "--count").stdout)
        self.assertIn("--encoding=hve", self.call("berun", file, "--propagator=htac", code=2).stderr)

    def test_errors(self):
        file = self.compile(EXAMPLE.read_bytes())
        self.assertIn("in.xml: not a .bcsp file", self.call("berun", "in.xml", code=1).stderr)
        for flags in (["--timeout=-1"], ["--timeout=nan"], ["--solutions=0"], ["--seed=x"], ["--all", "--count"]):
            with self.subTest(flags):
                self.assertEqual(self.call("berun", file, *flags, code=2).stdout, "")
        with open(file) as read_only:
            self.assertEqual(self.call("berun", file, stdout=read_only, code=1).stderr, "<stdout>: cannot write\n")


class Parameters(ProgramTest):
    def restarts(self, *flags, **options):
        return int(lines(self.call("berun", self.file, "--stats", *flags, **options), "d RESTARTS")[0].split()[-1])

    def test_a_flag_or_the_environment_changes_the_restarts(self):
        self.file = self.compile(pigeons(8, 7), "--paper")
        luby = ("--restarts=luby", "--learning=off")
        usual = self.restarts(*luby)
        often = self.restarts(*luby, "--param", "restart_plain_luby_unit=2")
        self.assertGreater(often, 3 * usual)
        environment = os.environ | {"BECC_PARAMETERS": "restart_plain_luby_unit=2"}
        self.assertEqual(self.restarts(*luby, env=environment), often)
        self.assertEqual(self.restarts(*luby, "--param=restart_plain_luby_unit=100", env=environment), usual)

    def test_they_are_listed_and_checked(self):
        for program in ("becc", "berun", "besolve", "fzn-becc"):
            listed = self.call(program, "--list-params", "--param=lns_fails=7").stdout
            self.assertRegex(listed, r"\nlns_fails=7\t2\.\.1e\+12\tfailures that")
            self.assertIn("no parameter 'lns'", self.call(program, "--param=lns=7", code=2).stderr)

    @unittest.skipUnless(os.environ.get("BECC_CHECKED") == "ON", "needs a checked build")
    def test_a_checked_build_follows_a_known_solution(self):
        file = self.compile(pigeons(3, 3))
        self.write("right", "p[0]=2\np[1]=0\n")
        self.write("wrong", "p[0]=2\np[1]=2\n")
        self.assertIn("d FOUND SOLUTIONS 6", self.call("besolve", "in.xml", "--all", "--known-solution=right").stdout)
        refusal = self.call("besolve", "in.xml", "--known-solution=wrong", code=1).stderr
        self.assertIn("violates the constraint on line 3", refusal)
        self.assertIn("check failed", self.call("berun", file, "--known-solution=wrong", code=1).stderr)


class Stopping(ProgramTest):
    def test_a_time_out_gives_unknown(self):
        result = self.call("berun", self.compile(endless()), "--timeout", 0.1)
        self.assertEqual(lines(result, ("s ", "d COMPLETE", "d INCOMPLETE")), ["s UNKNOWN", "d INCOMPLETE EXPLORATION"])

    def test_a_time_out_ends_a_run_whose_output_is_not_read(self):
        command = [BIN / "berun", self.compile(pigeons(30, 30)), "--all", "--timeout=0.5"]
        reader, writer = os.pipe()
        os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)))
        with open(reader), open(writer, "w") as full:
            self.assertEqual(subprocess.run(command, stdout=full, timeout=60).returncode, 1)

    def test_a_signal_marks_the_count_as_partial(self):
        file = self.compile(pigeons(30, 30))
        for number in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([BIN / "berun", file, "--all"], stdout=subprocess.PIPE, text=True) as process:
                self.assertEqual(process.stdout.readline(), "s SATISFIABLE\n")
                process.send_signal(number)
                rest = process.stdout.read()
            self.assertEqual(process.returncode, 0)
            self.assertIn(f"d FOUND SOLUTIONS {rest.count('</instantiation>')}\nd INCOMPLETE EXPLORATION\n", rest)

    @unittest.skipIf(os.environ.get("BECC_SANITIZE"), "sanitizers reserve terabytes")
    def test_a_lack_of_memory_gives_the_answer_so_far_and_the_cause(self):
        # Without cycle acceleration the two bounds creep towards each other, and each step is an event to keep.
        cycle = "<intension>imp(b,lt(mul(x,z),y))</intension><intension>le(y,x)</intension>"
        variables = '<var id="b">0 1</var><var id="x">1..2000000000</var><var id="y" as="x"/><var id="z" as="x"/>'
        goal = "</constraints><objectives><maximize>b</maximize></objectives>"
        file = self.compile(xcsp(variables, cycle).replace("</constraints>", goal).replace("CSP\">", "COP\">"))
        for flags, status in (([], "s SATISFIABLE"), (["--assume", "b=1"], "s UNKNOWN")):
            result = self.call(
                "berun", file, *flags, "--param", "cycle_min_steps=1000000000",
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (400 << 20,) * 2),
            )
            self.assertEqual(lines(result, ("s ", "d INCOMPLETE")), [status, "d INCOMPLETE EXPLORATION"])
            self.assertIn("out of memory", result.stderr)


if __name__ == "__main__":
    unittest.main()
