"""A compiler and runtime for constraint problems.

`compile`, `compile_text`, `Model.compile` and `load` each give a `Problem`, and a `Solver` answers questions about it.
"""

from ._core import VERSION as __version__
from ._answers import Assumption, Conflict, Health, Improvement, Optimum, Prices, Rule, Solution, ValidRanges, Value
from ._answers import ValueCounts
from ._compiler import compile, compile_text
from ._errors import Error, InputError, SourceWarning, Stopped, UnsupportedError, UsageError
from ._model import ANY, Model
from ._problem import Problem, load
from ._solver import Solver

for _kind in (Error, InputError, SourceWarning, Stopped, UnsupportedError, UsageError):
    _kind.__module__ = __name__  # as tracebacks should name them

__all__ = [
    "ANY",
    "Assumption",
    "Conflict",
    "Error",
    "Health",
    "Improvement",
    "InputError",
    "Model",
    "Optimum",
    "Prices",
    "Problem",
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
    "__version__",
    "compile",
    "compile_text",
    "load",
]
