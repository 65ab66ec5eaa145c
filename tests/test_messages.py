"""Messages are grouped and chosen by what they are about, never by what their text happens to contain."""

import pandas as pd
import pytest

from bddcanal import analyze, fit, fit_model, limits
from bddcanal._errors import listed

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def test_one_cause_makes_one_message_whatever_its_particulars(write):
    path = write("m.bnet", "A {title} of 'one\nand {0} more\nx, a & b & c\ny, a & b & c & d\nz, a")
    with limits(variables=2):
        analysis = analyze(path)
    (warning,), (error,) = analysis.warnings, analysis.errors
    assert """"A {title} of 'one" is no rule""" in warning and warning.endswith("(2 in all; also line 2)")
    assert "target x: the function has 3 variables" in error and error.endswith("(2 in all; also y)")


def test_rule_finds_its_own_messages_in_a_file_whose_name_looks_like_a_place(command, write):
    path = write("a, target y: b/m.bnet", "My model\nx, a &\ny, b |\nz, a")
    assert "line 3" in command("rule", "--model", path, "y").err
    assert "taken as a title" in command("rule", "--model", path, "z").err


def test_the_library_spells_options_but_leaves_names_alone():
    frame = pd.DataFrame({"run --time": list("aaabbb"), "x": [0, 1, 0, 1, 0, 1]})
    assert "series='run --time' keeps the runs apart" in fit_model(frame).warnings[-1]


def test_fit_and_fit_model_read_the_same_cells():
    frame = pd.DataFrame({"id": list("pqrstuvw"), "a": list("+-") * 4, "b": ["no", "Yes"] * 4})
    assert list(fit_model(frame)) == ["a", "b"]
    assert str(fit(frame, "b").function) == "!a"


def test_a_file_that_cannot_be_written_does_not_cost_the_report(command, write, tmp_path, monkeypatch):
    def fail(path, _):
        raise OSError(28, "No space left on device", path)

    monkeypatch.setattr("bddcanal._cli.fit.write_whole", fail)
    outcome = command("fit", write("d.csv", "a,y\n0,0\n1,1\n"), "--output", tmp_path / "m.bnet")
    assert (outcome.status, "y = a" in outcome.out, "m.bnet: No space left" in outcome.err) == (1, True, True)


def test_a_cut_list_keeps_its_conjunction():
    assert [listed("abcd", 4), listed("abcd", 2), listed("abcd", 2, "or")] == [
        "a, b, c, d",
        "a, b and 2 more",
        "a or b or 2 more",
    ]
