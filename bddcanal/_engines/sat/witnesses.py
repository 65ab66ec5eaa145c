"""What simulated rows prove of a graph's outputs: that a literal forces nothing, or that an input matters."""

from collections.abc import Iterable, Sequence

from ..gates import GateGraph
from ..turn import Turn
from .rows import ALL_ROWS, SEEDS, random_batch
from .simulation import Simulation

BATCHES = 8  # a few thousand rows
# Flips go on for so many times those batches even if they show nothing, being far cheaper than the solver.
# With 3 in place of 1, 126 outputs of a 64-bit multiplier get their essential inputs, rather than 109.
_PATIENCE = 3
_MOST_PAYERS = 4  # among whom the cost of a flip is divided; more would let a turn run far over its time


class Witnesses:
    """One simulation serves all outputs, which are literals of the graph."""

    def __init__(self, graph: GateGraph, outputs: Iterable[int], batches: int = BATCHES) -> None:
        self.graph, self.outputs = graph, list(outputs)
        self.work = 0  # of these first batches
        self._batches = [self._simulate(seed) for seed in range(batches)]
        self._changed: list[set[int]] = [set() for _ in range(graph.inputs)]  # by input: the outputs
        self._flipped = [0] * graph.inputs  # in how many batches

    def _simulate(self, seed: int) -> tuple[list[int], dict[int, int]]:
        """Return the columns of the inputs and of the outputs in one batch."""
        columns = random_batch(self.graph.inputs, seed)
        simulation = Simulation(self.graph, columns)
        self.work += simulation.work
        return columns, {output: simulation.column(output) for output in self.outputs}

    def shared_values(self, output: int, value: int, inputs: Sequence[int]) -> dict[int, int] | None:
        """Return the inputs that are the same in all rows where an output has a value, if there are rows."""
        shared = None
        for columns, outputs in self._batches:
            if rows := outputs[output] if value else outputs[output] ^ ALL_ROWS:
                if shared is None:
                    shared = {i: int(columns[i] & rows > 0) for i in inputs}
                shared = still_shared(shared, columns, rows)
        return shared

    def unshown(self, output: int, inputs: Iterable[int]) -> list[int]:
        """Return those inputs whose flip has changed an output in no row so far."""
        return [i for i in inputs if output not in self._changed[i]]

    def flip(self, output: int, inputs: Iterable[int], turn: Turn) -> None:
        """Flip the unshown inputs in batch after batch, while that shows something. Other outputs gain too.

        We go on for twice as long again as it took to show the last input, since the others are rarer still.
        """
        unshown, seed, last_gain = self.unshown(output, inputs), 0, 0
        while unshown and seed < min(_PATIENCE * len(self._batches) + 2 * last_gain, SEEDS):
            if wanted := [i for i in unshown if self._flipped[i] <= seed]:
                self._flip_in_batch(wanted, seed, turn)
            if len(left := self.unshown(output, unshown)) < len(unshown):
                unshown, last_gain = left, seed
            seed += 1

    def _flip_in_batch(self, inputs: list[int], seed: int, turn: Turn) -> None:
        simulation = Simulation(self.graph, random_batch(self.graph.inputs, seed))
        for i in inputs:
            # A flip that serves many outputs is done once for all of them, so the one at hand pays only a
            # part.
            turn.spend(simulation.work // min(len(self.outputs), _MOST_PAYERS))
            self._changed[i].update(simulation.changed_by(i, self.outputs))
            self._flipped[i] = seed + 1


def still_shared(values: dict[int, int], columns: list[int], rows: int) -> dict[int, int]:
    """Keep the inputs that have their value in all of some rows."""
    return {i: value for i, value in values.items() if columns[i] & rows == rows * value}
