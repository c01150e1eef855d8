"""The most valuable load that fits."""

import becc

values = [15, 10, 9, 5, 12, 7, 3, 11]
weights = [6, 5, 4, 3, 7, 4, 1, 6]
capacity = 17

model = becc.Model()
take = model.bool_var(shape=len(values))
model.add(take @ weights <= capacity)
model.maximize(take @ values)
result = model.solve()
print(result, "with the items", result[take].nonzero()[0])
