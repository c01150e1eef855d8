"""Prints the valid domains after some choices, through the C API.

Usage: python3 valid_domains.py FILE.bcsp [NAME=VALUE ...]
"""

import ctypes
import sys
from ctypes import POINTER, byref, c_char_p, c_int, c_int64, c_size_t, c_uint, c_uint64, c_void_p
from typing import Any

SATISFIABLE = 1
library = ctypes.CDLL("libbecc.so.1")
library.becc_error.restype = c_char_p


def declare(name: str, result: Any, *arguments: Any) -> Any:
    def check(outcome: Any, *_: Any) -> Any:
        if result is not None and outcome in (None, -1):
            sys.exit(library.becc_error().decode())
        return outcome

    function = getattr(library, "becc_" + name)
    function.restype, function.argtypes, function.errcheck = result, arguments, check
    return function


load = declare("load", c_void_p, c_char_p)
problem_free = declare("problem_free", None, c_void_p)
variable_count = declare("variable_count", c_int, c_void_p, POINTER(c_size_t))
variable_name = declare("variable_name", c_char_p, c_void_p, c_size_t)
find_variable = declare("find_variable", c_int, c_void_p, c_char_p, POINTER(c_size_t))
find_value = declare("find_value", c_int, c_void_p, c_size_t, c_char_p, POINTER(c_int64))
value_text = declare("value_text", c_char_p, c_void_p, c_size_t, c_int64)
solver_new = declare("solver_new", c_void_p, c_void_p, c_uint64, c_uint)
solver_free = declare("solver_free", None, c_void_p)
assume = declare("assume", c_int, c_void_p, c_size_t, c_int64, c_int)
valid_domains = declare("valid_domains", c_int, c_void_p)
domain = declare("domain", c_int, c_void_p, c_size_t, POINTER(POINTER(c_int64)), POINTER(c_size_t))


def main(path: str, choices: list[str]) -> None:
    problem = load(path.encode())
    solver = solver_new(problem, 0, 1)
    variable, value, count, values = c_size_t(), c_int64(), c_size_t(), POINTER(c_int64)()
    for choice in choices:
        name, _, text = choice.encode().partition(b"=")
        find_variable(problem, name, byref(variable))
        find_value(problem, variable, text, byref(value))
        assume(solver, variable, value, 1)
    if valid_domains(solver) != SATISFIABLE:
        sys.exit("no solution")
    variable_count(problem, byref(count))
    for number in range(count.value):
        domain(solver, number, byref(values), byref(count))
        texts = [value_text(problem, number, values[index]).decode() for index in range(count.value)]
        print(variable_name(problem, number).decode() + ":", *texts)
    solver_free(solver)
    problem_free(problem)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
