import os
import shutil
import subprocess
import unittest

from support import BIN, ROOT, ProgramTest, lines, pigeons

BICYCLE = ROOT / "examples/configurator/bicycle.xml"


def assuming(*choices):
    return [f"--assume={choice}" for choice in choices]


class Questions(ProgramTest):
    def test_domains(self):
        result = self.call("besolve", BICYCLE, "--domains", *assuming("frame=road", "motor!=none"))
        self.assertEqual(lines(result, "s "), ["s SATISFIABLE"])
        self.assertEqual(
            [line.removeprefix("d DOMAIN ") for line in lines(result, "d DOMAIN")],
            ["frame road", "tyres slick", "brakes rim disc", "drive chain", "gears 11 22", "motor hub mid",
             "battery 250"],
        )

    def test_a_conflict_is_minimal(self):
        for flags in ([], ["--count"], ["--domains"]):
            result = self.call("besolve", BICYCLE, *flags, *assuming("drive=belt", "tyres=slick", "frame=road"))
            self.assertTrue(result.stdout.startswith("s UNSATISFIABLE\nd CONFLICT drive=belt frame=road\n"))

    def test_unknown_names_and_values(self):
        for choice, message in (("seat=1", "no variable 'seat'"), ("gears=2", "'2' is not in the domain of gears")):
            self.assertIn(message, self.call("besolve", BICYCLE, "--assume", choice, code=2).stderr)

    def test_besolve_takes_the_flags_of_both(self):
        result = self.call("besolve", BICYCLE, "--encoding=table", "--propagator=strbit", "--all", "--threads=2")
        self.call("besolve", BICYCLE, "--threads=32", "--memory-limit=100M")
        checked = self.call("becheck", BICYCLE, input=result.stdout)
        self.assertEqual(checked.stdout, f"OK {len(lines(result, 'v '))} solutions\n")
        self.assertEqual(lines(result, "d FOUND"), lines(self.call("besolve", BICYCLE, "--count"), "d FOUND"))


class Cluster(ProgramTest):
    def split(self, text, count, *flags):
        self.compile(text)
        self.write("parts", self.call("berun", "out.bcsp", "--split", count).stdout)
        return [self.call("berun", "out.bcsp", "--parts=parts", "--part", k + 1, *flags).stdout for k in range(count)]

    def merge(self, outputs, *flags, code=0):
        names = [self.write(f"out/{number}", output) for number, output in enumerate(outputs)]
        return self.call("berun", "out.bcsp", "--parts=parts", "--merge", *names, *flags, code=code)

    def test_totals(self):
        merged = self.merge(self.split(pigeons(3, 3), 9, "--all"), "--all")  # more parts than solutions
        self.assertEqual((len(set(lines(merged, "v "))), lines(merged, "d FOUND")), (6, ["d FOUND SOLUTIONS 6"]))
        self.assertEqual(lines(self.merge(self.split(pigeons(6, 5), 4)), "s "), ["s UNSATISFIABLE"])

    def test_one_solution_is_enough_but_gives_no_total(self):
        outputs = self.split(pigeons(5, 5), 4)
        merged = self.merge([outputs[0], "s UNKNOWN\n"])
        self.assertEqual((lines(merged, ("s ", "d FOUND")), len(lines(merged, "v "))), (["s SATISFIABLE"], 1))
        self.assertIn("part 1 is unfinished", self.merge(outputs, "--count", code=1).stderr)

    def test_refusals(self):
        foreign = self.split(pigeons(7, 6), 3)
        foreign_parts = (self.folder / "parts").read_text()
        a, b, c = self.split(pigeons(6, 5), 3)
        for outputs, message in (
            ([a, c], "part 2 is missing\n"),
            ([a, b[:b.index("SOLUTIONS")] + c], "part 2 is unfinished\n"),
            ([""], "part 1 is missing, as are 2-3\n"),
            ([b[:-3]], "part 1 is missing, as is 3; part 2 is unfinished\n"),
            ([a, b[:-3], c], "part 2 is unfinished"),
            ([a, b.replace("d COMPLETE", "d INCOMPLETE"), c], "part 2 is unfinished"),
            ([a, b.replace("d FOUND", "c"), c], "status and count are missing"),
            ([a, b, c + b], "part 2 is there twice"),
            ([a, foreign[1], c], "from another .bcsp"),
        ):
            with self.subTest(message):
                result = self.merge(outputs, code=1)
                self.assertEqual(result.stdout, "")
                self.assertIn(message, result.stderr)
        own = (self.folder / "parts").read_text()
        for text, message in ((foreign_parts, "of another .bcsp"), (own[:own.rindex("3:")], "cut or changed")):
            self.write("parts", text)
            self.assertIn(message, self.call("berun", "out.bcsp", "--parts=parts", "--part=1", code=1).stderr)

    @unittest.skipUnless(shutil.which("parallel"), "GNU Parallel is not installed")
    def test_the_recipe_survives_a_killed_worker_and_resumes(self):
        self.compile(pigeons(6, 6))
        self.call("becc", self.write("endless.xml", pigeons(30, 30)), "-o", "endless.bcsp")
        # Part 2 dies in mid-search four times: through all the tries of one run, and once more in the next.
        self.write("bin/berun", f"""#!/bin/sh
case "$*" in *"--part 2 "*)
  echo >> ../attempts
  [ "$(wc -l < ../attempts)" -gt 4 ] || exec timeout -s KILL 0.2 "{BIN}/berun" ../endless.bcsp --count ;;
esac
exec "{BIN}/berun" "$@"
""").chmod(0o755)
        environment = {**os.environ, "PATH": f"{self.folder}/bin:{os.environ['PATH']}", "HOME": str(self.folder)}
        command = [ROOT / "examples/cluster/count-in-parallel", "out.bcsp", "5", "work"]
        first, second = (
            subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True) for _ in range(2)
        )
        self.assertEqual((first.returncode != 0, first.stdout), (True, ""))
        self.assertIn("part 2 is missing", first.stderr)
        self.assertEqual(lines(second, "d FOUND"), ["d FOUND SOLUTIONS 720"], second.stderr)
        self.assertEqual(len((self.folder / "attempts").read_text()), 5)
        self.assertEqual(len((self.folder / "work/jobs.log").read_text().splitlines()), 1 + 5 + 1)


if __name__ == "__main__":
    unittest.main()
