"""Damage a clean table. Each rule that comes out is one that the text states, or there is a message."""

import random
import warnings
from itertools import product

import pytest

from bddcanal import BooleanFunction, ParseError, parse_model

TRIALS = 500


def damaged(lines, rng):
    """Blank, repeat, cut or swap a line or a cell, once or twice."""
    lines = [list(cells) for cells in lines]
    for _ in range(rng.choice((1, 1, 2))):
        items, blank = (lines, []) if rng.random() < 0.5 else (rng.choice(lines), "")
        if not items:
            continue
        i, j = rng.randrange(len(items)), rng.randrange(len(items))
        match rng.choice(("blank", "repeat", "cut", "shorten", "swap")):
            case "blank":
                items[i] = blank
            case "repeat":
                items.insert(j, items[i][:])
            case "cut":
                del items[i]
            case "shorten":
                items[i] = items[i][: rng.randrange(len(items[i]) + 1)]
            case "swap":
                items[i], items[j] = items[j], items[i]
    return lines


def silent_rules(text, format):
    """Return the rules, or None if the reader has anything to say."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            model = parse_model(text, format)
        except ParseError:
            return None
    return None if model.warnings or model.skipped else dict(model)


def function(inputs, rows):
    """Evaluate rows of 0, 1 and - at each point. Return None if the rows do not state a function."""
    if any(len(row) != len(inputs) + 1 for row in rows):
        return None
    names, table = list(dict.fromkeys(inputs)), []
    for point in product("01", repeat=len(names)):
        values = [point[names.index(name)] for name in inputs]
        outputs = {
            row[-1] for row in rows if all(c in ("-", v) for c, v in zip(row[:-1], values, strict=True))
        }
        if len(outputs) > 1:
            return None
        table.append(int("1" in outputs))
    return BooleanFunction.from_truth_table(table, names)


def random_rows(n, rng):
    """Return rows that cover each point once. Sometimes the first leaves inputs open."""
    rows = [[*point, rng.choice("01")] for point in product("01", repeat=n)]
    return [["0", *"-" * (n - 1), rng.choice("01")], *rows[len(rows) // 2 :]] if rng.random() < 0.3 else rows


def stated_by_table(lines):
    """The plain reading: a line of names, and lines of values that are as long."""
    rows = [row for line in lines if (row := " ".join(line).split())]
    while len(rows[0]) == 1 < len(rows[-1]):  # a title
        del rows[0]
    header = rows[0]
    if set(header) <= set("01-"):
        header = [f"x{i}" for i in range(1, len(header) + 1)]
    body = [row for row in rows if row != header]
    while len(header) > len(body[0]) and header[-1] in ("Source", "Notes"):  # an empty column of remarks
        header = header[:-1]
    return {header[-1]: function(header[:-1], body)}


def stated_by_cnet(lines):
    labels, nodes = {}, {}
    for keyword, *fields in filter(None, (" ".join(line).split() for line in lines)):
        if keyword == ".l":
            labels[fields[0]] = " ".join(fields[1:])
        elif keyword == ".n":
            nodes[fields[0]] = fields[2:], (rows := [])
        elif keyword[0] != ".":
            rows.append("".join([keyword, *fields]))
    names = {number: labels.get(number, f"x{number}") for number in "123"}
    return {names[node]: function([names[i] for i in inputs], rows) for node, (inputs, rows) in nodes.items()}


@pytest.mark.parametrize("mark", [",", "\t", " "])
def test_a_damaged_truth_table(mark):
    rng, silent = random.Random(mark), 0
    for _ in range(TRIALS):
        names = rng.sample(["Kel", "Vam", "Zor", "Source", "Notes"], rng.randint(2, 4))
        lines = damaged([names, *random_rows(len(names) - 1, rng)], rng)
        text = "\n".join(map(mark.join, lines))
        if (rules := silent_rules(text, "table")) is not None:
            silent += 1
            assert rules == stated_by_table(lines), text
    assert TRIALS / 10 < silent < TRIALS * 0.9


def test_a_damaged_cnet():
    rng, silent = random.Random(0), 0
    for _ in range(3 * TRIALS):
        clean = [[".v", "3"], [".l", "1", "Kel"], [".l", "2", "Vam"], [".l", "3", "Zor"]]
        for node in "123":
            inputs = rng.sample("123", rng.randint(1, 3))
            clean.append([".n", node, str(len(inputs)), *inputs])
            clean += [["".join(row[:-1]), row[-1]] for row in random_rows(len(inputs), rng)]
        lines = damaged([*clean, [".e"]], rng)
        text = "\n".join(map(" ".join, lines))
        if (rules := silent_rules(text, "cnet")) is not None:
            silent += 1
            assert rules == stated_by_cnet(lines), text
    assert TRIALS / 4 < silent < 2 * TRIALS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (".v 1\n.n 1 1 1\n0 1\n.e\n1 1\n", "line 5: the network ends on line 4"),
        (".v 1\n.l 1 a\n.l 1 b\n.n 1 1 1\n0 1\n", "line 3: node 1 is called both a and b"),
        (".v 1\n.n 1 1 1\n0 1\n1 1\n0 0\n", "line 5, target x1: this row overrides line 3"),
        (
            ".v 2\n.n 1 2 1 2\n00 0\n11 1\n.n 2 0\n1\n",
            "line 2, target x1: the node lists rows with the output 0",
        ),
        (".v 1\n.n 1 0\n", "copies itself, as in CANA; BNS takes 0"),
        ("Kel\n0,1\n1,0\n", "line 1: 'Kel' is taken as a title"),
        (",Y\n0,1\n1,1\n", "no column is taken as an input"),
        ("A,Y,Source\n0,0,1\n1,1,\n", "column Source is passed over as remarks"),
    ],
)
def test_a_guess_is_reported(text, words):
    with pytest.warns(UserWarning, match=words):
        parse_model(text)
