"""Every public call on easy wide inputs, at 300 and at 3,000 variables.

A call should take about ten times as long, or up to a hundred where its exact numbers grow too. One that
cannot must stop at the time limit.
"""

import inspect
import pickle
import random
import warnings
from collections.abc import Callable
from multiprocessing import get_context
from pathlib import Path
from time import process_time
from typing import Any

import bddcanal as b

from .rules import nested_left, wide_or

SIZES = (300, 3000)
_LIMIT = 3  # seconds
_PATIENCE = 20  # seconds on the clock, after which a call is ended
_SHOWN = 0.2  # seconds, from which a call gets a line

RULES: dict[str, Callable[[int], str]] = {
    "or": wide_or,
    "nested": nested_left,
    "pairs": lambda n: " | ".join(f"x{i} & y{i}" for i in range(n // 2)),
    "parity": lambda n: wide_or(n).replace("|", "^"),
    "path": lambda n: " | ".join(f"x{i} & x{i + 1}" for i in range(n - 1)),
}
OF_A_FUNCTION: dict[str, Callable[[Any], Any]] = {
    name: getattr(b, name)
    for name in b.__all__
    if inspect.isfunction(getattr(b, name))
    and list(inspect.signature(getattr(b, name)).parameters)[:1] == ["f"]
} | {
    "is_k_canalizing": lambda f: b.is_k_canalizing(f, 2),
    "kset_canalizing_proportion": lambda f: b.kset_canalizing_proportion(f, 2),
    "average_path_length, floats": lambda f: b.average_path_length(f, None, dict.fromkeys(f.variables, 0.3)),
    "average_path_length, reversed": lambda f: b.average_path_length(f, f.variables[::-1]),
    "average_path_length, shuffled": lambda f: b.average_path_length(
        f, random.Random(0).sample(f.variables, len(f.variables))
    ),
    "minimize_path_length, floats": lambda f: b.minimize_path_length(
        f, budget=0, probabilities=dict.fromkeys(f.variables, 0.3)
    ),
    "repr": lambda f: (repr(f), repr(b.decompose(f)), repr(b.structure(f))),
    "notebook": lambda f: (b.decompose(f)._repr_html_(), b.Model({"z": f})._repr_html_()),
    "equality and pickle": lambda f: len({f, pickle.loads(pickle.dumps(f))}),
    "operators": lambda f: (~f & "z") ^ f,
    "cofactor": lambda f: f.cofactor({f.variables[-1]: 1})(dict.fromkeys(f.variables, 0)),
    "to_expression": lambda f: b.BooleanFunction(f.to_expression()),
    "to_polynomial": lambda f: f.to_polynomial(),
    "to_dot": lambda f: f.to_dot(),
    "to_function": lambda f: b.decompose(f).to_function(),
    "Gate.function": lambda f: b.structure(f).children[-1].function,
    "Formula": lambda f: b.depth(b.Formula(str(b.Formula("z") & f))),
    "analyze": lambda f: b.analyze(b.Model({"z": f})).to_frame("regulator"),
    "analyze, per model": lambda f: b.analyze(b.Model({"z": f})).to_frame("model"),
    "null_model": lambda f: b.null_model(b.Model({"z": f}), keep=("depth",), seed=0),
    "derrida_curve": lambda f: b.derrida_curve(b.Model({"z": f})),
    "to_bnet and parse_model": lambda f: b.parse_model(b.Model({"z": f}).to_bnet())["z"],
    "to_networkx": lambda f: b.Model({"z": f}).to_networkx(),
}


def rows(n: int) -> list[list[int]]:
    generator = random.Random(0)
    return [[generator.getrandbits(1) for _ in range(n)] for _ in range(50)]


def fit(n: int, tolerance: Any) -> Any:
    table = rows(n)
    return b.fit(table, [row[0] & row[1] for row in table], tolerance=tolerance)


def ring(n: int) -> Any:
    return b.Model({f"x{i}": f"x{(i + 1) % n} & !x{(i + 2) % n}" for i in range(n)})


OF_A_NUMBER: dict[str, Callable[[int], Any]] = {
    "count_functions": lambda n: b.count_functions(n, n - 3),
    "count_k_canalizing": lambda n: b.count_k_canalizing(n, n - 3),
    "count_multistate": lambda n: b.count_multistate(n // 2, n // 2, 3),
    "estimate_count": lambda n: b.estimate_count(n, n // 2),
    "expected_path_length": lambda n: b.expected_path_length(n, n // 2),
    "path_length_bounds": lambda n: b.path_length_bounds(n, n // 2),
    "random_function": lambda n: b.random_function(n, n - 3, seed=0),
    "random_function, formula": lambda n: b.random_function(n, 3, core="formula", seed=0),
    "compare_depths": lambda n: b.compare_depths(n, depths=[n // 2], samples=2, core="parity"),
    "fit": lambda n: fit(n, 0),
    "fit, tolerance": lambda n: fit(n, 0.1),
    "fit, auto": lambda n: fit(n, "auto"),
    "null_model, of a ring": lambda n: b.null_model(ring(n), seed=0),
    "derrida_curve, of a ring": lambda n: b.derrida_curve(ring(n)),
}


def _time(name: str, rule: str, n: int, pipe: Any) -> None:
    warnings.simplefilter("ignore")
    argument = b.BooleanFunction(RULES[rule](n)) if rule else n
    start, note = process_time(), ""
    try:
        with b.limits(seconds=_LIMIT):
            (OF_A_FUNCTION if rule else OF_A_NUMBER)[name](argument)
    except b.LimitError:
        note = "LimitError"
    pipe.send((process_time() - start, note))


def timed(name: str, rule: str, n: int) -> tuple[float, str]:
    """Fork, so that imports are left out, no call helps the next, and one that goes on can be ended."""
    context = get_context("fork")
    ours, theirs = context.Pipe()
    child = context.Process(target=_time, args=(name, rule, n, theirs))
    child.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(_PATIENCE) else (_PATIENCE, "IGNORES THE LIMIT")
    except EOFError:
        return 0, "FAILS"
    finally:
        child.kill()


def report(corpus: Path | None, repeat: int) -> None:
    b.analyze(b.Model({"z": RULES["path"](30)})).to_frame()  # loads dd and pandas
    cases = [(name, rule) for name in OF_A_FUNCTION for rule in RULES] + [(name, "") for name in OF_A_NUMBER]
    print(f"{'call':34}{'rule':8}" + "".join(f"{f'{n:,} s':>10}" for n in SIZES) + f"{'ratio':>8}")
    quick = 0
    for name, rule in cases:
        (small, _), (large, note) = (timed(name, rule, n) for n in SIZES)
        if large < _SHOWN and note != "FAILS":
            quick += 1
        else:
            print(
                f"{name:34}{rule:8}{small:10.3f}{large:10.3f}{large / max(small, 1e-4):8.0f}  {note}",
                flush=True,
            )
    print(f"The other {quick} of {len(cases)} cases take under {_SHOWN} s at {SIZES[-1]:,} variables.")
