"""The fewest buses for a day, if each runs for two periods in a row."""

import becc
import numpy

demands = [3, 9, 11, 6, 13, 5]

model = becc.Model()
starting = model.int_var(0, max(demands), shape=len(demands))
model.add(starting + numpy.roll(starting, 1) >= demands)
model.minimize(starting.sum())
print(model.solve())
