"""NumPy arrays of expressions. Only this module imports NumPy, and only when an array is first needed."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

try:
    import numpy
except ImportError as error:
    raise ImportError("arrays of variables need NumPy: pip install numpy, or use lists") from error

from ._expressions import BOOLEAN, Expression, constant, equality, is_array, logic
from ._functions import element, maximum, minimum

if TYPE_CHECKING:
    _Base = numpy.ndarray[Any, numpy.dtype[Any]]
else:
    _Base = numpy.ndarray


def _on_expressions(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda first, *rest: function(constant(first), *rest)


_ON_NUMBERS = dict(add="add", subtract="sub", multiply="mul", floor_divide="floordiv", remainder="mod", power="pow",
                   negative="neg", positive="pos", absolute="abs", divide="truediv", true_divide="truediv")
_ORDERS = dict(less="lt", less_equal="le", greater="gt", greater_equal="ge")
# By the name of NumPy's function.
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(operator, own) for name, own in _ON_NUMBERS.items()},
    **{name: _on_expressions(getattr(operator, own)) for name, own in _ORDERS.items()},
    **dict.fromkeys(("bitwise_and", "logical_and"), lambda *parts: logic("and", *parts)),
    **dict.fromkeys(("bitwise_or", "logical_or"), lambda *parts: logic("or", *parts)),
    **dict.fromkeys(("bitwise_xor", "logical_xor"), lambda *parts: logic("xor", *parts)),
    **dict.fromkeys(("invert", "logical_not"), lambda part: logic("not", part)),
    "equal": lambda left, right: equality("eq", left, right),
    "not_equal": lambda left, right: equality("ne", left, right),
    "square": lambda item: item**2,
    "minimum": minimum,
    "maximum": maximum,
}
_IDENTITIES = dict(add=0, multiply=1, logical_and=True, bitwise_and=True, logical_or=False, bitwise_or=False)


def _plain(thing: Any) -> Any:
    return numpy.asarray(thing, dtype=object)


def _wrapped(result: Any) -> Any:
    return result.view(Array) if isinstance(result, numpy.ndarray) else result


def broadcast(function: Callable[..., Any], *operands: Any) -> Any:
    return _wrapped(numpy.frompyfunc(function, len(operands), 1)(*map(_plain, operands)))


def apply_ufunc(ufunc: Any, method: str, inputs: Sequence[Any], options: dict[str, Any]) -> Any:
    """NumPy's own loops would cast each comparison to a bool."""
    name = ufunc.__name__
    if name != "matmul" and name not in _FUNCTIONS:
        raise TypeError(f"numpy.{name} does not apply to expressions")
    if method == "__call__" and not options and all(isinstance(x, (Expression, numpy.generic)) for x in inputs):
        return _FUNCTIONS[name](*(x if isinstance(x, Expression) else x.item() for x in inputs))
    if name != "matmul":
        ufunc = numpy.frompyfunc(_FUNCTIONS[name], ufunc.nin, 1, identity=_IDENTITIES.get(name))
    options.pop("dtype", None)
    if "out" in options:
        options["out"] = tuple(map(numpy.asarray, options["out"]))
    result = _wrapped(getattr(ufunc, method)(*map(_plain, inputs), **options))
    return result if result is None or is_array(result) else constant(result)


def _is_boolean(item: Any) -> bool:
    return isinstance(item, Expression) and item._sort == BOOLEAN


def _depends_on_variables(index: Any) -> bool:
    if isinstance(index, numpy.ndarray) and index.dtype == object:
        return any(isinstance(item, Expression) for item in index.flat)
    return isinstance(index, Expression)


class Array(_Base):
    """A NumPy array of expressions and constants, whose comparisons are expressions too.

    `sum`, `min`, `max`, `any`, `all` and `@` give expressions, and an index may be one, or an array of them.
    """

    __array_priority__ = 1.0  # so that joining it to another array gives one of this class

    def __new__(cls, items: Any) -> "Array":
        """Of nested lists, a generator, or another array."""
        is_lazy = isinstance(items, Iterable) and not hasattr(items, "__len__")
        return numpy.array(list(items) if is_lazy else items, dtype=object).view(cls)

    def __array_ufunc__(self, ufunc: Any, method: Any, *inputs: Any, **options: Any) -> Any:
        return apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, func: Any, types: Any, args: Any, kwargs: Any) -> Any:
        """Some functions, such as `numpy.where`, would give a plain array."""
        result = super().__array_function__(func, types, args, kwargs)
        return _wrapped(result) if isinstance(result, numpy.ndarray) and result.dtype == object else result

    def __getitem__(self, key: Any) -> Any:
        indices = key if type(key) is tuple else (key,)
        for index in indices:
            if type(index) is not int and _depends_on_variables(index):
                return self._element(list(indices))
        return super().__getitem__(key)

    def _element(self, indices: list[Any]) -> Any:
        if len(indices) > self.ndim or any(index is None or index is Ellipsis for index in indices):
            raise IndexError(f"beside an expression, this array takes up to {self.ndim} integers and slices")
        if any(is_array(index) and any(map(_is_boolean, numpy.ravel(index))) for index in indices):
            raise IndexError("a mask cannot depend on variables; multiply by it instead, as in (x * mask).sum()")
        indices += [slice(None)] * (self.ndim - len(indices))
        for axis, index in enumerate(indices):
            if isinstance(index, slice):
                parts = numpy.moveaxis(_plain(self), axis, 0)[index]
                return Array([part.view(Array)._element(indices[:axis] + indices[axis + 1:]) for part in parts])
        return element(self, *(numpy.array(index) if isinstance(index, (list, range)) else index for index in indices))

    def implies(self, consequences: Any) -> "Array":
        """Item by item."""
        result: Array = broadcast(lambda premise, consequence: logic("imp", premise, consequence), self, consequences)
        return result

    def isin(self, values: Iterable[Any]) -> "Array":
        """Item by item, whether it is one of those constants."""
        members = values if isinstance(values, (range, str)) else list(values)
        result: Array = broadcast(lambda item: constant(item).isin(members), self)
        return result

    def value(self, solution: Mapping[str, Any]) -> Any:
        """An ordinary array of what its items are in a solution of a `Solver`."""
        values = [item.value(solution) if isinstance(item, Expression) else item for item in _plain(self).flat]
        has_symbols = any(isinstance(value, str) for value in values)
        return numpy.array(values, dtype=object if has_symbols else None if values else int).reshape(self.shape)

    if TYPE_CHECKING:  # NumPy's types would say that these give plain arrays, and take no expression
        __add__: Any
        __radd__: Any
        __sub__: Any
        __rsub__: Any
        __mul__: Any
        __rmul__: Any
        __floordiv__: Any
        __mod__: Any
        __pow__: Any
        __matmul__: Any
        __rmatmul__: Any
        __lt__: Any
        __le__: Any
        __gt__: Any
        __ge__: Any
        __and__: Any
        __or__: Any
        __xor__: Any
        __invert__: Any
        __neg__: Any
        __abs__: Any
        any: Any
        all: Any
        sum: Any
        min: Any
        max: Any


def shaped(items: Sequence[Expression], shape: Sequence[int]) -> Array:
    cells = numpy.fromiter(items, dtype=object, count=len(items))
    return cells.reshape(tuple(shape)).view(Array)
