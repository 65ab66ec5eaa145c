"""Recover a hidden rule among 30 variables from 3,000 rows, 2% of them with the wrong output."""

import random

from bddcanal import BooleanFunction, fit

generator = random.Random(1)
names = [f"g{i}" for i in range(30)]
hidden = BooleanFunction("!g4 & (g11 | g17 & g23)")
states = [{name: generator.getrandbits(1) for name in names} for _ in range(3000)]
wrong = set(generator.sample(range(3000), 60))
outputs = [hidden(state) ^ (i in wrong) for i, state in enumerate(states)]

rows = [list(state.values()) for state in states]
result = fit(rows, outputs, names, tolerance="auto")

print("hidden:   ", hidden)
print("supported:", result.supported_function)
print("evidence in bits:", dict(result.input_evidence))
print(f"{len(wrong.intersection(result.misfits))} of the {len(result.misfits)} misfits are wrong rows")
