"""Solves CPMpy models. After `import becc.cpmpy`, CPMpy knows the solver "becc"."""

import copy
from collections.abc import Iterable
from itertools import islice
from typing import Any

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.utils import flatlist
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.solvers.utils import SolverLookup
from cpmpy.transformations.decompose_global import decompose_in_tree, decompose_objective
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions, safen_objective

from ._answers import Optimum, Solution
from ._arguments import seconds
from ._core import VERSION
from ._cpmpy_terms import NESTABLE, SPECIAL, WHOLE, Translator
from ._errors import Stopped
from ._expressions import BOOLEAN, Expression, Variable
from ._model import Model
from ._solver import Solver
from ._solving import Run

__all__ = ["CPM_becc"]

_TABLES = ("table", "short_table", "negative_table")
_STATUSES = {
    "optimal": ExitStatus.OPTIMAL,
    "feasible": ExitStatus.FEASIBLE,
    "infeasible": ExitStatus.UNSATISFIABLE,
    "unknown": ExitStatus.UNKNOWN,
}


class CPM_becc(SolverInterface):  # type: ignore[misc]
    """It compiles again only after the model has changed, so calls under assumptions keep what they learn."""

    supported_global_constraints = frozenset([*NESTABLE, *WHOLE, *SPECIAL, *_TABLES])
    supported_reified_global_constraints = frozenset(NESTABLE)

    @staticmethod
    def supported() -> bool:
        """Always, since this module is part of becc."""
        return True

    @classmethod
    def version(cls) -> str:
        """Of becc."""
        return VERSION

    def __init__(self, cpm_model: Any = None, subsolver: None = None) -> None:
        self._model = Model()
        self._translate = Translator(self.solver_var)
        self._cost: Any = None
        self._hint: dict[Variable, int] = {}
        self._kept: tuple[Any, Solver] | None = None
        self._refuted: tuple[Solver, dict[tuple[str, int], Any]] | None = None
        super().__init__(name="becc", cpm_model=cpm_model, subsolver=subsolver)

    @property
    def native_model(self) -> Model:
        """The `becc.Model`, over the variables that `solver_var` gives."""
        return self._model

    def solver_var(self, cpm_var: Any) -> Any:
        """The `becc.Variable` of one of CPMpy's."""
        if not isinstance(cpm_var, _NumVarImpl):
            return cpm_var
        if isinstance(cpm_var, NegBoolView):
            return ~self.solver_var(cpm_var._bv)
        if cpm_var.name not in self._varmap:
            made = self._model.bool_var() if cpm_var.is_bool() else self._model.int_var(cpm_var.lb, cpm_var.ub)
            self._varmap[cpm_var.name] = made
        return self._varmap[cpm_var.name]

    def _supported(self) -> dict[str, Any]:
        reified = self.supported_reified_global_constraints
        return dict(supported=self.supported_global_constraints, supported_reified=reified, csemap=self._csemap)

    def transform(self, cpm_expr: Any) -> list[Any]:
        """Only what becc lacks is decomposed, and nothing is flattened."""
        return list(decompose_in_tree(no_partial_functions(toplevel_list(cpm_expr)), **self._supported()))

    def add(self, cpm_expr: Any) -> "CPM_becc":
        """Adds constraints."""
        get_variables(cpm_expr, collect=self.user_vars)
        self._post(cpm_expr)
        return self

    __add__ = add

    def _post(self, cpm_expr: Any) -> None:
        for constraint in self.transform(cpm_expr):
            if constraint.name in _TABLES:
                items, rows = constraint.args
                self._model.table(rows, map(self._column, items), forbidden=constraint.name == "negative_table")
            else:
                self._model.add(self._translate(constraint))

    def _column(self, item: Any) -> Variable:
        term: Expression = self._translate(item)
        if isinstance(term, Variable):
            return term
        low, high = item.get_bounds() if hasattr(item, "get_bounds") else (item, item)
        column = self._model.bool_var() if term._sort == BOOLEAN else self._model.int_var(low, high)
        self._model.add(column == term)
        return column

    def objective(self, expr: Any, minimize: bool = True) -> None:
        """Sets the objective, in place of any earlier one."""
        if type(expr).__name__ == "FloatSum":
            raise NotSupportedError("becc has only integer costs")
        get_variables(expr, collect=self.user_vars)
        safe, conditions = safen_objective(expr)
        cost, definitions = decompose_objective(safe, **self._supported())
        self._post(conditions + definitions)
        self._cost = self._translate(cost)
        (self._model.minimize if minimize else self._model.maximize)(self._cost)

    def has_objective(self) -> bool:
        """Whether there is one."""
        return self._cost is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Search tries these first. They replace any earlier hint, and a value outside its domain is passed over."""
        variables, values = flatlist(cpm_vars), flatlist(vals)
        if len(variables) != len(values):
            raise ValueError(f"a hint has {len(values)} values for {len(variables)} variables")
        pairs = [self._literal(variable, value) for variable, value in zip(variables, values) if value is not None]
        self._hint = {self.solver_var(own): value for own, value in pairs if own.lb <= value <= own.ub}
        self._kept = None

    @staticmethod
    def _literal(variable: Any, value: Any) -> tuple[Any, int]:
        return (variable._bv, 1 - int(value)) if isinstance(variable, NegBoolView) else (variable, int(value))

    def _solver(self, run: Run, threads: int = 1, seed: int = 0) -> Solver:
        key = (len(self._model._statements), threads, seed)
        if self._kept is None or self._kept[0] != key:
            self._kept = key, Solver(self._model._compile_within(run), threads=threads, seed=seed, hint=self._hint)
        self._kept[1].retract_all()
        return self._kept[1]

    def _start(self, time_limit: float | None, log: Any = False) -> Run:
        self._refuted = None
        self.cpm_status = SolverStatus(self.name)
        for variable in sorted(self.user_vars, key=str):
            self.solver_var(variable)
        return Run(seconds(time_limit), log, {})

    def _take(self, solution: Solution | None, cost: int | None = None) -> None:
        for variable in self.user_vars:
            variable._value = self.solver_var(variable).value(solution) if solution else None
        self.objective_value_ = cost

    def _finish(self, run: Run, status: ExitStatus) -> None:
        self.cpm_status.exitstatus = status
        self.cpm_status.runtime = self.cpm_status.solve_time = run.seconds()

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        *,
        threads: int = 1,
        seed: int = 0,
        absolute_gap: int = 0,
        relative_gap: float = 0.0,
        log: Any = False,
    ) -> bool:
        """Whether there is a solution. `display` shows each better one, and the rest are as for `becc.Model.solve`."""
        literals = [] if assumptions is None else list(assumptions)
        get_variables(literals, collect=self.user_vars)
        run = self._start(time_limit, log)

        def show(better: Any) -> None:
            self._take(better.solution, better.cost)
            self.print_display(display)

        options: dict[str, Any] = dict(absolute_gap=absolute_gap, relative_gap=relative_gap)
        on_solution = None if display is None else show
        if assumptions is None:
            result = self._model.solve(timeout=time_limit, threads=threads, seed=seed, hint=self._hint, log=log,
                                       on_solution=on_solution, **options)
        else:
            try:
                solver = self._solver(run, threads, seed)
            except Stopped:
                result = run.result("unknown")
            else:
                assumed = {}
                for literal in literals:
                    variable, value = self._literal(literal, 1)
                    solver.assume(self.solver_var(variable), value)
                    assumed[self.solver_var(variable).name, value] = literal
                result = run.search(solver, on_solution, **options)
                self._refuted = (solver, assumed) if result.status == "infeasible" else None
        self._take(result.solution, result.cost)
        self._finish(run, _STATUSES[result.status])
        return bool(result)

    def get_core(self) -> list[Any]:
        """After `solve` has refuted its assumptions: some that cannot hold together, with none to spare."""
        if self._refuted is None:
            raise NotSupportedError("a core needs a call of solve whose assumptions were refuted")
        solver, assumed = self._refuted
        solver.timeout = None
        conflict = solver.conflict()
        return [assumed[each.name, int(each.value)] for each in (conflict.assumptions if conflict else [])]

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        *,
        threads: int = 1,
        seed: int = 0,
    ) -> int:
        """Visits each solution, or each optimal one, and returns their number. It adds no constraint to the model."""
        run = self._start(time_limit)
        count, is_complete, best = 0, False, None
        self._take(None)
        try:
            model = self._model
            if self.has_objective():
                best = self._optimum(run, threads, seed)
                model = copy.copy(model)
                model.add(best is not None and self._cost == best.cost)
            solver = Solver(model._compile_within(run), seed=seed, timeout=run.seconds_left())
            for solution in islice(solver.solutions(map(self.solver_var, self.user_vars)), solution_limit):
                self._take(solution, None if best is None else best.cost)
                self.print_display(display)
                count += 1
                if time_limit is not None and run.seconds() > time_limit:
                    raise Stopped
            is_complete = count != solution_limit
        except Stopped:
            pass
        statuses = ("optimal", "feasible") if count else ("infeasible", "unknown")
        self._finish(run, _STATUSES[statuses[not is_complete]])
        return count

    def _optimum(self, run: Run, threads: int, seed: int) -> Optimum | None:
        solver = self._solver(run, threads, seed)
        solver.timeout = run.seconds_left()
        best = solver.optimize()
        if best is not None and not best.is_proved:
            raise Stopped
        return best


_others = SolverLookup.base_solvers
SolverLookup.base_solvers = classmethod(lambda _: [*_others(), ("becc", CPM_becc)])
