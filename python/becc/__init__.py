"""A compiler and runtime for constraint problems.

A `Model` has variables and constraints, and `Model.solve` finds its best solution. For other questions, `compile`,
`compile_text`, `Model.compile` and `load` each give a `Problem`, which a `Solver` takes.
"""

from typing import TYPE_CHECKING

from ._core import VERSION as __version__
from ._answers import Assumption, Conflict, Health, Improvement, Optimum, Prices, Rule, Solution, ValidRanges, Value
from ._answers import ValueCounts
from ._compiler import compile, compile_text
from ._errors import Error, InputError, SourceWarning, Stopped, UnsupportedError, UsageError
from ._expressions import Expression, Variable
from ._functions import all_of, any_of, element, maximum, minimum, n_values, where
from ._globals import Interval, all_different, bin_packing, cardinality, circuit, cumulative, inverse, lex_increasing
from ._globals import no_overlap, regular, value_precedence
from ._model import ANY, Model
from ._problem import Problem, load
from ._result import Result
from ._solver import Solver

# `Array` needs NumPy, which is optional. So it is loaded when first named, and is not in `__all__`.
if TYPE_CHECKING:
    from ._arrays import Array as Array  # noqa: F401
else:

    def __getattr__(name):
        if name != "Array":
            raise AttributeError(f"module 'becc' has no attribute {name!r}")
        from . import _arrays

        return _arrays.Array


for _kind in (Error, InputError, SourceWarning, Stopped, UnsupportedError, UsageError):
    _kind.__module__ = __name__  # as tracebacks should name them

__all__ = [
    "ANY",
    "Assumption",
    "Conflict",
    "Error",
    "Expression",
    "Health",
    "Improvement",
    "InputError",
    "Interval",
    "Model",
    "Optimum",
    "Prices",
    "Problem",
    "Result",
    "Rule",
    "Solution",
    "Solver",
    "SourceWarning",
    "Stopped",
    "UnsupportedError",
    "UsageError",
    "ValidRanges",
    "Value",
    "ValueCounts",
    "Variable",
    "__version__",
    "all_different",
    "all_of",
    "any_of",
    "bin_packing",
    "cardinality",
    "circuit",
    "compile",
    "compile_text",
    "cumulative",
    "element",
    "inverse",
    "lex_increasing",
    "load",
    "maximum",
    "minimum",
    "n_values",
    "no_overlap",
    "regular",
    "value_precedence",
    "where",
]
