"""What simulated rows prove of a graph's outputs: that a literal forces nothing, or that an input matters."""

from collections.abc import Iterable

from ..._limits import Deadline
from .aig import Aig
from .rows import ALL_ROWS, random_batch
from .simulation import Simulation

_BATCHES = 8  # a few thousand rows
_MOST_BATCHES = 128  # of flips


class Witnesses:
    """One simulation serves all outputs, which are literals of the graph."""

    def __init__(self, aig: Aig, outputs: Iterable[int]) -> None:
        self.aig, self.outputs = aig, list(dict.fromkeys(outputs))
        self._batches: list[tuple[list[int], dict[int, int]]] = []  # the columns of the inputs and outputs
        for number in range(_BATCHES):
            columns = random_batch(aig.inputs, number)
            simulation = Simulation(aig, columns)
            self._batches.append((columns, {output: simulation.column(output) for output in self.outputs}))
        self._changed: list[set[int]] = [set() for _ in range(aig.inputs)]  # by input: the outputs
        self._flipped = [0] * aig.inputs  # in how many batches

    def shared_values(self, output: int, value: int) -> dict[int, int] | None:
        """Return the inputs that are the same in all rows where an output has a value, if there are rows."""
        shared = None
        for columns, outputs in self._batches:
            if rows := outputs[output] if value else outputs[output] ^ ALL_ROWS:
                if shared is None:
                    shared = {i: int(columns[i] & rows > 0) for i in self.aig.support(output)}
                shared = still_shared(shared, columns, rows)
        return shared

    def unshown(self, output: int) -> list[int]:
        """Return the inputs that an output reads, but whose flip has changed it in no row so far."""
        return [i for i in self.aig.support(output) if output not in self._changed[i]]

    def flip(self, output: int, deadline: Deadline) -> None:
        """Flip those inputs in batch after batch, while that shows something. Other outputs gain too."""
        unshown, last_gain = self.unshown(output), 0
        for number in range(_MOST_BATCHES):
            if number > _BATCHES + 2 * last_gain:
                return
            if wanted := [i for i in unshown if self._flipped[i] <= number]:
                simulation = Simulation(self.aig, random_batch(self.aig.inputs, number))
                for i in wanted:
                    deadline.check()
                    self._changed[i].update(simulation.changed_by(i, self.outputs))
                    self._flipped[i] = number + 1
            if len(left := [i for i in unshown if output not in self._changed[i]]) < len(unshown):
                unshown, last_gain = left, number


def still_shared(values: dict[int, int], columns: list[int], rows: int) -> dict[int, int]:
    """Keep the inputs that have their value in all of some rows."""
    return {i: value for i, value in values.items() if columns[i] & rows == rows * value}
