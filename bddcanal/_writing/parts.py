"""The parts of a tree in a biologist's words, as an outline or as a drawing."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import count as count_from
from typing import TypeAlias

from .._diagram.graph import Graph
from .._diagram.symmetry import outputs_by_count
from .._diagram.tree import Part, Tree
from .._errors import LimitError, and_more, counted, listed, shorten
from .dot import COLOURS, CORE_COLOUR
from .expression import write_parts
from .tidy_tree import Box, write_boxes

_WORDS = {"and": "all", "or": "any", "xor": "an odd number"}
_MAX_RULE = 400  # characters of a prime's rule
_MAX_NAMES = 40  # in one line of an outline
_MAX_NESTING = 8  # of an outline, which still leaves a line room for words
_BOX_LINE = 40  # characters

# Lists the prime implicants of a graph, each as the values of some levels, if they are few.
_Implicants: TypeAlias = Callable[[Graph], list[dict[int, int]] | None]


def outline(tree: Tree, most_parts: int, implicants: _Implicants) -> list[str]:
    """Say when the function is true. The first line ends a sentence, and the others are an indented list."""
    lines: list[str] = []
    stack, labels = [(0, 0, "")], _labels(tree)
    for _ in range(most_parts):
        if not stack:
            break
        i, depth, label = stack.pop()
        is_shallow = depth < _MAX_NESTING
        (words, *cases), below = (
            _explain(tree, i, labels, implicants) if is_shallow else ([_summary(tree, i)], {})
        )
        lines += ["  " * depth + line for line in ("- " * bool(depth) + label + words, *cases)]
        stack += [(child, depth + 1, name and f"{name}: ") for child, name in reversed(below.items())]
    if stack:
        lines.append(f"  - ... {and_more(len(stack))}; --draw with --tree shows them all")
    return lines


def write_tree_dot(tree: Tree, title: str) -> str:
    """Draw the tree from left to right, with the inputs at the ends of its branches."""
    heading = _wrap(f"{shorten(title, _MAX_RULE) or 'The output'} is ON" + " if" * bool(tree.names))
    boxes = [Box("target", heading, 'shape=plaintext, style=""', (1,))]
    labels = _labels(tree)
    # A rule says itself in which state it needs an input, so its inputs are only named.
    named = {child for part in tree.parts if part.prime and not _how_many(part) for child in part.children}
    for i, part in enumerate(tree.parts):
        if part.kind == "constant":
            style, lines = "fillcolor=white", [("never", "always")[part.at_zero]]
        elif part.kind == "literal" and i in named:
            style, lines = f'fillcolor="{CORE_COLOUR}", penwidth=0', [tree.names[part.first]]
        elif part.kind == "literal":
            style, lines = f'fillcolor="{COLOURS[1 - part.at_zero]}", penwidth=0', [_state(tree, part)]
        elif count := _how_many(part):
            style, lines = "fillcolor=white", _wrap(f"{count} of")
        else:
            style, lines = f'fillcolor="{CORE_COLOUR}"', _rule_lines(tree, part, labels)
        if i in labels:
            lines[0] = f"{labels[i]}: {lines[0]}"
        boxes.append(Box(f"part{i}", lines, style, tuple([child + 1 for child in part.children])))
    return write_boxes(boxes)


def _rule_lines(tree: Tree, prime: Part, labels: dict[int, str]) -> list[str]:
    if rule := _rule(tree, prime, labels):
        return ["this rule holds:", *_wrap(rule)]
    parts = sum(child in labels for child in prime.children)
    counts = {"input": len(prime.children) - parts, "part": parts}
    read = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    return _wrap(f"a rule of the {read} on the right holds. It splits no further, and is too long to show.")


def _explain(
    tree: Tree, i: int, labels: dict[int, str], implicants: _Implicants
) -> tuple[list[str], dict[int, str]]:
    """Return the lines for a part, and the children that need lines of their own, with their labels."""
    part = tree.parts[i]
    children = [tree.parts[child] for child in part.children]
    if not children:
        return [_state(tree, part)], {}
    if not (count := _how_many(part)):
        labelled = {child: labels[child] for child in part.children if child in labels}
        return _prime_lines(tree, part, labels, implicants), labelled
    start = f"{count} of these {'holds' if count in ('any', 'exactly 1') else 'hold'}:"
    if any(child.children for child in children):
        return [start], dict.fromkeys(part.children, "")
    states = [_state(tree, child) for child in children]
    if part.kind in ("and", "or"):
        return [listed(states, _MAX_NAMES, part.kind)], {}
    return [f"{start} {listed(states, _MAX_NAMES)}"], {}


def _prime_lines(tree: Tree, prime: Part, labels: dict[int, str], implicants: _Implicants) -> list[str]:
    if rule := _rule(tree, prime, labels):
        return [f"this rule holds, which splits no further: {rule}"]
    assert prime.prime
    graph, child_at = prime.prime
    if (found := implicants(graph)) is None:
        inputs = [labels.get(child) or tree.names[tree.parts[child].first] for child in prime.children]
        return [f"a long rule holds, which splits no further; it reads {listed(inputs, _MAX_NAMES)}"]

    def condition(child: int, value: int) -> str:
        if child in labels:
            return f"{labels[child]} {'holds' if value else 'does not hold'}"
        literal = tree.parts[child]
        return _state(tree, literal._replace(at_zero=int(literal.at_zero == value)))

    cases = [sorted((child_at[level], value) for level, value in each.items()) for each in found]
    cases.sort(key=lambda case: (len(case), case))
    lines = [f"any of these {len(cases)} cases holds, the prime implicants of a rule that splits no further:"]
    lines += [f"  - {listed([condition(*each) for each in case], None, 'and')}" for case in cases]
    return lines + ["  where"] * any(child in labels for child in prime.children)


def _summary(tree: Tree, i: int) -> str:
    if not tree.parts[i].children:
        return _state(tree, tree.parts[i])
    return f"a further part holds, which reads {listed(list(tree.variables(i)), _MAX_NAMES)}"


def _state(tree: Tree, literal: Part) -> str:
    return f"{tree.names[literal.first]} is {'OFF' if literal.at_zero else 'ON'}"


def has_irregular_part(tree: Tree) -> bool:
    """Tell whether some part is no matter of how many of its children hold."""
    return any(part.prime and not _how_many(part) for part in tree.parts)


def _how_many(part: Part) -> str | None:
    """Say how many of its children make a gate true, if it does not matter which."""
    if not part.prime:
        return _WORDS[part.kind]
    if (outputs := outputs_by_count(part.prime[0])) is None:
        return None
    if outputs == sorted(outputs):
        return f"at least {outputs.index(1)}"
    counts = [str(count) for count, output in enumerate(outputs) if output]
    return f"exactly {listed(counts, _MAX_NAMES, 'or')}"


def _labels(tree: Tree) -> dict[int, str]:
    """Name the gates that a prime's rule refers to, each differently from the others and from the inputs."""
    taken = set(tree.names)
    names = (name for number in count_from(1) if (name := f"part {number}") not in taken)
    primes = (part for part in tree.parts if part.prime and not _how_many(part))
    return {child: next(names) for part in primes for child in part.children if tree.parts[child].children}


def _rule(tree: Tree, prime: Part, labels: dict[int, str]) -> str | None:
    """Write a prime over its literals and the labels of its other children, if that is short."""
    assert prime.prime
    place = {child: i for i, child in enumerate(prime.children, 1)}
    parts = [
        prime._replace(
            children=tuple(place.values()),
            prime=(prime.prime[0], tuple(map(place.__getitem__, prime.prime[1]))),
        )
    ]
    names = []
    for child, i in place.items():
        names.append(labels.get(child) or tree.names[tree.parts[child].first])
        parts.append(
            Part("literal", i - 1, child not in labels and tree.parts[child].at_zero, (), None, i + 1)
        )
    with suppress(LimitError):
        return write_parts(tuple(parts), names, _MAX_RULE)
    return None


def _wrap(text: str) -> list[str]:
    """Break text into the lines of a box, but not within a quoted name."""
    from textwrap import wrap

    text = re.sub(r'"[^"]*"', lambda name: name[0].replace(" ", "\N{NO-BREAK SPACE}"), text)
    return wrap(text, _BOX_LINE, break_long_words=False, break_on_hyphens=False)
