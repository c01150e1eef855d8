import bz2
import gzip
import lzma
import os
import resource
import unittest
import zlib

from support import EXAMPLE, ProgramTest, lines, pigeons, xcsp

PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "lzma": lambda data: lzma.compress(data, lzma.FORMAT_ALONE),
}


def with_largest_dictionary(xz):
    header = xz[12:16] + bytes([40]) + xz[17:20]
    return xz[:12] + header + zlib.crc32(header).to_bytes(4, "little") + xz[24:]


class Input(ProgramTest):
    def test_archives_are_recognised_by_content(self):
        text = EXAMPLE.read_bytes()
        expected = self.compile(text).read_bytes()
        for name, pack in PACKERS.items():
            with self.subTest(name):
                self.assertEqual(self.compile(pack(text)).read_bytes(), expected)
                if name != "lzma":
                    self.assertEqual(self.compile(pack(text[:99]) + pack(text[99:])).read_bytes(), expected)

    def test_archives_as_their_own_tools_read_them(self):
        text = EXAMPLE.read_bytes()
        expected = self.compile(text).read_bytes()
        archives = [pack(text) + bytes(512) for pack in PACKERS.values()]
        for lc, lp, pb, size in ((0, 0, 0, 4096), (4, 0, 4, 100_000), (1, 3, 1, 1 << 20)):
            settings = {"id": lzma.FILTER_LZMA1, "lc": lc, "lp": lp, "pb": pb, "dict_size": size}
            archives.append(lzma.compress(text, lzma.FORMAT_ALONE, filters=[settings]))
        for archive in archives:
            with self.subTest(archive[:14]):
                self.assertEqual(self.compile(archive).read_bytes(), expected)
        self.write("junk", gzip.compress(text) + bytes(9) + b"more")
        self.call("becc", "junk", "-o", "out.bcsp", code=1)

    def test_text_that_starts_like_an_archive_is_text(self):
        for header in ("BZh", "BZh9", "BZh1 size", "LZIP"):
            result = self.call("besolve", self.write("t.csv", f"{header},b\n1,2\n3,4\n"), "--count")
            self.assertIn("d FOUND SOLUTIONS 2", result.stdout)

    def test_files_as_people_save_them(self):
        text = EXAMPLE.read_text().replace("<extension>", '<extension note="déjà vu">').replace(",", " , ")
        declared = '<?xml version="1.0" encoding="{}"?>' + text
        expected = self.compile(EXAMPLE.read_bytes()).read_bytes()
        for content in (
            text.encode("utf-8-sig"),
            text.encode("utf-16"),
            text.encode("utf-16-be"),
            text.encode("latin-1"),
            text.replace("\n", "\r\n").encode(),
            declared.format("ISO-8859-1").encode("latin-1"),
            declared.format("windows-1252").encode("cp1252"),
            declared.format("UTF-16").encode("utf-16"),
            gzip.compress(text.encode("utf-16")),
        ):
            with self.subTest(content[:50]):
                self.assertEqual(self.compile(content).read_bytes(), expected)

    def test_limits(self):
        one = '<var id="v">0 1</var>'
        for content, flags, message in (
            (xcsp('<array id="x" size="[1000000][1000000]">0</array>', ""), [], "2: <array> passes the limit"),
            (xcsp(one, "<block>" * 600 + "</block>" * 600), [], "3: elements are nested"),
            (xcsp(one, f"<intension>{'not(' * 600}v{')' * 600}</intension>"), [], "3: an expression is nested"),
            (xcsp(one, "<allEqual>v 1x9999999999</allEqual>"), [], "3: a list passes the limit"),
            (xcsp('<var id="v">0..9999999999</var>', "<intension>ne(v,1)</intension>"), ["--lowering=tables"],
             "2: a domain of"),
            (pigeons(3, 2).replace("0..1<", "0..8999999<"), ["--memory-limit=64"], " the domains would take"),
            (with_largest_dictionary(lzma.compress(b"<a/>")), [], " unpacking this xz or lzma archive takes too much"),
            (b"PK\x03\x04", [], " a zip archive is not supported"),
            (gzip.compress(b" " * (1 << 20)) * 500, [], " the archive unpacks to more than"),
        ):
            with self.subTest(message):
                self.write("in.xml", content)
                result = self.call("becc", "in.xml", "-o", "out.bcsp", *flags, code=3)
                self.assertTrue(result.stderr.startswith("in.xml:" + message), result.stderr)

    def test_standard_input_and_output(self):
        piped = self.call("becc", "-", "-o", "-", input=gzip.compress(EXAMPLE.read_bytes()), text=False)
        self.assertEqual(piped.stdout, self.compile(EXAMPLE.read_bytes()).read_bytes())
        self.assertIn(b"d FOUND SOLUTIONS 6", self.call("berun", "-", "--count", input=piped.stdout, text=False).stdout)

    def test_a_cut_archive_is_an_error(self):
        for name, pack in PACKERS.items():
            with self.subTest(name):
                self.write("cut", pack(EXAMPLE.read_bytes())[:-6])
                result = self.call("becc", "cut", "-o", "out.bcsp", code=1)
                self.assertRegex(result.stderr, r"^cut: the .* archive is cut short or damaged\n$")
                self.assertEqual(os.listdir(self.folder), ["cut"])

    def test_unsupported_input(self):
        self.write("in.xml", xcsp('<var id="v">1</var>', "\n<stretch/>"))
        result = self.call("becc", "in.xml", "-o", "out.bcsp", code=3)
        self.assertEqual((result.stdout, result.stderr), ("s UNSUPPORTED\n", "in.xml:4: <stretch> is not supported\n"))
        self.assertEqual(os.listdir(self.folder), ["in.xml"])

    def test_a_missing_file(self):
        result = self.call("becc", "none.xml", "-o", "out.bcsp", code=1)
        self.assertEqual(result.stderr, "none.xml: cannot open: No such file or directory\n")


