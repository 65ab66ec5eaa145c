import io
import sys
from fractions import Fraction
from zipfile import ZipFile

import openpyxl
import pytest

from bddcanal._reports import workbook
from bddcanal._studies.summaries import Table

NAMES = ["=A1", "SEPT2", "@a", "007", "1e5", "TRUE", "-x", "β-catenin"]


def read_back(rows):
    content = workbook.workbook({"t": Table(("name",), [{"name": row} for row in rows])})
    return openpyxl.load_workbook(io.BytesIO(content))


def test_the_workbook_of_the_command(command, write, tmp_path):
    model = write("m.txt", "".join(f'"{name}" = a AND (b OR "{name}")\n' for name in NAMES))
    outcome = command("analyze", model, "--measures", "bias", "activities", "--output", tmp_path / "r.xlsx")
    assert (outcome.status, outcome.out.startswith("8 rules in 1 model")) == (0, True)
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book.sheetnames == ["rule", "regulator", "model", "inputs", "about"]
    for cells in (book["rule"]["B"][1:], book["regulator"]["C"][3::3]):
        assert [(cell.value, cell.data_type, cell.number_format) for cell in cells] == [
            (name, "s", "@") for name in NAMES
        ]
    header, _, row, *_ = book["rule"].values
    assert row[2:-1] == (
        3,
        3,
        3,
        "1 2",
        0,
        "nested",
        None,
        0.375,
        "a=0.75 b=0.25 SEPT2=0.25",
        'a AND (b OR "SEPT2")',
    )
    assert header[-4:] == ("bias", "activities", "as_written", "value")
    assert list(book["inputs"].values)[-1][:5] == pytest.approx((3, 3, 8, 8 * 64 / 218, 8 * 24 / 56))


def test_characters_that_a_cell_cannot_hold():
    cells = read_back(["a\x07b", "c\uffff", "d\udc80", "e_x0041_", "#N/A"])["t"]["A"][1:]
    assert [cell.value for cell in cells] == [r"a\x07b", r"c\uffff", r"d\udc80", "e_x0041_", "#N/A"]
    assert {cell.data_type for cell in cells} == {"s"}
    content = workbook.workbook({"t": Table(("name",), [{"name": "e_x0041_"}])})
    assert b">e_x005F_x0041_<" in ZipFile(io.BytesIO(content)).read(
        "xl/sharedStrings.xml"
    )  # or Excel shows eA


def test_a_long_cell_is_cut_with_a_warning():
    with pytest.warns(UserWarning, match="cut 2 cells"):
        cells = read_back(["a" * 40_000, "😀" * 20_000, "b" * 32_767])["t"]["A"][1:]
    assert [cell.value[-3:] for cell in cells] == ["...", "...", "bbb"]
    assert max(len(cell.value.encode("utf-16-le")) for cell in cells) == 2 * 32_767


def test_a_long_table_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 2)
    sheets = {sheet.title: [value for (value,) in sheet.values] for sheet in read_back([1, 2, 3, 4])}
    assert sheets == {"t": ["name", 1, 2], "t 2": ["name", 3, 4]}


def test_values_keep_their_types():
    values = [1, True, 1.0, 0.1, Fraction(1, 4), 1e-300, None, False, " <a> & ", (1, 2), ()]
    found = [cell.value for cell in read_back([*values, 0])["t"]["A"][1:-1]]
    assert list(map(repr, found)) == list(map(repr, [*values[:4], 0.25, *values[5:9], "1 2", None]))


def test_a_wide_sheet_has_a_header_that_stays_and_filters():
    columns = tuple(f"c{i}" for i in range(28))
    content = workbook.workbook({"t": Table(columns, [dict.fromkeys(columns, 1)]), "none": Table(("a",), [])})
    book = openpyxl.load_workbook(io.BytesIO(content))
    sheet = book["t"]
    assert (sheet["AB1"].value, sheet["AB1"].font.bold, sheet["AB2"].value) == ("c27", True, 1)
    assert (sheet.freeze_panes, sheet.auto_filter.ref, list(book["none"].values)) == (
        "A2",
        "A1:AB2",
        [("a",)],
    )


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_workbook_that_cannot_be_written(python, write, tmp_path):
    script = (
        "import resource, sys; from bddcanal._cli import main; "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)); sys.exit(main(sys.argv[1:]))"
    )
    earlier = write("out/r.xlsx", "earlier results")
    outcome = python("-B", "-c", script, "analyze", write("m.bnet", "x, a & b"), "--output", earlier)
    assert (outcome.status, outcome.err) == (1, f"bddcanal: error: {earlier}: File too large\n")
    assert [path.read_text() for path in earlier.parent.iterdir()] == ["earlier results"]


def test_the_best_order_follows_the_released_columns(command, write, tmp_path):
    command("analyze", write("m.bnet", "y, a & b\n"), "--path-length", "--output", tmp_path / "out.xlsx")
    header, row = openpyxl.load_workbook(tmp_path / "out.xlsx").worksheets[0].values
    assert (header[-3:-1], row[-3:-1]) == (("as_written", "apl_min_order"), ("a & b", "a b"))


@pytest.mark.filterwarnings("error")
def test_a_fraction_that_becomes_zero_is_reported():
    tiny = Fraction(1, 2**1100)
    with pytest.warns(UserWarning, match="in 3 cells of name, a tiny fraction becomes 0"):
        read_back([tiny, -Fraction(1, 2**1030), {"a": tiny}, Fraction(0), 1 - tiny])
    assert read_back([Fraction(1, 2**1022)])["t"]["A2"].value == 2.0**-1022
