import io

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
    assert book.sheetnames == ["rule", "regulator", "model", "inputs"]
    for cells in (book["rule"]["B"][1:], book["regulator"]["C"][3::3]):
        assert [(cell.value, cell.data_type, cell.number_format) for cell in cells] == [
            (name, "s", "@") for name in NAMES
        ]
    header, _, row, *_ = book["rule"].values
    assert row[2:] == (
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
    assert header[-3:] == ("bias", "activities", "as_written")
    assert list(book["inputs"].values)[-1] == pytest.approx((3, 3, 8, 8 * 64 / 218, 8 * 24 / 56))


def test_characters_that_a_cell_cannot_hold():
    cells = read_back(["a\x07b", "c\uffff", "d\udc80", "e_x0041_", "#N/A"])["t"]["A"][1:]
    assert [cell.value for cell in cells] == [r"a\x07b", r"c\uffff", r"d\udc80", "e_x005F_x0041_", "#N/A"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_a_long_cell_is_cut_with_a_warning():
    with pytest.warns(UserWarning, match="cut 2 cells"):
        cells = read_back(["a" * 40_000, "😀" * 20_000, "b" * 32_767])["t"]["A"][1:]
    assert [cell.value[-3:] for cell in cells] == ["...", "...", "bbb"]
    assert max(len(cell.value.encode("utf-16-le")) for cell in cells) == 2 * 32_767


def test_a_long_table_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 2)
    sheets = {sheet.title: [value for (value,) in sheet.values] for sheet in read_back([1, 2, 3, 4])}
    assert sheets == {"t": ["name", 1, 2], "t 2": ["name", 3, 4]}
