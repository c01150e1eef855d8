"""A configurator over two frames, a rule and an expression."""

import becc
import pandas

sizes = pandas.DataFrame({"oven": ["compact", "family", "family", "range"], "trays": [2, 3, 4, 6]})
fuels = pandas.DataFrame({"oven": ["compact", "family", becc.ANY], "fuel": ["induction", "induction", "gas"]})
prices = pandas.Series({"compact": 400, "family": 650, "range": 1200})

model = becc.Model()
model.add(sizes, fuels)  # the same name is the same variable
steam = model.bool_var("steam")
model.add("steam => fuel != gas and trays >= 3")
price = model.int_var(0, 2000, "price")
model.add(price == becc.element(prices, model["oven"]) + 40 * model["trays"] + 300 * steam)

solver = becc.Solver(model.compile())
print(solver.count(), "ovens")
solver.assume(steam, True)
print(solver.valid_domains())
solver.assume("oven", "range")
print(solver.correction())
