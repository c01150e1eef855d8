"""Each job takes one of the machines, which differ in time and in energy."""

import becc
import numpy

duration = numpy.array([[4, 6, 3], [5, 2, 7], [3, 3, 6], [8, 5, 4], [2, 7, 5], [6, 4, 4]])  # per job and machine
energy = numpy.array([[9, 5, 14], [7, 12, 6], [10, 11, 5], [6, 9, 13], [15, 5, 8], [7, 10, 11]])

model = becc.Model()
start = model.int_var(0, duration.max(axis=1).sum(), shape=len(duration))
uses = model.bool_var(shape=duration.shape)
model.add(uses.sum(axis=1) == 1)
for lengths, present in zip(duration.T, uses.T):
    model.add(becc.no_overlap(map(becc.Interval, start, lengths, present)))
makespan = (start + (uses * duration).sum(axis=1)).max()
model.minimize(100 * makespan + (uses * energy).sum())
result = model.solve()
print(result, "with the machines", result[uses].argmax(axis=1))
