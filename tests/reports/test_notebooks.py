import xml.etree.ElementTree as ET

import pytest

from bddcanal import BooleanFunction, analyze, decompose, parse_model

NASTY = '<b>&amp;"x"\\N $_{%}'


def test_notebook_displays():
    f = BooleanFunction.from_truth_table([0, 1, 1, 0, 0, 0, 0, 0], [NASTY, "a", "b"])
    page = ET.fromstring(decompose(f)._repr_html_())
    assert "".join(page.find("p").itertext()) == f"({NASTY}+1)⋅(a+b)"
    assert [cell.text for cell in page.iter("td")] == ["1", f"{NASTY} = 1", "0", "core", "a, b", None]
    assert decompose('!"a_1$}" & b')._repr_latex_() == r"$(\text{a}\_\text{1}\$\} + 1) \cdot \text{b}$"
    table = ET.fromstring(parse_model('"<i>", a & !b')._repr_html_())
    assert [cell.text for cell in table.iter("td")] == ["<i>", "a & !b", "2", "2", "2", "0", "nested"]


def test_an_analysis_shows_its_summary_and_its_messages(write):
    with pytest.warns(UserWarning):
        analysis = analyze(write("m.bnet", "x, a & b & c\ny, <i> &\n"))
    page = ET.fromstring(analysis._repr_html_())
    assert page[0].text == "1 rule in 1 model"
    assert [cell.text for cell in page[1].find("tbody")[1]] == ["nested", "1", "100.0%", "1", "100.0%"]
    assert [cell.text for cell in page[-1].iter() if cell.text] == ["errors: 1", *analysis.errors]
    assert "No rules" in analyze([])._repr_html_()
