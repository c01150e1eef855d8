"""Variables, and the expressions that operators make of them."""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, Final, NoReturn, Union

from . import _core
from ._arguments import constants, flattened, integer, is_instance, symbol_text
from ._errors import UsageError

if TYPE_CHECKING:
    import numpy

INTEGER: Final = "integer"
BOOLEAN: Final = "Boolean"
Sort = str | frozenset[str]  # one of those two, or the symbols that it may be
Term = Union["Expression", int, str]
Number = Union["Expression", int, float, "numpy.integer[Any]"]
Truth = Union["Expression", bool, "numpy.bool_"]


def suggestion(text: str, known: Iterable[str]) -> str:
    return "".join(f"; did you mean {match!r}?" for match in get_close_matches(text, known, 1))


def is_array(thing: object) -> bool:
    return hasattr(thing, "__array__") and getattr(thing, "ndim", 0) > 0


def elementwise(function: Callable[..., Any], *operands: Any) -> Any:
    """Broadcasts if some operand is an array."""
    if not any(map(is_array, operands)):
        return function(*operands)
    from ._arrays import broadcast

    return broadcast(function, *operands)


def as_term(thing: Any) -> Term:
    if isinstance(thing, (Expression, bool)):
        return thing
    if isinstance(thing, str):
        return str.__str__(thing)
    if is_array(thing):
        raise TypeError("here an array cannot stand for one value; take an item of it, or its sum()")
    return bool(thing) if is_instance(thing, "numpy", "bool_") else integer(thing, "a constant in an expression")


def sort_of(term: Term) -> Sort:
    if isinstance(term, Expression):
        return term._sort
    return frozenset([term]) if isinstance(term, str) else BOOLEAN if isinstance(term, bool) else INTEGER


def as_number(thing: Any) -> Term:
    term = as_term(thing)
    if not isinstance(sort_of(term), str):
        raise TypeError(f"{term!r} is a symbol, not a number; a column of decimals needs a rule in text")
    return term


def as_truth(thing: Any) -> Term:
    term = as_term(thing)
    if sort_of(term) != BOOLEAN:
        raise TypeError(f"{term!r} is neither true nor false; compare it, in parentheses if & or | stands beside it")
    return term


def as_value_of(subject: Sort, thing: Any) -> Term:
    """Something to compare with a term of that sort. Among symbols, a number stands for its text."""
    if isinstance(subject, str):
        return as_number(thing)
    if isinstance(thing, Expression):
        if isinstance(thing._sort, str):
            raise TypeError(f"{thing!r} is a number, and is compared with symbols")
        return thing
    if (text := symbol_text(thing)) not in subject:
        raise UsageError(f"{text!r} is none of the symbols {sorted(subject)[:20]}{suggestion(text, subject)}")
    return text


def of_one_sort(things: Iterable[Any]) -> tuple[list[Term], Sort]:
    """The terms, and a sort that covers them all."""
    terms = list(map(as_term, things))
    sorts = set(map(sort_of, terms))
    if all(isinstance(sort, str) for sort in sorts):
        return terms, BOOLEAN if sorts == {BOOLEAN} else INTEGER
    symbols = frozenset().union(*(sort for sort in sorts if not isinstance(sort, str)))
    symbols |= {symbol_text(term) for term in terms if isinstance(term, int)}
    return [as_value_of(symbols, term) for term in terms], symbols


def arithmetic(op: str, left: Any, right: Any, sort: Sort = INTEGER) -> "Expression":
    terms = (as_number(left), as_number(right))
    if isinstance(terms[1], int) and (terms[1] < 0 if op == "pow" else terms[1] == 0 and op.startswith("floor")):
        raise UsageError(f"{terms[1]} cannot be an exponent" if op == "pow" else "a divisor cannot be 0")
    return Expression(op, terms, sort)


def equality(op: str, left: Any, right: Any) -> "Expression":
    if not isinstance(left, Expression):
        left, right = (right, left) if isinstance(right, Expression) else (constant(left), right)
    return Expression(op, (left, as_value_of(left._sort, right)), BOOLEAN)


def logic(op: str, *operands: Any) -> "Expression":
    return Expression(op, tuple(map(as_truth, operands)), BOOLEAN)


def constant(thing: Any) -> "Expression":
    term = as_term(thing)
    return term if isinstance(term, Expression) else Expression("constant", (term,), sort_of(term))


def _numeric(op: str, sort: str = INTEGER, swaps: bool = False) -> Callable[["Expression", Number], "Expression"]:
    def general(self: "Expression", other: Any) -> Any:
        operands = (other, self) if swaps else (self, other)
        return elementwise(lambda left, right: arithmetic(op, left, right, sort), *operands)

    checks_its_operand = op in ("pow", "floordiv", "floormod")
    return general if checks_its_operand else _core.numeric_operator(op, sort, swaps, general)


def _equality(op: str) -> Any:
    def general(self: "Expression", other: Any) -> Any:
        return elementwise(lambda left, right: equality(op, left, right), self, other)

    return _core.numeric_operator(op, BOOLEAN, False, general)


