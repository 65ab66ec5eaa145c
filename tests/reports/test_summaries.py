"""The readable tables per model and per inputs."""

import os

from bddcanal._reports.tables import readable


def test_per_model_fits_80_columns(command, write, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    write("one/a.bnet", "x, a & b & c\n")
    write("only/b.bnet", "x, a ^ b ^ c\ny, x | x & a\n")
    shown = command("analyze", tmp_path, "--per", "model").out.replace(os.sep, "/")
    lines = [" ".join(line.split()) for line in shown.splitlines()]
    assert sum(line.startswith("model ") for line in lines) == 2
    assert {"one/a.bnet 1 0 1 0 0 0.94", "only/b.bnet 0 of 1 1 2.50 2.00 0.50"} <= set(lines)


def test_an_exact_value_is_not_marked_as_rounded():
    assert [readable(value) for value in (3.0, 0.375, 1 / 3, 3.00001)] == ["3", "0.375", "≈0.3333", "≈3"]


def test_per_inputs_states_its_assumption(command, write, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    out = command("analyze", write("m.bnet", "x, a & (b | c)\ny, a | b & !c\n"), "--per", "inputs").out
    text = " ".join(out.split())
    assert "3 3 2 0.59 0.86 0.184 2.00 1.000" in text
    assert "3 2 2 0.86 (0 to 2) 2.00 (2 to 2)" in text
    assert "take the rules as independent" in text
