"""Models that a program builds."""

import copy
import itertools
import secrets
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Final, TextIO, overload

from . import _core
from ._answers import Value
from ._arguments import flattened, integer, seconds, string
from ._compiler import MEMORY_LIMIT, PRECOUNT_TIMEOUT, Rules, options_of, with_warnings
from ._errors import InputError, Stopped
from ._expressions import BOOLEAN, INTEGER, Expression, Sort, Variable, as_number, as_truth, constant, logic
from ._expressions import suggestion, variable_named
from ._problem import Path, Problem, write_file
from ._result import Result
from ._solver import Solver
from ._solving import Run, hinted_values, still_possible
from ._statements import FILE, Declaration, Objective, Statement, Text, declaration
from ._tables import TableReader, is_frame
from ._traversal import pack, unpack

if TYPE_CHECKING:
    from ._arrays import Array

ANY: Final = "*"
"""The cell of a table that matches every value."""

Shape = int | Sequence[int]
Domain = Iterable[int | range | str]


def _constraints(things: Any) -> Iterator[Any]:
    """A frame with a column of expressions is a list of constraints, and any other is a table."""
    if isinstance(things, (str, Expression)) or not hasattr(things, "__iter__"):
        yield things
    elif is_frame(things) and not any(isinstance(cell, Expression) for cell in flattened(things.head(1))):
        if things.ndim == 1 and things.dtype == bool:
            raise TypeError("this series has only constants; if it is a table, give it to model.table")
        yield things
    else:
        for thing in flattened(things) if hasattr(things, "ndim") or isinstance(things, dict) else things:
            yield from _constraints(thing)


