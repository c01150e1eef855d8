import re
import unittest

from support import ROOT

# Within each list, a folder may include itself and the later rows. Folders in one row do not know each other.
COMPILER = [
    ["backend/api"],
    ["backend", "backend/xcsp3"],
    ["passes"],
    ["passes/bipartite", "passes/rivals", "passes/costs", "passes/walk", "passes/rules", "passes/dominance"],
    ["passes/tables"],
    ["passes/presolve", "passes/lowering", "passes/simplify"],
    ["passes/lowering/to_primitives"],
    ["passes/lowering/to_tables"],
    ["passes/ir"],
    ["frontend"],
    ["frontend/featureide", "frontend/workbook"],
    ["frontend/xcsp", "frontend/csv", "frontend/uvl", "frontend/dimacs", "frontend/flatzinc"],
    ["frontend/features"],
    ["frontend/infix"],
    ["frontend/flatzinc/unbounded"],
    ["frontend/flatzinc/syntax"],
    ["frontend/instance"],
    ["frontend/text"],
]
RUNTIME = [
    ["runtime/api"],
    ["runtime/checks"],
    ["runtime/configuration"],
    ["runtime/questions"],
    ["runtime/optimization", "runtime/counting"],
    ["runtime/search", "runtime/walk"],
    ["runtime/rivals", "runtime/relaxation"],
    ["runtime/relaxation/cuts"],
    ["runtime/relaxation/program"],
    ["runtime/tables", "runtime/primitives", "runtime/scheduling"],
    ["runtime/learning"],
    ["runtime/state", "runtime/workers", "runtime/simplex"],
    ["runtime/file"],
    ["runtime/kernels", "runtime/parameters", "runtime/text"],
    ["runtime/include/becc"],
]
# Plain declarations that a whole side shares, by the start of the includer's path.
SHARED = {"": ["runtime/parameters/parameters.hpp", "runtime/text/decimal.hpp", "runtime/text/near_match.hpp"],
          "passes/": ["passes/options.hpp", "runtime/kernels/union_find.hpp", "runtime/kernels/components.hpp"],
          "backend/": ["runtime/file/format.hpp"], "backend/precount.cpp": ["runtime/questions/counts.hpp"],
          "backend/dead_values.cpp": ["runtime/questions/queries.hpp"],
          "backend/known_solution.cpp": ["runtime/checks/checks.hpp"],
          "backend/api/": ["becc/compiler.hpp", "becc/compiler.h"], "backend/include/": ["becc/becc.hpp"]}


def sources(*folders, pattern="*.[ch]pp"):
    return [file.relative_to(ROOT) for folder in folders for file in (ROOT / folder).rglob(pattern)]


def may_include(file, included):
    if any(file.startswith(start) and included in headers for start, headers in SHARED.items()):
        return True
    own, other = file.rpartition("/")[0], included.rpartition("/")[0].replace("becc", "runtime/include/becc")
    ranks = {folder: rank for rank, row in enumerate(RUNTIME if own.startswith("runtime") else COMPILER)
             for folder in row}
    return own == other or ranks[own] < ranks.get(other, -1)


class Layers(unittest.TestCase):
    def test_includes_point_one_way(self):
        files = sources("frontend", "passes", "backend", "runtime")
        self.assertGreater(len(files), 100)
        for file in files:
            for included in re.findall(r'#include "(.*)"', (ROOT / file).read_text()):
                self.assertTrue(may_include(str(file), included), f"{file} includes {included}")

    def test_the_rule_forbids_upward_and_sideways_includes(self):
        self.assertFalse(may_include("runtime/file/model.cpp", "runtime/rivals/rivals.hpp"))
        self.assertFalse(may_include("passes/rivals/hide.cpp", "passes/bipartite/passes.hpp"))
        self.assertFalse(may_include("runtime/api/solver.cpp", "frontend/read.hpp"))

    def test_few_modules_lie_outside_the_folders(self):
        for folder in ("frontend", "passes", "runtime"):
            self.assertLessEqual(len({file.stem for file in (ROOT / folder).glob("*.[ch]pp")}), 5, folder)

    def test_each_header_opens_with_its_purpose(self):
        for file in sources("frontend", "passes", "backend", "runtime", "python", "tools", "tests", pattern="*.hpp"):
            self.assertRegex((ROOT / file).read_text(), r"\A// \S", file)

    def test_the_runtime_uses_no_library_but_xxhash_and_header_only_boost(self):
        for file in sources("runtime"):
            others = r"#include <(boost/(?!multiprecision)|pugixml|lzma|zlib|bzlib|utf8)"
            self.assertNotRegex((ROOT / file).read_text(), others, file)


if __name__ == "__main__":
    unittest.main()
