"""The CPMpy solver, against CPMpy's own evaluation. It runs where CPMpy is installed."""

import importlib.util
import itertools
import unittest

HAS_CPMPY = importlib.util.find_spec("cpmpy") is not None
if HAS_CPMPY:
    import becc.cpmpy  # noqa: F401
    import cpmpy as cp
    from cpmpy.expressions.utils import argval
    from cpmpy.solvers.solver_interface import ExitStatus


@unittest.skipUnless(HAS_CPMPY, "CPMpy is not installed")
class Solver(unittest.TestCase):
    def test_each_constraint_whole_and_negated(self):
        x, p = cp.intvar(-1, 2, shape=3), cp.boolvar()
        a, b, c = x
        arcs = [("s", 0, "s"), ("s", 1, "t"), ("t", 2, "s")]
        for name, constraint in (
            ("all_different", cp.AllDifferentExceptN(x, [0])),
            ("circuit", cp.Circuit(x)),
            ("inverse", cp.Inverse([a, b], [c, p])),
            ("allowed", cp.Table([a, b + 1, ~p], [[0, 1, 1], [2, 2, 0]])),
            ("allowed", cp.ShortTable(x, [[0, "*", 1]])),
            ("forbidden", cp.NegativeTable(x, [[0, 1, 1]])),
            ("regular", cp.Regular(x, arcs, "s", ["s"])),
            ("cardinality", cp.GlobalCardinalityCount([a, b], [0, 1], [c, 1], closed=True)),
            ("value_precedence", cp.Precedence(x, [1, 2])),
            ("lex_strictly", cp.LexLess([a, b], [c, a])),
            ("no_overlap", cp.NoOverlapOptional([a, b], [2, c], is_present=[True, p])),
            ("cumulative", cp.Cumulative([a, b], [2, 1], [a + 2, c], [1, 2], 2)),
            ("element", (cp.cpm_array([3, b, 1])[a] // c == cp.NValue(x) % 2) ^ p),
            ("maximum", cp.IfThenElse(p, cp.Count(x, 1) == cp.max(x), cp.Increasing(x))),
        ):
            for posted in (constraint, ~constraint):
                expected = 0
                for values in itertools.product(range(-1, 3), range(-1, 3), range(-1, 3), (False, True)):
                    a._value, b._value, c._value, p._value = values
                    expected += bool(argval(posted))
                solver = cp.SolverLookup.get("becc", cp.Model(posted, cp.sum(x) + p >= -3))
                self.assertEqual(solver.solveAll(display=lambda: self.assertTrue(argval(posted))), expected, posted)
                self.assertTrue(posted is not constraint or name in str(solver.native_model), name)

    def test_assumptions_cores_hints_and_optima(self):
        x, switch = cp.intvar(0, 9, shape=2), cp.boolvar(shape=3)
        solver = cp.SolverLookup.get("becc")
        solver += [switch[0].implies(x[0] > x[1]), switch[1].implies(x[0] < 5), switch[2] | (x[1] == 9)]
        self.assertFalse(solver.solve(assumptions=[switch[0], switch[1], ~switch[2]]))
        self.assertCountEqual(map(str, solver.get_core()), map(str, [switch[0], ~switch[2]]))
        self.assertIsNone(x[0].value())
        solver.solution_hint(x, [7, 3])
        self.assertTrue(solver.solve(assumptions=[switch[0]]))
        self.assertEqual(list(x.value()), [7, 3])
        solver.maximize(x[0] - x[1])
        self.assertTrue(solver.solve(assumptions=[switch[1]]))
        self.assertEqual((solver.objective_value(), solver.status().exitstatus), (4, ExitStatus.OPTIMAL))
        self.assertEqual((solver.solveAll(), solver.objective_value()), (2, 9))


if __name__ == "__main__":
    unittest.main()
