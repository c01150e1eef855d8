"""Four jobs, each of which visits the three machines in its own order."""

import becc
import numpy
from matplotlib import pyplot

machine = numpy.array([[0, 1, 2], [0, 2, 1], [1, 2, 0], [2, 1, 0]])  # per job and step
length = numpy.array([[4, 3, 2], [2, 5, 3], [5, 2, 4], [3, 3, 3]])

model = becc.Model()
start = model.int_var(0, length.sum(), "start", shape=length.shape)
end = start + length

model.add(end[:, :-1] <= start[:, 1:])
for number in range(3):
    here = machine == number
    model.add(becc.no_overlap(map(becc.Interval, start[here], length[here])))
model.minimize(end.max())

result = model.solve()
print(result)

figure, axes = pyplot.subplots(figsize=(7, 2.2), layout="constrained")
for job, starts in enumerate(result[start]):
    axes.barh(machine[job], length[job], left=starts, edgecolor="white", label=f"job {job}")
axes.set(xlabel="time", ylabel="machine", yticks=range(3))
axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
figure.savefig("job-shop.png")
