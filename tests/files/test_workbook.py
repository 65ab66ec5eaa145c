import io
import random
import sys
import zipfile

import openpyxl
import pytest

from bddcanal import BddcanalError, BooleanFunction, LimitError, ParseError, read_model
from bddcanal._files import workbook

AND = [["A", "B", "Y"], [0, 0, 0], [0, True, 0.0], [1, "0", False], [1, 1, 1]]
SHEET = "xl/worksheets/sheet1.xml"


def book(merge=(), hidden=(), **sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cells in merge:
            sheet.merge_cells(cells)
    made.save(stream := io.BytesIO())
    return stream.getvalue()


def edited(data, member, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as given, zipfile.ZipFile(stream := io.BytesIO(), "w", 8) as made:
        assert old in given.read(member)
        for name in given.namelist():
            made.writestr(name, given.read(name).replace(old, new) if name == member else given.read(name))
    return stream.getvalue()


def test_a_truth_table_with_a_title_and_merged_cells(write):
    data = book(["A1:C1", "A4:A5", "A6:A7"], one=[["My table"], [], *AND])
    assert read_model(write("t.xlsx", data)) == {"Y": BooleanFunction("A & B")}


def test_sheets_make_one_model(write):
    data = book(hidden=["old"], Y=AND, A=[["Y", "A"], [0, 1], [1, 0]], old=AND, empty=[], notes=[["Read me"]])
    with pytest.warns(UserWarning, match="hidden sheets are passed over: old"):
        model = read_model(write("t.xlsx", data))
    assert model == {"Y": BooleanFunction("A & B"), "A": BooleanFunction("!Y")}


def test_fit_takes_one_sheet(command, write):
    assert command("fit", write("t.xlsx", book(notes=[["Plate", 1]], data=AND))).out.startswith("Y = A & B\n")
    path = write("t.xlsx", book(one=AND[:3], two=[*AND, [1, "oops", 1]]))
    assert "--sheet: one, two" in command("fit", path).err
    assert command("fit", path, "--sheet", "ONE").out.startswith("Y = 0\n")
    assert "t.xlsx[two], line 6, column 2" in command("fit", path, "--sheet", "two").err


def test_formulas_need_their_saved_values(write):
    data = book(one=[*AND[:4], [1, 1, "=A5*B5"]])
    placeholder = edited(data, SHEET, b"<v />", b"<v>1</v>")
    for uncomputed in (edited(data, "xl/workbook.xml", b'fullCalcOnLoad="1"', b""), placeholder):
        with pytest.raises(ParseError, match="formula in cell C5"):
            read_model(write("t.xlsx", uncomputed))
    computed = edited(placeholder, "xl/workbook.xml", b'fullCalcOnLoad="1"', b"")
    assert read_model(write("t.xlsx", computed)) == {"Y": BooleanFunction("A & B")}


def test_wrong_dimensions_lose_no_row(write):
    data = edited(book(one=AND), SHEET, b'ref="A1:C5"', b'ref="A1:B2"')
    assert read_model(write("t.xlsx", data)) == {"Y": BooleanFunction("A & B")}


def test_damage_gives_the_same_text_or_an_error():
    data, generator = book(one=AND), random.Random(0)
    for damaged in (data[: len(data) // 2], edited(data, SHEET, b"</sheetData>", b"")):
        assert workbook.is_workbook(damaged)
        with pytest.raises(ParseError, match="damaged"):
            workbook.read_sheets(damaged, "t.xlsx")
    expected = workbook.read_sheets(data, None)
    for _ in range(60):
        damaged = bytearray(data)
        damaged[generator.randrange(len(data))] ^= 255
        try:
            assert workbook.read_sheets(bytes(damaged), None) == expected
        except BddcanalError as error:
            assert "workbook" in str(error)


def test_the_limit_on_size(monkeypatch):
    data = book(one=AND)
    monkeypatch.setattr(workbook, "_MAX_ROWS", 1000)
    with pytest.raises(LimitError, match="expands past"):
        workbook.read_sheets(edited(data, SHEET, b'<row r="5"', b'<row r="2000000000"'), "t.xlsx")
    monkeypatch.setattr(workbook, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(LimitError, match="limit of 1 MB"):
        workbook.read_sheets(edited(data, SHEET, b"<sheetData>", b"<sheetData>" + b" " * 2**20), "t.xlsx")


def test_without_openpyxl(command, write, monkeypatch):
    path = write("t.xlsx", book(one=AND))
    monkeypatch.setitem(sys.modules, "openpyxl.reader.excel", None)
    for name in ("fit", "analyze"):
        outcome = command(name, path)
        assert outcome.status == 1 and "bddcanal[excel]" in outcome.err


def test_escapes_are_undone_once():
    data = book(one=[["a_x000A_b_x0009_", "c_x005F_x000D_", "_x00E9__xD800_"]])
    assert workbook.read_sheets(data, None)[0].text == "a b\tc_x000D_\té\n"


def test_data_beside_rules_is_no_damaged_table(write):
    data = book(rules=[["Gene", "Rule"], ["Y", "A & B"]], states=AND[:3])
    assert read_model(write("t.xlsx", data)) == {"Y": BooleanFunction("A & B")}
    with pytest.raises(ParseError, match="lacks the one with"):
        read_model(write("t.xlsx", book(notes=[["Read me"]], one=AND[:4])))