def _logical(op: str) -> Callable[["Expression", Truth], "Expression"]:
    def method(self: "Expression", other: Any) -> "Expression":
        if self._sort == BOOLEAN and isinstance(other, Expression) and other._sort == BOOLEAN:
            return Expression(op, (self, other), BOOLEAN)
        result: Expression = elementwise(lambda left, right: logic(op, left, right), self, other)
        return result

    return method


class Expression:
    """An integer, a Boolean or a symbol that depends on variables. It never changes.

    It has Python's integer operators and comparisons, and a Boolean has `&`, `|`, `^` and `~` and counts as 0 or 1.
    Where a divisor is 0, an exponent is negative or an index is out of range, the nearest comparison is false.
    """

    __slots__ = ("_op", "_operands", "_sort")

    def __init__(self, op: str, operands: tuple[Any, ...], sort: Sort) -> None:
        self._op = op
        self._operands = operands
        self._sort = sort

    __add__ = _numeric("add")
    __radd__ = _numeric("add", swaps=True)
    __sub__ = _numeric("sub")
    __rsub__ = _numeric("sub", swaps=True)
    __mul__ = _numeric("mul")
    __rmul__ = _numeric("mul", swaps=True)
    __floordiv__ = _numeric("floordiv")
    __rfloordiv__ = _numeric("floordiv", swaps=True)
    __mod__ = _numeric("floormod")
    __rmod__ = _numeric("floormod", swaps=True)
    __pow__ = _numeric("pow")
    __rpow__ = _numeric("pow", swaps=True)
    __lt__ = _numeric("lt", BOOLEAN)
    __le__ = _numeric("le", BOOLEAN)
    __gt__ = _numeric("gt", BOOLEAN)
    __ge__ = _numeric("ge", BOOLEAN)
    __and__ = __rand__ = _logical("and")
    __or__ = __ror__ = _logical("or")
    __xor__ = __rxor__ = _logical("xor")
    _implies = _logical("imp")
    __eq__: Callable[["Expression", object], Any] = _equality("eq")
    __ne__: Callable[["Expression", object], Any] = _equality("ne")
    __hash__ = object.__hash__

    def __neg__(self) -> "Expression":
        return Expression("neg", (as_number(self),), INTEGER)

    def __pos__(self) -> "Expression":
        return self + 0

    def __abs__(self) -> "Expression":
        return Expression("abs", (as_number(self),), INTEGER)

    def __invert__(self) -> "Expression":
        return Expression("not", (self if self._sort == BOOLEAN else as_truth(self),), BOOLEAN)

    def implies(self, consequence: Any) -> "Expression":
        """Where this is true, so is the consequence, or each one of a list or an array."""
        if not isinstance(consequence, Expression):
            consequence = logic("and", *flattened(consequence))
        return self._implies(consequence)

    def isin(self, values: Iterable[Any]) -> "Expression":
        """Whether it is one of those constants."""
        if isinstance(values, range) and values.step == 1 and isinstance(self._sort, str):
            return (self >= values.start) & (self < values.stop)
        members = [as_value_of(self._sort, value) for value in constants(values)]
        if any(isinstance(member, Expression) for member in members):
            return logic("or", *(self == member for member in members))
        return Expression("in", (self, *members), BOOLEAN)

    def value(self, solution: Mapping[str, Any]) -> Any:
        """What it is in a solution of a `Solver`, or None where it is undefined."""
        from ._evaluation import evaluate

        return evaluate(self, solution)

    def __bool__(self) -> NoReturn:
        # No TypeError, which pandas would take to mean that the two sides of == differ.
        raise UsageError(
            "an expression has no truth value before it is solved. In place of and, or, not, if, min, max, any, all "
            "and in, use &, |, ~, implies, becc.minimum, becc.maximum, becc.any_of, becc.all_of and isin. Split "
            "a <= x <= b in two, and put an array or a column into becc.Array before comparing it"
        )

    def __index__(self) -> NoReturn:
        raise TypeError("an expression is no int before it is solved; to index by one, use becc.element")

    def __truediv__(self, other: object) -> NoReturn:
        raise TypeError("there are only integers: divide with //, or multiply both sides")

    __rtruediv__ = __truediv__

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        from ._arrays import apply_ufunc

        return apply_ufunc(ufunc, method, inputs, options)

    def __copy__(self) -> "Expression":
        return self

    def __deepcopy__(self, memo: object) -> "Expression":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        from ._traversal import pack, unpack_one

        return unpack_one, (pack([self]),)

    def __repr__(self) -> str:
        from ._printing import text_of

        return text_of(self)


class Variable(Expression):
    """A variable of a `Model`, and of that model's later copies."""

    __slots__ = ()

    @property
    def name(self) -> str:
        """What a `Solver`, and text, know it by."""
        name: str = self._operands[0]
        return name


def variable_named(name: str, owner: int, sort: Sort) -> Variable:
    """`owner` tells it from variables of the same name in other models. It is 0 for one that goes by its name alone."""
    return Variable("variable", (name, owner), sort)
