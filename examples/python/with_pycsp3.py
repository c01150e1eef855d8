"""Solves a PyCSP3 model with becc."""

from becc.pycsp3 import solve
from pycsp3 import ALL, AllDifferent, VarArray, bound, maximize, n_solutions, satisfy, values

queens = VarArray(size=6, dom=range(6))
satisfy(
    AllDifferent(queens),
    AllDifferent(queens[row] + row for row in range(6)),
    AllDifferent(queens[row] - row for row in range(6)),
)

print(solve(), values(queens))
print(solve(sols=ALL), n_solutions())
maximize(queens[0])
print(solve(timeout=60), bound())
satisfy(queens[0] == 0)
print(solve())
