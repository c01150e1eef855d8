"""SEND + MORE = MONEY, with another digit for each letter."""

import becc

model = becc.Model()
digit = {letter: model.int_var(int(letter in "SM"), 9, letter) for letter in "SENDMORY"}
send, more, money = (sum(digit[c] * 10**n for n, c in enumerate(word[::-1])) for word in ("SEND", "MORE", "MONEY"))
model.add(becc.all_different(digit), send + more == money)
print("{} + {} = {}".format(*model.solve()[send, more, money]))
