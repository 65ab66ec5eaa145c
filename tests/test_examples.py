"""Run the example scripts and the notebook."""

import runpy
import shutil
from pathlib import Path

import nbformat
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
def test_examples(script, python, tmp_path, request):
    if script == "dask_cluster.py":
        request.getfixturevalue("dask")
    if script == "attractors.py":
        pytest.importorskip("biodivine_aeon")
    shutil.copytree(FOLDER, tmp_path / "examples")
    outcome = python(Path("examples") / script, cwd=tmp_path)
    assert outcome.status == 0, outcome.err
    assert PRINTED[script] in outcome.out


def shown(notebook):
    """List what each cell shows. A picture counts by its kind, as its bytes vary with the machine."""
    return [
        (cell.id, kind, "a picture" if kind.startswith("image/") else content)
        for cell in notebook.cells
        for output in cell.get("outputs", ())
        for kind, content in sorted((output.get("data") or {output.name: output.text}).items())
    ]


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_the_notebook_holds_its_current_outputs():
    stored = shown(nbformat.read(FOLDER / "tour.ipynb", as_version=4))
    current = shown(runpy.run_path(str(FOLDER.parent / "docs" / "make_notebook.py"))["executed"]())
    assert stored == current, "run make notebook"
    assert {kind for _, kind, _ in stored} >= {"stdout", "text/html", "image/png", "image/svg+xml"}
    texts = "\n".join(content for _, _, content in current)
    for words in ("26 rules in 3 models", "Fibroblast", "Chemokine", "supported rule", "D(1) is 1.027"):
        assert words in texts
