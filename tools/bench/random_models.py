"""Random models that mix global constraints, too large for brute force and tight enough to need learning."""

import random
from collections.abc import Callable

VARIABLES = 30


def words(items: list[int] | list[str]) -> str:
    return " ".join(map(str, items))


class ModelWriter:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.top = self.random.choice([6, 9, 12])

    def variables(self, count: int) -> list[str]:
        return [f"x[{index}]" for index in self.random.sample(range(VARIABLES), count)]

    def numbers(self, count: int, low: int, high: int) -> list[int]:
        return [self.random.randint(low, high) for _ in range(count)]

    def linear(self) -> str:
        coefficients = [self.random.choice([-7, -3, -1, 1, 2, 5, 11]) for _ in range(5)]
        total = sum(coefficients) * self.top // 2 + self.random.randint(-9, 9)
        return (
            f"<sum><list>{words(self.variables(5))}</list><coeffs>{words(coefficients)}</coeffs>"
            f"<condition>({self.random.choice(['eq', 'eq', 'le', 'ne'])},{total})</condition></sum>"
        )

    def predicate(self) -> str:
        pattern = self.random.choice([
            "le(mul({},{}),add({},{},9))", "or(le(add({},3),{}),le(add({},2),{}))", "eq(dist({},{}),dist({},{}))",
            "imp(lt({},{}),eq({},add({},1)))", "eq(mod(add({},{}),4),div({},add({},1)))", "lt(max({},{}),add({},{}))",
        ])
        return f"<intension>{pattern.format(*self.variables(4))}</intension>"

    def all_different(self) -> str:
        return f"<allDifferent>{words(self.variables(self.top - self.random.randint(0, 2)))}</allDifferent>"

    def cumulative(self) -> str:
        return (
            f"<cumulative><origins>{words(self.variables(7))}</origins><lengths>{words(self.numbers(7, 1, 4))}"
            f"</lengths><heights>{words(self.numbers(7, 1, 3))}</heights>"
            f"<condition>(le,{self.random.randint(3, 5)})</condition></cumulative>"
        )

    def no_overlap(self) -> str:
        return (
            f"<noOverlap><origins>{words(self.variables(5))}</origins>"
            f"<lengths>{words(self.numbers(5, 1, self.top // 3))}</lengths></noOverlap>"
        )

    def element(self) -> str:
        index, value, *items = self.variables(8)
        return f"<element><list>{words(items)}</list><index>{index}</index><value>{value}</value></element>"

    def circuit(self) -> str:
        return f"<circuit>{words(self.variables(self.top + 1))}</circuit>"

    def lex(self) -> str:
        items = self.variables(6)
        return f"<lex><list>{words(items[:3])}</list><list>{words(items[3:])}</list><operator>lt</operator></lex>"

    def count(self) -> str:
        total, *items = self.variables(8)
        return (
            f"<count><list>{words(items)}</list><values>{words(sorted(set(self.numbers(3, 0, self.top))))}</values>"
            f"<condition>(eq,{total})</condition></count>"
        )

    def model(self) -> str:
        kinds: list[Callable[[], str]] = [
            *[self.linear] * 4, *[self.predicate] * 4, self.all_different, self.cumulative, self.cumulative,
            self.no_overlap, self.element, self.circuit, self.lex, self.count,
        ]
        constraints = "\n".join(kind() for kind in self.random.choices(kinds, k=self.random.randint(22, 32)))
        return (
            f'<instance format="XCSP3" type="CSP">\n<variables><array id="x" size="[{VARIABLES}]">0..{self.top}'
            f"</array></variables>\n<constraints>\n{constraints}\n</constraints>\n</instance>\n"
        )
