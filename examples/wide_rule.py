"""Decompose a rule of 44 inputs, whose truth table would have 17 million million rows."""

from bddcanal import average_path_length, average_sensitivity, decompose, minimize_path_length

signals = " | ".join(f"Ligand{i} & Receptor{i}" for i in range(1, 21))
rule = f"(({signals}) & !Decoy | Mutation) & Oxygen & !Toxin"

form = decompose(rule)
print("depth:", form.depth)
for layer in form.layers:
    print(f"  any of {layer.inputs} forces {layer.output}")
print("core variables:", len(form.recessive_variables))
print(f"average sensitivity: {float(average_sensitivity(rule)):.3f}")

best = minimize_path_length(rule, budget=1_000_000)
print(f"path length, layers first: {float(average_path_length(rule)):.3f}")
print(f"best found: {float(best.value):.3f}, at least {float(best.lower_bound):.3f}, proven: {best.optimal}")
