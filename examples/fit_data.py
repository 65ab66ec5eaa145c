"""Recover the outer layers of a hidden rule of 40 variables from 2,000 random rows."""

import random

from bddcanal import decompose, fit, random_function

generator = random.Random(1)
hidden = random_function(40, 40, layers=(2, 1, 2, 35), seed=generator)
states = [{name: generator.getrandbits(1) for name in hidden.variables} for _ in range(2000)]

result = fit(
    [list(state.values()) for state in states], [hidden(state) for state in states], hidden.variables
)

print("hidden:", [layer.inputs for layer in decompose(hidden).layers[:3]])
print("depth of the fit:", result.depth)
for name, evidence in result.evidence.items():
    if evidence.supported:
        print(f"  layer {evidence.layer}: {name} = {evidence.input}, in {evidence.rows} rows")
unsupported = sum(not evidence.supported for evidence in result.evidence.values())
print(f"  {unsupported} more are placed only because nothing contradicts them")
