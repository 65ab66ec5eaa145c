"""A decomposition as a list of cases, of which the first that holds gives the output."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from .._syntax.dialect import quote
from .mdd import Mdd
from .peeling import Forced

_MAX_CORE_CASES = 24


def write_cases(
    layers: Sequence[Forced], rest: Mdd, core: Sequence[str], levels: Mapping[str, int]
) -> list[tuple[str, str]]:
    """Return each line with the part that it belongs to: ``layer 1``, ..., ``core``, or nothing."""
    box: dict[str, Sequence[int]] = {name: range(size) for name, size in levels.items()}
    cases = []  # part, condition, output
    for number, layer in enumerate(layers, 1):
        tests: dict[int, list[str]] = {}
        for name, forced in layer.items():
            for output in dict.fromkeys(forced.values()):
                chosen = [level for level in forced if forced[level] == output]
                tests.setdefault(output, []).append(_test(name, chosen, box[name]))
            box[name] = [level for level in box[name] if level not in forced]
        cases += [(f"layer {number}", " or ".join(tests[output]), output) for output in sorted(tests)]

    paths = list(islice(_paths(rest, box), _MAX_CORE_CASES + 1))
    if len(paths) > _MAX_CORE_CASES:
        last = f"depends on {', '.join(map(quote, core))} together"
    else:
        outputs = [output for _, output in paths]
        usual = max(sorted(outputs), key=outputs.count)
        paths.sort(key=lambda path: path[1])
        cases += [("core", condition, output) for condition, output in paths if output != usual]
        last = str(usual)
    lines = [
        (part, f"{'else if' if i else 'if'} {condition}: {output}")
        for i, (part, condition, output) in enumerate(cases)
    ]
    if cases:
        last = f"else: {last}"
    elif not core:
        last = f"always {last}"
    return [*lines, ("core" if core else "", last)]


def _paths(mdd: Mdd, box: Mapping[str, Sequence[int]]) -> Iterator[tuple[str, int]]:
    """Yield the condition and the output of each path."""
    stack: list[tuple[int, tuple[str, ...]]] = [(mdd.root, ())]
    while stack:
        u, tests = stack.pop()
        if u < 0:
            yield " and ".join(tests), ~u
            continue
        rank, children = mdd.nodes[u]
        name = mdd.order[rank]
        edges: dict[int, list[int]] = {}
        for level in box[name]:
            edges.setdefault(children[level], []).append(level)
        stack += [(child, (*tests, _test(name, edges[child], box[name]))) for child in reversed(edges)]


def _test(name: str, chosen: list[int], remaining: Sequence[int]) -> str:
    """Say that a variable has one of the chosen levels, where earlier cases leave only ``remaining``."""
    name = quote(name)
    if len(chosen) == 1:
        return f"{name} = {chosen[0]}"
    if chosen == list(remaining[-len(chosen) :]):
        return f"{name} >= {chosen[0]}"
    if chosen == list(remaining[: len(chosen)]):
        return f"{name} <= {chosen[-1]}"
    if len(chosen) == chosen[-1] - chosen[0] + 1:
        return f"{chosen[0]} <= {name} <= {chosen[-1]}"
    return f"{name} in {{{', '.join(map(str, chosen))}}}"
