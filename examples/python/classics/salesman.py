"""The shortest tour of some towns."""

import math

import becc

towns = [(0, 0), (40, 5), (75, 20), (90, 60), (60, 85), (25, 90), (5, 55), (45, 45), (70, 50), (20, 25)]
distance = [[int(math.dist(here, there)) for there in towns] for here in towns]

model = becc.Model()
following = model.int_var(0, len(towns) - 1, shape=len(towns))
model.add(becc.circuit(following))
model.minimize(sum(map(becc.element, distance, following)))
result = model.solve()
print(result, "with the successors", result[following])