class Model:
    """A problem stated call by call. It can be printed, copied and pickled.

    Each statement is one line, counted from 1, of a file named `<model>`. Errors and rules name those lines, and each
    call but those that make variables returns its own. A name in text is looked up only in `compile`.
    """

    def __init__(self) -> None:
        self._statements: list[Statement] = []
        self._declarations: dict[str, Declaration] = {}
        self._owners: dict[str, int] = {}  # of each variable that has been handed out
        self._handed_out: dict[str, Any] = {}
        self._listed: dict[str, list[str] | None] = {}  # as `symbols_by_name` gives, until the next table
        self._owner = secrets.randbits(62) + 1

    def _state(self, statement: Statement) -> int:
        self._statements.append(statement)
        return len(self._statements)

    @property
    def _line(self) -> int:
        return len(self._statements) + 1

    def _declaration_of(self, name: str) -> Declaration | None:
        """Of a variable, or of a cell of an array."""
        array = self._declarations.get(name.partition("[")[0])
        return array if array is not None and array.shape else self._declarations.get(name)

    def _refuse_a_trimmed_name(self, name: str) -> None:
        plain = _core.plain_cell(name)
        if plain != name and any(each.is_a_frame and plain in each.variables for each in self._tables()):
            raise InputError(f"a frame's column was read as {plain!r}; declare {name!r} before it", FILE, self._line)

    def _tables(self) -> Iterator[_core.Table]:
        return (each for each in self._statements if isinstance(each, _core.Table))

    def _declare(self, name: str, shape: Any, domain: Any) -> Declaration:
        declared = declaration(name, shape, domain, self._line)
        if declared.name in self._declarations:
            raise InputError(f"the name {declared.name!r} is already taken", FILE, self._line)
        self._refuse_a_trimmed_name(declared.name)
        self._declarations[declared.name] = declared
        self._state(declared)
        return declared

    def _hand_out(self, declared: Declaration, owner: int, sort: Sort | None = None) -> Any:
        cells, sort = declared.cell_names(), sort or frozenset(declared.symbols) or INTEGER
        self._owners.update(dict.fromkeys(cells, owner))
        self._handed_out[declared.name] = ([variable_named(cell, owner, sort) for cell in cells], declared.shape)
        return self[declared.name]

    def _new(self, name: str | None, shape: Any, domain: Any, sort: Sort | None = None) -> Any:
        if shape is not None:
            from . import _arrays  # noqa: F401 (without NumPy, it fails before anything is declared)
        if name is None:
            names = (f"_{number}" for number in itertools.count(self._line))
            name = next(each for each in names if each not in self._declarations)
        return self._hand_out(self._declare(name, shape, domain), self._owner, sort)

    @overload
    def int_var(self, low: int, high: int, name: str | None = None, *, shape: None = None) -> Variable: ...
    @overload
    def int_var(self, low: int, high: int, name: str | None = None, *, shape: Shape) -> "Array": ...

    def int_var(self, low: int, high: int, name: str | None = None, *, shape: Shape | None = None) -> Any:
        """A new variable from `low` to `high`, both included; or with a `shape`, an array of them."""
        return self._new(name, shape, range(integer(low, "low"), integer(high, "high") + 1))

    @overload
    def bool_var(self, name: str | None = None, *, shape: None = None) -> Variable: ...
    @overload
    def bool_var(self, name: str | None = None, *, shape: Shape) -> "Array": ...

    def bool_var(self, name: str | None = None, *, shape: Shape | None = None) -> Any:
        """A new Boolean variable, or an array of them. To a `Solver` it is 0 or 1."""
        return self._new(name, shape, range(2), BOOLEAN)

    @overload
    def enum_var(self, values: Domain, name: str | None = None, *, shape: None = None) -> Variable: ...
    @overload
    def enum_var(self, values: Domain, name: str | None = None, *, shape: Shape) -> "Array": ...

    def enum_var(self, values: Domain, name: str | None = None, *, shape: Shape | None = None) -> Any:
        """A new variable over some symbols, or over some integers and ranges; or an array of them."""
        return self._new(name, shape, values)

    def __getitem__(self, name: str) -> Any:
        """The variable or array of that name, also if a table or a rule has made it. Such a 0 or 1 is a Boolean."""
        if string(name, "a name") in self._handed_out:
            variables, shape = self._handed_out[name]
            if not shape:
                return variables[0]
            from ._arrays import shaped

            return shaped(variables, shape)
        if (declared := self._declarations.get(name)) is not None:
            return self._hand_out(declared, 0, BOOLEAN if declared.spans in (((0, 1),), ((0, 0), (1, 1))) else None)
        if (declared := self._declaration_of(name)) is not None:
            self[declared.name]
            cells = (each for each in self._handed_out[declared.name][0] if each.name == name)
            if (cell := next(cells, None)) is not None:
                return cell
        # Later tables may give it more symbols, so this one is not kept.
        known = self._listed
        for with_rules in (False, True):
            if name not in known:
                known = self._listed = _core.symbols_by_name(self._native(), with_rules)
        if name not in known:
            raise KeyError(f"there is no variable {name!r}{suggestion(name, known)}")
        symbols = known[name]
        self._owners.setdefault(name, 0)
        return variable_named(name, 0, BOOLEAN if symbols is None else frozenset(symbols) or INTEGER)

    __iter__ = None

    def variable(self, name: str, domain: Domain) -> int:
        """Declares a variable over a range, over some integers and ranges, or over some symbols."""
        self._declare(name, None, domain)
        return len(self._statements)

    def array(self, name: str, shape: Shape, domain: Domain) -> int:
        """Declares variables named like `name[0][1]`."""
        self._declare(name, shape, domain)
        return len(self._statements)

    def table(
        self,
        rows: Iterable[Sequence[Value]] | Any,
        variables: Iterable[str | Variable] | None = None,
        *,
        forbidden: bool = False,
        star: int | None = None,
    ) -> int:
        """Allows only those rows of values or, if they are `forbidden`, all but those.

        The rows are lists or tuples, a NumPy array of two dimensions, or a pandas frame, whose columns and named index
        name the variables by default; `variables` then picks columns by name, or else renames them all.
        A cell is an integer, a symbol, or `ANY`, and the integer `star` also stands for `ANY`.
        A variable that is not declared takes the values that its tables list.
        """
        if variables is not None and not isinstance(variables, str):
            variables = flattened(variables)
            _core.check_terms([each for each in variables if isinstance(each, Variable)], self._owners)
        reader = TableReader(self._line, bool(forbidden), star and integer(star, "star"), self._declaration_of)
        self._listed = {}
        return self._state(reader.read(rows, variables))

    def add(self, *constraints: Any) -> int:
        """Adds conditions, text as for `constraint` and frames as for `table`, or lists and arrays of them."""
        if len(constraints) == 1 and type(constraints[0]) is Expression and constraints[0]._sort == BOOLEAN:
            _core.check_terms(constraints, self._owners)
            return self._state(constraints[0])
        given = list(_constraints(constraints))
        conditions = [as_truth(each) for each in given if not isinstance(each, str) and not is_frame(each)]
        _core.check_terms(conditions, self._owners)
        before = len(self._statements)
        try:
            for each in given:
                if isinstance(each, str) or is_frame(each):
                    self.constraint(each) if isinstance(each, str) else self.table(each)
        except BaseException:
            del self._statements[before:]
            raise
        if conditions or not given:
            self._state(constant(conditions[0]) if len(conditions) == 1 else logic("and", *conditions))
        return len(self._statements)

    def __iadd__(self, constraints: Any) -> "Model":
        self.add(constraints)
        return self

    def _text(self, text: Any, is_rule: bool = False) -> Text:
        text = string(text, "text")
        return Text(text, _core.check_text(text, is_rule, self._line))

    def constraint(self, text: str) -> int:
        """Adds a rule such as `x + y <= z`, or XCSP3: `le(add(x,y),z)`, `<allDifferent>x[]</allDifferent>` etc."""
        return self._state(self._text(text))

    def rule(self, text: str) -> int:
        """Adds a rule as in a .rules file, such as `frame = Cargo => motor != none` or `total = a + b`."""
        return self._state(self._text(text, True))

    def _objective(self, maximizes: bool, cost: Any) -> int:
        if isinstance(cost, str):
            return self._state(Objective(maximizes, self._text(cost)))
        term = constant(as_number(cost))
        _core.check_terms([term], self._owners)
        return self._state(Objective(maximizes, term))

    def minimize(self, expression: Expression | str | int) -> int:
        """Sets the objective, in place of any earlier one. As text it is like `x + 2 * y`, or `add(x,mul(2,y))`."""
        return self._objective(False, expression)

    def maximize(self, expression: Expression | str | int) -> int:
        """Sets the objective, as `minimize` does."""
        return self._objective(True, expression)

    def _native(self) -> _core.Statements:
        native = _core.Statements()
        for line, statement in enumerate(self._statements, 1):
            if isinstance(statement, Expression):
                native.constrain(line, statement)
            elif isinstance(statement, Declaration):
                native.declare(line, *statement)
            elif isinstance(statement, Text):
                native.read(line, *statement)
            elif isinstance(statement, Objective):
                native.aim(line, *statement)
            else:
                native.tabulate(statement)
        return native

    def compile(
        self,
        *,
        rules: Rules = "auto",
        precount: bool = False,
        precount_timeout: float = PRECOUNT_TIMEOUT,
        memory_limit: int = MEMORY_LIMIT,
    ) -> Problem:
        """Takes the options of `becc.compile`; only `rules="always"` keeps the rules. The model may grow afterwards."""
        options = options_of("auto", rules, precount, precount_timeout, memory_limit)
        return with_warnings(_core.compile_model(self._native(), options, False, None))

    def _compile_within(self, run: Run, wants_one_solution: bool = False) -> Problem:
        compiled = _core.compile_model(self._native(), options_of(), wants_one_solution, run.seconds_left())
        return with_warnings(compiled, stacklevel=4)

    def solve(
        self,
        *,
        timeout: float | None = None,
        threads: int = 1,
        seed: int = 0,
        absolute_gap: int = 0,
        relative_gap: float = 0.0,
        hint: Any = None,
        on_solution: Callable[[Result], bool | None] | None = None,
        log: bool | TextIO = False,
    ) -> Result:
        """Compiles, and finds the best solution, or any one if there is no objective.

        After `timeout` seconds, or once the cost is within either gap of the bound, it returns the best so far.
        `hint` has values to try first: an earlier result, a dict by variables, or pairs of an array and its values.
        `on_solution` gets each better result, and may return False to stop. `log` prints the progress, or takes a file.
        """
        run = Run(seconds(timeout), log, dict(self._owners))
        values = {} if hint is None else hinted_values(hint)
        _core.check_terms([each for each in values if isinstance(each, Variable)], self._owners)
        # Breaking symmetries could cut off the hint, and would hide which values of a table are in no solution.
        wants_one = not values and not any(table.is_a_frame or table.has_symbols() for table in self._tables())
        try:
            problem = self._compile_within(run, wants_one)
        except Stopped:
            result = run.result("unknown")
        else:
            values = still_possible(values, problem) if isinstance(hint, Result) else values
            solver = Solver(problem, seed=seed, threads=threads, hint=values)
            result = run.search(solver, on_solution, absolute_gap=absolute_gap, relative_gap=relative_gap)
        run.say(result.status + ("" if result.cost is None else f" at cost {result.cost}"))
        return result

    def solutions(self, over: Any = None, *, timeout: float | None = None) -> Iterator[Result]:
        """Each solution once, whatever its cost; or one for each assignment of `over`. A timeout raises `Stopped`."""
        run = Run(seconds(timeout), False, dict(self._owners))
        if over is not None:
            over = flattened(over)
            _core.check_terms([each for each in over if isinstance(each, Variable)], self._owners)
        problem = self._compile_within(run)
        return (run.result("feasible", each) for each in Solver(problem, timeout=run.seconds_left()).solutions(over))

    def save_xcsp(self, path: Path) -> None:
        """Writes XCSP3 with the same solutions. A name or symbol that XCSP3 cannot hold gets another, and a note."""
        write_file(path, _core.xcsp_of(self._native()))

    def _take_over(self, fields: dict[str, Any]) -> None:
        vars(self).update({name: copy.copy(field) for name, field in fields.items()})
        self._owner = secrets.randbits(62) + 1

    def __copy__(self) -> "Model":
        twin = object.__new__(type(self))
        twin._take_over(vars(self))
        return twin

    def __getstate__(self) -> dict[str, Any]:
        """Packed together, the statements keep sharing their parts."""
        return {**vars(self), "_statements": pack(self._statements)}

    def __setstate__(self, fields: dict[str, Any]) -> None:
        self._take_over({**fields, "_statements": unpack(fields["_statements"])})

    def __str__(self) -> str:
        return "\n".join(f"{line}: {statement}" for line, statement in enumerate(self._statements, 1))

    def __repr__(self) -> str:
        return f"<becc.Model of {len(self._statements)} lines>"
