"""Queens that do not attack each other."""

import becc

size = 8

model = becc.Model()
column = model.int_var(0, size - 1, shape=size)
for slope in (0, 1, -1):
    model.add(becc.all_different(queen + slope * row for row, queen in enumerate(column)))
for place in model.solve()[column]:
    print(". " * place + "Q" + " ." * (size - 1 - place))
