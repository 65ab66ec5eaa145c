"""Run the example scripts and the notebook."""

import ast
import json
import shutil
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent.parent / "examples"
PRINTED = {
    "attractors.py": "the model has 64 attractors",
    "circuit.py": "grant1: depth 3 of 9",
    "dask_cluster.py": "<Analysis: 11 rows",
    "fit_data.py": "60 of the 60 misfits are wrong rows",
    "model.py": "Growth: 36 inputs, depth 7",
    "path_lengths.py": "46071/15506",
    "wide_rule.py": "core variables: 40",
}


@pytest.mark.parametrize("script", sorted(path.name for path in FOLDER.glob("*.py")))
def test_examples(script, python, tmp_path):
    if script == "attractors.py":
        pytest.importorskip("biodivine_aeon")
    shutil.copytree(FOLDER, tmp_path / "examples")
    outcome = python(Path("examples") / script, cwd=tmp_path)
    assert outcome.status == 0, outcome.err
    assert PRINTED[script] in outcome.out


def test_the_notebook(monkeypatch, capsys):
    """Run each cell as Jupyter would, and ask the value of its last line for its displays."""
    monkeypatch.chdir(FOLDER)
    names, shown = {}, {}
    for cell in json.loads(Path("tour.ipynb").read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            *statements, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(statements, []), "tour.ipynb", "exec"), names)
            value = eval(compile(ast.Expression(last.value), "tour.ipynb", "eval"), names)
            methods = (
                getattr(value, f"_repr_{kind}_", None) for kind in ("html", "svg", "png", "mimebundle")
            )
            shown[type(value).__name__] = [method() for method in methods if method]
    assert "26 rules in 3 models" in shown["Analysis"][0]
    assert "Fibroblast" in shown["Model"][0]
    assert "Chemokine" in shown["Decomposition"][0]
    assert "Chemokine" in str(shown["Fit"])
    assert any(b"PNG" in display[:4] for display in shown["PaperFigure"] if display)
    assert "<svg" in str(shown["BooleanFunction"]) or not shutil.which("dot")
    assert "D(1) is 1.027" in capsys.readouterr().out
