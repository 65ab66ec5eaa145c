import random
from itertools import product

import pytest

from bddcanal import BooleanFunction, ParseError, decompose, depth, parse_model, read_model
from bddcanal._formats.tables.truth_table import is_truth_table


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def majority(n):
    return [(*row, int(2 * sum(row) > n)) for row in product((0, 1), repeat=n)]


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("Kel, Zor, Zor\n0, 0, 0\n0, 1, 0\n1, 0, 0\n1, 1, 1\n", "Kel & Zor"),
        ("Kel,Vam,Nur,Zor\n1,-,-,1\n0,0,-,0\n0,1,0,0\n0,1,1,1\n", "Kel | Vam & Nur"),
        ("x,y,Zor\nx,1,1\n1,X,1\n0,0,0\n", "x | y"),
        ("Kel,Vam,Zor\n*,*,1\n", "1"),
        ("Kel,Vam,Zor\n-,-,+\n-,+,-\n+,-,-\n+,+,-\n", "!Kel & !Vam"),
        ("Kel,Zor,Remarks\nno,yes,\nyes,no,see page 3\n", "!Kel"),
    ],
)
def test_tables(text, rule):
    assert parse_model(text) == {"Zor": BooleanFunction(rule)}


def test_wildcard_rows_against_their_expansion():
    generator = random.Random(0)
    seen = set()
    for _ in range(400):
        cubes = [
            (*generator.choices("01--", k=3), generator.choice("011")) for _ in range(generator.randint(2, 5))
        ]
        cubes.append(("-", generator.choice("01"), "-", "1"))
        outputs = [
            {int(cube[3]) for cube in cubes if all(c in (p, "-") for c, p in zip(cube, point, strict=False))}
            for point in product("01", repeat=3)
        ]
        fault = "differ in output" if {0, 1} in outputs else "covers" if set() in outputs else None
        seen.add(fault)
        if fault:
            with pytest.raises(ParseError, match=fault):
                parse_model(table("a,b,c,y", cubes), "table")
        else:
            function = parse_model(table("a,b,c,y", cubes), "table")["y"]
            assert [{output} for output in function.to_truth_table()] == outputs
    assert len(seen) == 3


def test_wildcards_are_never_spelled_out():
    rows = [[*"0" * i, 1, *"-" * (99 - i), i % 2] for i in range(100)] + [[0] * 101]
    assert depth(parse_model(table(",".join(f"v{i}" for i in range(101)), rows))["v100"]) == 100


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b,y\n1,-,1\n0,0,0\n-,1,0\n", "line 2 and line 4 both cover a = 1, b = 1 but differ"),
        ("a,b,y\n1,-,1\n0,0,0\n", "no row from line 2 to line 3 covers a = 0, b = 1"),
        ("a,b,y\n1,-,1\n0,-,-\n", "line 3, column 3: .* fit reads partial data"),
        ("a,a,y\n1,-,1\n0,-,0\n", "two columns are named 'a'"),
        ("a,y\n0,0\n1,1\n0,1\n", "line 2 and line 4 have the same inputs"),
        ("a,b,y\n0,0,0\n0,1,0\n1,1,1\n", "3 of its 2\\^2 rows, and lacks the one with a = 1, b = 0"),
    ],
)
def test_faults_name_their_lines(text, words):
    with pytest.raises(ParseError, match=words):
        parse_model(text)


WIDE = ",".join("abcdefghijky")


@pytest.mark.parametrize(
    ("stem", "text", "judgement"),
    [
        ("rule", table("a,b,c,y", majority(3)), True),
        ("rule", table(WIDE, majority(11)), True),
        ("rule", table(WIDE, sorted(majority(11), key=hash)), True),
        ("rule", "a,b,y\n1,-,1\n0,-,0\n", True),
        ("y", table("a,b,c,y", majority(3)[1:]), True),
        ("rule", table("a,b,c,y", majority(3)[1:]), False),
        ("attractors", "A,B\n0,1\n1,0\n", False),
        ("start_states", "Kel,Vam,Zor\n0,1,0\n1,1,0\n", False),
        ("all", table("a,b,c", product((0, 1), repeat=3)), False),
        ("run", table("a,b,c,y", majority(3) * 200), False),
        ("run", "time,A\n0,1\n1,0\n", False),
        ("aliases", "old_id,symbol\nZor,ZOR1\nx,y\n", False),
        ("matrix", ",a,b\na,0,1\nb,1,0\n", False),
    ],
    ids=lambda value: str(value)[:12],
)
def test_evidence(stem, text, judgement):
    assert is_truth_table(text, stem) == judgement


def test_published_tables(corpus, expected_more):
    rows = [row for row in expected_more if row["file"].startswith("tables/")]
    assert len(rows) > 200
    for row in rows:
        function = read_model(corpus / row["file"])[row["target"]]
        form = decompose(function)
        found = len(function.essential_variables), form.depth, " ".join(map(str, form.layer_sizes))
        assert tuple(map(str, found)) == (row["essential"], row["depth"], row["layers"])


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("a\n0 : 1\n1 : 0", "!a"),
        ("x[1] x[0]\n   0    0 : 0\n   0    1 : 1\n   1    0 : 0\n   1    1 : 0\n", '"x[0]" & !"x[1]"'),
        ("# from PyEDA\ny x\n0 0 : 0\n0 1 : 1\n1 0 : 1\n1 1 : 1\n", "x | y"),
    ],
)
def test_tables_as_pyeda_prints_them(text, rule):
    assert parse_model(text) == {"f": BooleanFunction(rule)}