class Output(ProgramTest):
    def test_a_failed_write_leaves_the_older_file_whole(self):
        older = self.write("out.bcsp", "older")
        result = self.call(
            "becc", EXAMPLE, "-o", "out.bcsp", code=1,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        )
        self.assertEqual(result.stderr, "out.bcsp: cannot write: File too large\n")
        self.assertEqual((older.read_text(), os.listdir(self.folder)), ("older", ["out.bcsp"]))

    def test_a_link_is_followed(self):
        target = self.write("target", "older")
        (self.folder / "out.bcsp").symlink_to(target)
        self.assertTrue(self.compile(EXAMPLE.read_bytes()).is_symlink())
        self.assertEqual(target.read_bytes()[1:5], b"BCSP")

    def test_a_dangling_link_is_followed(self):
        (self.folder / "deep").mkdir()
        (self.folder / "deep/second").symlink_to("../target")
        (self.folder / "out.bcsp").symlink_to("deep/second")
        self.assertTrue(self.compile(EXAMPLE.read_bytes()).is_symlink())
        self.assertEqual((self.folder / "target").read_bytes()[1:5], b"BCSP")

    def test_a_loop_of_links_is_an_error(self):
        (self.folder / "loop").symlink_to("loop")
        self.assertIn("symbolic links", self.call("becc", EXAMPLE, "-o", "loop", code=1).stderr)

    def test_the_longest_name(self):
        self.call("becc", EXAMPLE, "-o", "n" * 255)
        self.assertEqual(os.listdir(self.folder), ["n" * 255])

    def test_an_open_file_keeps_what_it_held(self):
        expected = self.compile(EXAMPLE.read_bytes()).read_bytes()
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"):
            for mode in ("ab", "wb"):
                with self.subTest((name, mode)), self.write("log", "").open(mode, buffering=0) as log:
                    log.write(b"before")
                    self.call("becc", EXAMPLE, "-o", name, stdout=log)
                    log.write(b"after")
                    self.assertEqual((self.folder / "log").read_bytes(), b"before" + expected + b"after")

    def test_a_redirected_input_is_not_overwritten(self):
        own = self.write("in.xml", EXAMPLE.read_bytes())
        with own.open("rb") as source, own.open("ab") as sink:
            self.call("becc", "-", "-o", own, stdin=source, code=2)
            self.call("becc", own, "-o", "-", stdout=sink, code=2)
        self.call("becc", own, "-o", "/dev/stdout", "--stats", code=2)
        self.assertEqual(own.read_bytes(), EXAMPLE.read_bytes())

    def test_dumps_follow_the_list_of_passes(self):
        passes = [line.split()[0] for line in self.call("becc", "--list-passes").stdout.splitlines()]
        self.assertLessEqual({"parse", "normalize", "join", "partition", "factor", "prune"}, set(passes))
        self.call("becc", EXAMPLE, "--dump-after=all", "--dump-dir=dumps")
        self.assertEqual(set(os.listdir(self.folder / "dumps")), {f"{n}-{p}.txt" for n, p in enumerate(passes, 1)})
        self.assertIn("graph encoded {", self.call("becc", EXAMPLE, "--dump-after=prune", "--dump-format=dot").stdout)
        rows = lines(self.call("becc", EXAMPLE, "--stats"), "c ")
        self.assertEqual([row.split()[1] for row in rows], ["pass", *passes, "emit"])

    def test_bad_usage(self):
        own = self.write("in.xml", EXAMPLE.read_bytes())
        for arguments in ([], [own], [own, own, "-o", "x"], [own, "-o", own], [own, "--dump-after=x"], ["--sta"]):
            with self.subTest(arguments):
                self.assertIn("becc --help", self.call("becc", *arguments, code=2).stderr)

    def test_help_and_version(self):
        for program in ("becc", "berun", "besolve", "becheck"):
            self.assertTrue(self.call(program, "--help").stdout.startswith(f"Usage: {program} "))
            self.assertRegex(self.call(program, "--version").stdout, rf"^{program} \d+\.\d+\.\d+\n$")


if __name__ == "__main__":
    unittest.main()
