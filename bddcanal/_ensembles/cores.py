"""The cores that random functions can have."""

from collections.abc import Sequence
from math import isqrt
from random import Random

from .._diagram.diagram import Diagram, from_table, named, negate, within_limit
from .._diagram.graph import Store
from .._diagram.peeling import peel
from .._engines.building import build
from .._errors import LimitError
from .._limits import active_limits, too_many_nodes
from .._syntax.term import AND, AT_LEAST, OR, XOR, make_term

# A random function of m variables has about 2^m / m nodes or up to twice that, so at 20 it still fits the
# default limit with a margin, and takes a table of a million rows to draw.
MAX_UNIFORM = 20

_DIGITS = bytes.maketrans(b"01", bytes([0, 1]))
_MAX_CHAINS = 4  # of a formula core; another number would change the function that each seed gives
_GATES = (AND, OR, XOR)


def uniform_table(names: Sequence[str], generator: Random, *, essential: bool, core: bool) -> Diagram:
    """Draw uniformly from all functions, or with ``core`` from the constants and non-canalizing ones."""
    if len(names) > MAX_UNIFORM:
        raise LimitError(
            f"a uniform core of {len(names)} variables has an exponential diagram, and the limit is "
            f"{MAX_UNIFORM}; choose the core 'parity', 'majority' or 'formula', or give a function"
        )
    rows = 1 << len(names)
    while True:
        bits = f"{generator.getrandbits(rows):0{rows}b}".encode().translate(_DIGITS)
        if is_wanted(drawn := from_table(names, bits), len(names), essential, core):
            return drawn


def is_wanted(drawn: Diagram, m: int, essential: bool, core: bool) -> bool:
    """Tell whether a draw needs all m variables, and is not canalizing, as far as each is asked for."""
    return not (essential and len(drawn.order) < m) and not (core and peel(drawn.graph)[0])


def uniform_of_weight(
    names: Sequence[str], weight: int, generator: Random, *, essential: bool, core: bool
) -> Diagram:
    """Draw uniformly from the functions of a weight, or with ``core`` from those that are not canalizing.

    There must be such a function.
    """
    m = len(names)
    size = min(weight, (1 << m) - weight)  # of the true rows or the false ones, whichever are fewer
    if m > MAX_UNIFORM and size * m > active_limits().nodes:
        raise too_many_nodes(f"the diagram of a random function of {m} variables and this weight")
    while True:
        if core and 0 < size**2 <= 1 << m:
            rows = _rows_without_constant_column(m, size, generator)
        else:
            rows = random_rows(m, size, generator)
        drawn = _from_rows(names, rows)
        if is_wanted(drawn, m, essential, core):
            return drawn if size == weight else negate(drawn)


def random_rows(m: int, size: int, generator: Random) -> set[int]:
    rows: set[int] = set()
    while len(rows) < size:
        rows.add(generator.getrandbits(m))
    return rows


def _rows_without_constant_column(m: int, size: int, generator: Random) -> set[int]:
    """Draw a few rows column by column, since a few rows drawn whole nearly always agree in some variable.

    Every such set arises in size! ways. If size^2 <= 2^m, the rows are distinct at least half of the time.
    """
    while True:
        columns = [f"{generator.randrange(1, (1 << size) - 1):0{size}b}" for _ in range(m)]
        rows = {int("".join(bits), 2) for bits in zip(*columns, strict=True)}
        if len(rows) == size:
            return rows


def _from_rows(names: Sequence[str], rows: set[int]) -> Diagram:
    """Build the function that is true on these rows, from the last variable up."""
    if 1 << len(names) <= len(rows) * len(names):  # the whole table is less work than a path for each row
        return from_table(names, [row in rows for row in range(1 << len(names))])
    store = Store()
    below = dict.fromkeys(sorted(rows), 1)  # the node that each prefix of a row leads to
    for level in reversed(range(len(names))):
        prefixes = dict.fromkeys(row >> 1 for row in below)
        below = {row: store.add(level, below.get(2 * row, 0), below.get(2 * row + 1, 0)) for row in prefixes}
    return named(names, *store.graph(below.get(0, 0)))


def parity_core(names: Sequence[str], generator: Random) -> Diagram:
    return build(make_term([*names, *[XOR] * (len(names) - 1)]))


def majority_core(names: Sequence[str], generator: Random) -> Diagram:
    if len(names) < 3:
        raise ValueError("a majority of two variables is canalizing, so a majority core needs three or more")
    return build(make_term([*names, AT_LEAST, len(names), len(names) // 2 + 1]))


def formula_core(names: Sequence[str], generator: Random) -> Diagram:
    """Draw a formula that reads each variable once, and so has a small diagram and needs every variable.

    The variables form a few chains, which are then joined at random. A bushier formula would have a huge
    diagram in most other orders.
    """
    count = min(isqrt(len(names)), _MAX_CHAINS)
    while True:
        store, shuffled = Store(), generator.sample(names, len(names))
        order = [name for first in range(count) for name in shuffled[first::count]]  # chain after chain
        levels = {name: level for level, name in enumerate(order)}
        choices: list[list[tuple[int, int]]] = [[] for _ in range(count)]
        for i, name in enumerate(shuffled):
            negated, gate, chain = generator.getrandbits(1), generator.choice(_GATES), choices[i % count]
            literal = store.add(levels[name], negated, 1 - negated)
            chain.append(_choice(store, gate, literal) if chain else (literal, literal))
        chains = list(map(store.chain, choices))
        while len(chains) > 1:
            left, right = (chains.pop(generator.randrange(len(chains))) for _ in range(2))
            chains.append(store.chain([(left, left), _choice(store, generator.choice(_GATES), right)]))
        core = within_limit(named(order, *store.graph(chains[0])))
        if not peel(core.graph)[0]:
            return core


def _choice(store: Store, gate: int, operand: int) -> tuple[int, int]:
    """Return what a gate of two operands is if its other operand is 0, and if that is 1."""
    return (0, operand) if gate == AND else (operand, 1 if gate == OR else store.negate(operand))


SMALL_CORES = {"parity": parity_core, "majority": majority_core, "formula": formula_core}
