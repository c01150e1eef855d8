"""Builds a small range of bicycles in memory, and asks a configurator's questions."""

import becc

model = becc.Model()
model.table(
    [
        ("road", "slick", becc.ANY),
        ("gravel", "knobbly", "disc"),
        ("city", becc.ANY, "rim"),
        ("cargo", "allround", "disc"),
    ],
    ["frame", "tyres", "brakes"],
)
model.variable("battery", range(0, 751, 250))
model.constraint("imp(eq(frame,cargo),ge(battery,500))")
model.constraint("imp(eq(frame,road),eq(battery,0))")

solver = becc.Solver(model.compile())
print(solver.count(), "bicycles")
solver.assume("brakes", "disc")
solver.exclude("battery", 0)
print(solver.valid_domains())
print(solver.cheapest({"frame": {"gravel": 900, "cargo": 1500}, "battery": {250: 200, 500: 350, 750: 500}}))
solver.assume("frame", "road")
print(solver.conflict())
