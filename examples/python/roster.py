"""A week of shifts for six nurses."""

import becc
import pandas

nurses = ["Ada", "Ben", "Cas", "Dev", "Eli", "Fay"]
days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
hours = {"day": 8, "night": 10, "off": 0}

model = becc.Model()
shift = model.enum_var(hours, "shift", shape=(len(nurses), len(days)))
worked = becc.element(hours, shift).sum(axis=1)  # per nurse

model.add((shift == "day").sum(axis=0) == 2)  # on each day
model.add((shift == "night").sum(axis=0) == 1)
model.add((shift[:, :-1] == "night").implies(shift[:, 1:] != "day"))
model.add((shift[:, 5:] == "off").any(axis=1))  # a day of the weekend
model.add(shift[0, 2] == "off")
model.minimize(worked.max() - worked.min())

result = model.solve(timeout=30)
print(result)
print(pandas.DataFrame(result[shift], index=nurses, columns=days))
