"""The shortest plan for tasks that share resources."""

import becc

durations = [3, 4, 2, 5, 3, 4, 2, 3]
needs = [[2, 3, 1, 2, 4, 1, 3, 2], [1, 0, 3, 2, 1, 3, 0, 2]]  # per resource and task
capacities = [5, 4]
precedences = [(0, 2), (0, 3), (1, 4), (2, 5), (3, 6), (4, 6), (5, 7), (6, 7)]

model = becc.Model()
tasks = [becc.Interval(model.int_var(0, sum(durations)), duration) for duration in durations]
model.add(tasks[first].end <= tasks[second].start for first, second in precedences)
model.add(becc.cumulative(tasks, demands, capacity) for demands, capacity in zip(needs, capacities))
model.minimize(becc.maximum(task.end for task in tasks))
result = model.solve()
print(result, "with the times", result[tasks])
