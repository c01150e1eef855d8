"""Each digit once in each row, column and box."""

import becc
import numpy

rows = "1..4.6..9 .5.....2. ..9.2.4.. 2..5.7..1 ..7...2.. 8..2.4..7 ..5.7.9.. .7.....4. 9..3.5..8"
given = numpy.array([[int(cell) for cell in row] for row in rows.replace(".", "0").split()])

model = becc.Model()
grid = model.int_var(1, 9, shape=(9, 9))
boxes = grid.reshape(3, 3, 3, 3).swapaxes(1, 2).reshape(9, 9)
model.add(grid[given > 0] == given[given > 0], map(becc.all_different, [*grid, *grid.T, *boxes]))
print(model.solve()[grid])
