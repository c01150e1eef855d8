"""The cluster examples on a real Slurm and through a real sshd, against one process."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

import daemons
from manual import script_of
from support import BIN, ROOT, ProgramTest, pigeons, xcsp

PARTS = 8
QUEENS = xcsp(
    '<array id="q" size="[9]">0..8</array>',
    "<allDifferent>q[]</allDifferent>"
    + "".join(
        f"<allDifferent>{' '.join(f'{op}(q[{row}],{row})' for row in range(9))}</allDifferent>" for op in ("add", "sub")
    ),
).replace(
    "</instance>",
    '<objectives><maximize type="sum"><list>q[]</list><coeffs>7 1 9 4 2 8 3 6 5</coeffs></maximize></objectives>'
    "</instance>",
)


def answer_in(output):
    """The count, or else the last cost and the status."""
    if "d OBJECTIVE" not in output:
        return re.findall(r"(?m)^d FOUND SOLUTIONS .*\nd COMPLETE EXPLORATION$", output)
    return re.findall(r"(?m)^o .*\ns .*$", output)


class Cluster(ProgramTest):
    def setUp(self):
        super().setUp()
        # The daemons' own files, where no path has a blank.
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.system = Path(scratch.name)
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        self.compile(QUEENS).rename(self.folder / "queens.bcsp")
        self.expected = {
            question: answer_in(self.call("berun", "queens.bcsp", *flags).stdout)
            for question, flags in (("count", ["--count"]), ("optimize", []))
        }
        self.assertEqual(self.expected["count"], ["d FOUND SOLUTIONS 352\nd COMPLETE EXPLORATION"])
        self.assertRegex(self.expected["optimize"][0], "OPTIMUM FOUND")
        self.call("becc", self.write("endless.xml", pigeons(30, 30)), "-o", self.system / "endless.bcsp")
        # While `hold` exists, parts 2 and 5 print their first lines and then search until they are killed.
        (self.system / "berun").write_text(
            f"""#!/bin/sh
case "$*" in *"--part "*) echo "$* from ${{SLURM_JOB_ID:+slurm}}${{SSH_CONNECTION:+ssh}}" >> {self.system}/runs ;; esac
case "$* " in *"--part "[25]" "*)
  if [ -e {self.system}/hold ]; then
    "{BIN}/berun" "$@" | head -n 1; printf "d NOD"
    echo $$ >> {self.system}/held
    exec "{BIN}/berun" {self.system}/endless.bcsp --count
  fi ;;
esac
exec "{BIN}/berun" "$@"
"""
        )
        (self.system / "berun").chmod(0o755)
        self.environment = {"PATH": f"{self.system}:{BIN}:{os.environ['PATH']}", "HOME": str(self.system)}
        self.addCleanup(self.kill_held)

    def spawn(self, script):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(["bash", "-ec", script], cwd=self.folder, env=self.environment, **options)

    def shell(self, script):
        process = self.spawn(script)
        output = process.communicate(timeout=600)[0]
        self.assertEqual(process.returncode, 0, output)
        return output

    def kill_held(self):
        held = daemons.lines_of(self.system / "held")
        for pid in set(held) - set(daemons.lines_of(self.system / "killed")):
            with contextlib.suppress(ProcessLookupError):
                os.kill(int(pid), signal.SIGKILL)
        (self.system / "killed").write_text("\n".join(held))

    def take_runs(self, place):
        runs = daemons.lines_of(self.system / "runs")
        (self.system / "runs").unlink()
        self.assertEqual({run.split()[-1] for run in runs}, {place})
        return sorted(int(re.search(r"--part (\d+)", run)[1]) for run in runs)

    def check_resumes(self, question, script, place):
        """The first run loses two workers, and the second repeats only their parts."""
        (self.system / "hold").touch()
        first = self.spawn(script)
        daemons.wait_for(lambda: self.kill_held() or first.poll() is not None, "the first run did not end", 600)
        output = first.communicate()[0]
        self.assertRegex(output, r"part 2 is (missing|unfinished), as is 5\n")
        self.assertNotRegex(output, "OPTIMUM|COMPLETE")
        self.assertEqual(set(self.take_runs(place)), set(range(1, PARTS + 1)))
        (self.system / "hold").unlink()
        output = self.shell(script)
        self.assertEqual(answer_in(output), self.expected[question], output)
        self.assertEqual(self.take_runs(place), [2, 5])
        if question == "optimize":
            self.call("becheck", "in.xml", "-", input=output)
        return first.returncode


class Slurm(Cluster):
    def setUp(self):
        super().setUp()
        daemons.start_slurm(self, self.system / "slurm", self.environment)

    def test_killed_tasks_are_named_and_resumed(self):
        for question, flag in (("count", "--count"), ("optimize", "")):
            self.shell(f"mkdir -p {question}/out; cp queens.bcsp {question}/problem.bcsp")
            self.shell(f"berun queens.bcsp --split {PARTS} > {question}/parts.txt")
            script = f"""cd {question}
                sbatch --quiet --wait --array=1-{PARTS} ../examples/cluster/{question}.sbatch || true
                cat out/*.txt | berun problem.bcsp --parts parts.txt --merge {flag} -"""
            self.check_resumes(question, script, "slurm")

    def test_the_guide(self):
        self.shell("cp queens.bcsp problem.bcsp\n" + script_of("docs/parallel.md", "sh slurm"))
        daemons.wait_for(lambda: not self.shell("squeue --noheader"), "the jobs did not end", 600)
        self.assertEqual(answer_in((self.folder / "answer.txt").read_text()), self.expected["count"])


class Ssh(Cluster):
    def setUp(self):
        super().setUp()
        self.home = daemons.start_sshd(self, self.system / "ssh", self.environment)
        self.write("hosts", "2/first\n1/second\n")

    def test_killed_workers_are_named_and_resumed(self):
        for question in ("count", "optimize"):
            script = f'examples/cluster/parts-in-parallel {question} queens.bcsp {PARTS} {question} --slf "$PWD/hosts"'
            self.assertEqual(self.check_resumes(question, script, "ssh"), 1)
        self.assertEqual(list(self.home.rglob("*.bcsp")), [])

    def test_the_guide(self):
        output = self.shell("cp queens.bcsp problem.bcsp\n" + script_of("docs/parallel.md", "sh ssh"))
        self.assertEqual(answer_in(output), self.expected["count"])
        self.assertGreater(len(self.take_runs("ssh")), 1)


if __name__ == "__main__":
    unittest.main()
