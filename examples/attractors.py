"""Does a model have fewer attractors than chance? bddcanal draws the null models, and AEON finds attractors.

Needs AEON: pip install biodivine_aeon. Pass a file, or use the example model.
"""

import sys
from pathlib import Path
from statistics import mean

from biodivine_aeon import AsynchronousGraph, Attractors, BooleanNetwork

from bddcanal import null_model, read_model


def count_attractors(model):
    """Count the asynchronous attractors, over all values of the inputs."""
    network = BooleanNetwork.from_bnet(model.to_bnet(rename=True), repair_graph=True)
    # AEON gives each setting of the inputs a colour, and returns the attractors of many colours as one set.
    return sum(found.colors().cardinality() for found in Attractors.attractors(AsynchronousGraph(network)))


model = read_model(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parent / "study" / "wound.bnet")
nulls = [count_attractors(null_model(model, keep=("bias", "signs"), seed=seed)) for seed in range(20)]
print(f"the model has {count_attractors(model)} attractors")
print(f"its {len(nulls)} null models have {min(nulls)} to {max(nulls)}, and {mean(nulls):.1f} on average")
