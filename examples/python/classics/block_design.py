"""A balanced incomplete block design."""

from itertools import combinations

import becc

points, blocks, per_point, per_block, per_pair = 7, 7, 3, 3, 1

model = becc.Model()
within = model.bool_var(shape=(points, blocks))
model.add(within.sum(axis=1) == per_point, within.sum(axis=0) == per_block)
model.add(first @ second == per_pair for first, second in combinations(within, 2))
print(model.solve()[within].astype(int))
