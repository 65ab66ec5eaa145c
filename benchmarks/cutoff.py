"""Where a table stops being quicker than a manager, which sets the size of a small rule."""

import random
import timeit
from functools import partial
from pathlib import Path
from time import process_time

from bddcanal._engines.building import build_in_manager
from bddcanal._engines.gate_rule import GateRule
from bddcanal._engines.tabulation import build_small, is_small
from bddcanal._syntax.parser import parse
from bddcanal._syntax.term import Term


def by_table(term: Term) -> None:
    build_small(*GateRule(term).gates, range(len(term.names)))


def by_manager(term: Term) -> None:
    build_in_manager(GateRule(term))


def report(corpus: Path | None, repeat: int) -> None:
    generator = random.Random(0)
    print(f"{'variables':>9}{'terms':>7}{'table µs':>10}{'dd µs':>9}{'dd / table':>12}  chosen")
    for n in (8, 12, 16, 18, 20):
        for count in (n, 10 * n):
            terms = (" & ".join(f"x{i}" for i in generator.sample(range(n), 4)) for _ in range(count))
            term = parse(" | ".join(terms))
            names, code, _ = term
            table, manager = (
                1e5 * min(timeit.repeat(work, number=10, repeat=repeat + 1, timer=process_time))
                for work in (partial(by_table, term), partial(by_manager, term))
            )
            chosen = "table" if is_small(len(names), len(code) // 4) else "dd"
            print(f"{len(names):9}{count:7}{table:10.0f}{manager:9.0f}{manager / table:12.1f}  {chosen}")
