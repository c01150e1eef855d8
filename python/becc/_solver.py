"""Questions about a problem."""

import copy
import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from . import _core
from ._answers import Assumption, Conflict, Health, Improvement, Optimum, Rule, Solution, ValidRanges, Value
from ._answers import ValueCounts
from ._arguments import flattened, integer, natural, real, seconds
from ._errors import UsageError
from ._expressions import Variable
from ._problem import Problem

Name = str | Variable
PriceTable = Mapping[Any, Mapping[Any, int]]


def price_list(prices: PriceTable) -> list[tuple[Name, Value, int]]:
    return [(name, value, amount) for name, own in prices.items() for value, amount in own.items()]


def name_list(names: Iterable[Name] | None) -> list[Name] | None:
    return None if names is None else list(names) if isinstance(names, dict) else flattened(names)


class Solver:
    """Answers questions under a set of assumptions, and keeps what it learns from one to the next.

    A question releases the GIL, and Ctrl-C stops it. It raises `Stopped` if it has no answer within `timeout` seconds.
    Use a solver from one thread at a time; only `interrupt` may come from another.
    A copy has the same options and assumptions, and has learned nothing. A `Variable` may stand for its name.
    A variable of an XCSP file that is in no constraint has no valid domain, and does not multiply counts.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        seed: int = 0,
        threads: int = 1,
        timeout: float | None = None,
        count_memory: int = 4 << 30,
        budget: tuple[PriceTable, int] | None = None,
        hint: Mapping[Any, Value] | None = None,
    ) -> None:
        """With one thread, the same seed gives the same run. `count_memory` limits counts and graphs, in bytes.

        With a `budget` of prices and an amount, only the solutions that cost at most that count, in every question.
        `hint` has values, of any of the variables, that search tries first.
        """
        prices, most = budget or ({}, None)
        if not isinstance(problem, Problem):
            raise TypeError(f"a solver takes a Problem, such as model.compile() gives, not {problem!r}")
        self._problem = problem
        numbers = natural(seed, "seed"), natural(threads, "threads", 32), natural(count_memory, "count_memory")
        self._options = (*numbers, price_list(prices), most, list(({} if hint is None else hint).items()))
        self._native = _core.Solver(problem._native, *self._options)
        self._seeds = random.Random(numbers[0])
        self.timeout = timeout

    def __getstate__(self) -> tuple[dict[str, Any], list[Assumption], list[tuple[str, int, int]]]:
        own = {name: value for name, value in vars(self).items() if name != "_native"}
        return {**own, "_seeds": copy.copy(self._seeds)}, self.assumptions, self._native.restrictions()

    def __setstate__(self, state: tuple[dict[str, Any], list[Assumption], list[tuple[str, int, int]]]) -> None:
        own, assumptions, restrictions = state
        vars(self).update(own)
        self._native = _core.Solver(self._problem._native, *self._options)
        self.timeout = self._timeout
        for assumption in assumptions:
            self._native.assume(*assumption)
        for restriction in restrictions:
            self._native.restrict(*restriction)

    @property
    def problem(self) -> Problem:
        """What the questions are about."""
        return self._problem

    @property
    def timeout(self) -> float | None:
        """The seconds for each question, or None."""
        return self._timeout

    @timeout.setter
    def timeout(self, timeout: float | None) -> None:
        self._native.set_timeout(seconds(timeout) or 0)
        self._timeout = timeout

    @property
    def assumptions(self) -> list[Assumption]:
        """In the order in which they were made."""
        return [Assumption(*each) for each in self._native.assumptions()]

    @property
    def statistics(self) -> dict[str, int]:
        """The nodes, fails, restarts and learned clauses so far, without those of `solutions`. Not during a call."""
        return self._native.statistics()

    def assume(self, name: Name, value: Value) -> None:
        """Gives the variable that declared value. An earlier assumption about it holds until it is retracted."""
        self._native.assume(name, value, True)

    def exclude(self, name: Name, value: Value) -> None:
        """Assumes that the variable has another value."""
        self._native.assume(name, value, False)

    def restrict(self, name: Name, low: int, high: int) -> None:
        """Keeps an integer variable from `low` to `high`, both included, until it is retracted."""
        self._native.restrict(name, low, high)

    def retract(self, name: Name, value: Value | None = None) -> bool:
        """Withdraws all that is assumed of the variable, or only of that value. Returns whether there was any."""
        return self._native.retract(name, value)

    def retract_all(self) -> None:
        """Withdraws all assumptions and restrictions."""
        self._native.retract_all()

    def interrupt(self) -> None:
        """Stops the running question, if there is one, and the searches of all iterators of `solutions`."""
        self._native.interrupt()

    def solve(self) -> Solution | None:
        """Any solution, or None if there is none. Only `optimize` heeds the objective."""
        return self._native.solve()

    def solutions(self, over: Iterable[Name] | None = None) -> Iterator[Solution]:
        """Each solution under the present assumptions, once; or one for each assignment of `over`.

        The iterator has a search of its own, which runs a little ahead and ends when the iterator is dropped.
        The timeout counts from this call.
        """
        return self._native.solutions(name_list(over))

    def count(self, over: Iterable[Name] | None = None) -> int:
        """The exact number of solutions, without visiting each; or of the assignments of `over` that they have."""
        return self._native.count(name_list(over))

    def valid_domains(self) -> dict[str, tuple[Value, ...]] | None:
        """Exactly the values that belong to some solution, or None if there is no solution."""
        return self._native.valid_domains()

    def valid_ranges(self) -> dict[str, ValidRanges] | None:
        """The same for variables of any width."""
        found = self._native.valid_ranges()
        return None if found is None else {name: ValidRanges(*each) for name, each in found.items()}

    def value_counts(self) -> ValueCounts | None:
        """How many solutions have each value of each variable, or None if there is no solution."""
        counts = self._native.value_counts()
        return None if counts is None else ValueCounts(counts, self._problem._constrained)

    def samples(self, count: int, seed: int | None = None, over: Iterable[Name] | None = None) -> list[Solution]:
        """Draws solutions independently, each as likely as any other. The list is empty if there is no solution.

        Without a `seed`, each call takes the next of a series that the solver's seed fixes. With `over`, it is the
        assignments of those variables that are equally likely.
        """
        chosen = self._seeds.getrandbits(64) if seed is None else natural(seed, "seed")
        return self._native.samples(natural(count, "count"), chosen, name_list(over))

    def cover(self, strength: int = 2, over: Iterable[Name] | None = None) -> list[Solution]:
        """A t-wise sample: few solutions that have every possible combination of that many values, of 1 to 3.

        If the solver has a timeout, it shrinks the sample until then.
        """
        return self._native.cover(natural(strength, "strength", 32), name_list(over))

    def health(self) -> Health | None:
        """The dead and forced values, and the rest of a health report; or None if there is no solution."""
        found = self._native.health()
        if found is None:
            return None
        runs, forced, optional, together, has_checked, rows, rules = found
        dead: dict[str, list[range | str]] = {}
        for name, values in runs:
            dead.setdefault(name, []).extend(values)
        return Health(
            dead,
            {name: value for name, value, _ in forced},
            optional,
            [[Assumption(*each) for each in members] for members in together],
            [Rule(file, line) for file, line, _ in rows] if has_checked else None,
            [Rule(file, line) for file, line, _ in rules] if has_checked else None,
        )

    def correction(self) -> list[Assumption] | None:
        """The fewest assumptions to give up for a solution, or None if there is none even without any."""
        found = self._native.correction()
        return None if found is None else [Assumption(*each) for each in found]

    def conflict(self) -> Conflict | None:
        """Why the assumptions are impossible, or None if they are possible."""
        found = self._native.conflict()
        if found is None:
            return None
        rules = [Rule(file, line) for file, line, _ in found[1]]
        return Conflict([Assumption(*each) for each in found[0]], rules, [text for _, _, text in found[1]])

    def optimize(
        self,
        *,
        minimize: Name | None = None,
        maximize: Name | None = None,
        better_than: int | None = None,
        start: Mapping[Any, Value] | None = None,
        on_solution: Callable[[Optimum], bool | None] | None = None,
        absolute_gap: int = 0,
        relative_gap: float = 0.0,
        on_improvement: Callable[[Improvement], object] | None = None,
    ) -> Optimum | None:
        """The best solution for the problem's objective, or for the named variable. After the timeout, the best so far.

        It is None if there is no solution, or none that beats `better_than`. `start` has values to try first.
        `on_solution` gets each better solution, and may return False to stop. It also stops once the cost is within
        either gap of the bound. `on_improvement` gets each better solution and bound, with who found it.
        """
        if minimize is not None and maximize is not None:
            raise UsageError("give minimize or maximize, not both")

        def goes_on(better: tuple[Solution, int, int | None]) -> bool:
            verdict = on_solution(Optimum(*better)) if on_solution is not None else None
            return verdict is None or bool(verdict)

        name = minimize if maximize is None else maximize
        callback = None if on_solution is None else goes_on
        log = None if on_improvement is None else lambda *fields: on_improvement(Improvement(*fields))
        gaps = integer(absolute_gap, "absolute_gap"), real(relative_gap, "relative_gap")
        found = self._native.optimize(name, maximize is not None, better_than, dict(start or {}), callback, *gaps, log)
        return None if found is None else Optimum(*found)

    def cheapest(self, prices: PriceTable) -> Optimum | None:
        """The solution whose values cost least together, or None if there is none. A value without a price costs 0."""
        found = self._native.cheapest(price_list(prices))
        return None if found is None else Optimum(*found)

    def ranking(self, prices: PriceTable, count: int) -> list[Optimum]:
        """The `count` cheapest solutions in order, or all if there are fewer."""
        return [Optimum(*each) for each in self._native.ranking(price_list(prices), natural(count, "count"))]
