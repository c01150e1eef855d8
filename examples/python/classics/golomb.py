"""The shortest ruler on which no two pairs of marks are equally far apart."""

from itertools import combinations

import becc

size = 8

model = becc.Model()
mark = model.int_var(0, size**2, shape=size)
model.add(mark[0] == 0, mark[:-1] < mark[1:], mark[1] < mark[-1] - mark[-2])
model.add(becc.all_different(right - left for left, right in combinations(mark, 2)))
model.minimize(mark[-1])
result = model.solve()
print(result, "with the marks", result[mark])
