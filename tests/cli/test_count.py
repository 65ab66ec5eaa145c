import json
from decimal import Decimal

import pytest

from bddcanal import count_functions


def test_count(command):
    assert "62,024" in command("count", 4).out
    assert [row["count"] for row in command("count", 4, "--layers", 3, "--format", "csv").rows] == [
        *"0000",
        "384",
    ]
    assert Decimal(command("count", 15, "--format", "csv").rows[0]["count"]) == count_functions(15, 0)
    assert [row["count"] for row in json.loads(command("count", 6, "--format", "json").out)[:2]] == [
        "18446743970638125324",
        103048200492,
    ]
    assert len(command("count", 1100).out.splitlines()) > 1100


def test_weight(command):
    rows = command("count", 4, "--weight", 5, "--essential", "--format", "csv").rows
    assert [row["count"] for row in rows] == ["3920", "256", "0", "0", "192"]
    assert 10 ** float(rows[4]["log10_share"]) == pytest.approx(192 / 2**16)
    assert 10 ** float(rows[4]["log10_share_of_weight"]) == pytest.approx(192 / 4368)
    assert "share at this weight" in command("count", 4, "--weight", 5, "--depth", 4).out
    assert command("count", 40, "--weight", 3**25, "--depth", 40).status == 0


def test_levels(command):
    assert "19,179" in command("count", 2, "--levels", 3).out
    rows = command("count", 2, "--levels", 3, "--outputs", 2, "--format", "csv").rows
    assert [row["strict_depth"] for row in rows] == ["0", "1", "2"]
    assert sum(int(row["count"]) for row in rows) == 2**9
    assert sum(10 ** float(row["log10_share"]) for row in rows) == pytest.approx(1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [("--weight 17", "at most 16"), ("--outputs 3", "goes with"), ("--levels 3 --essential", "do not go")],
)
def test_wrong_calls(command, arguments, words):
    status, _, err = command("count", 4, *arguments.split())
    assert status == 2
    assert words in err


def test_counts_of_nearly_forty_digits_are_aligned(command):
    header, rule, first, *_ = command("count", 7).out.splitlines()
    count = f"{count_functions(7, 0):,}"
    assert first.index(count) + len(count) == header.index("functions") + len("functions")
    assert "-" * len(count) in rule
