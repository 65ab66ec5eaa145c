"""Read a model and list the structure of each rule. Pass a file, or use the example model."""

import sys
from pathlib import Path

from bddcanal import decompose, read_model

model = read_model(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parent / "models" / "cell_fate.bnet")
print(model)
for target, function in model.items():
    form = decompose(function)
    print(f"{target}: {len(function.variables)} inputs, depth {form.depth}, layers {form.layer_sizes}")
    for name in form.fictitious_variables:
        print(f"  {name} is written in the rule, but has no effect")
