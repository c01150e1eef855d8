import re
import unittest

from support import ROOT

MAY_INCLUDE = {
    "frontend": ("frontend/",),
    "passes": ("frontend/", "passes/"),
    "backend": ("frontend/", "passes/", "backend/", "runtime/file/format.hpp"),
    "runtime": ("runtime/", "becc/"),
}


class Layers(unittest.TestCase):
    def test_includes_point_one_way(self):
        for folder, allowed in MAY_INCLUDE.items():
            files = list((ROOT / folder).rglob("*.[ch]pp"))
            self.assertTrue(files)
            for file in files:
                for included in re.findall(r'#include "(.*)"', file.read_text()):
                    self.assertTrue(included.startswith(allowed), f"{file} includes {included}")

    def test_the_runtime_uses_no_library_but_xxhash(self):
        for file in (ROOT / "runtime").rglob("*.[ch]pp"):
            self.assertNotRegex(file.read_text(), r"#include <(boost|pugixml|lzma|zlib|bzlib)", file)


if __name__ == "__main__":
    unittest.main()
