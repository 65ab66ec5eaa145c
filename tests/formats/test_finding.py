"""Folders and archives: what gives rows, what is named, and what is passed over."""

import gzip
import io
import zipfile
from pathlib import Path

import pytest

from bddcanal import BooleanFunction, ParseError, analyze, read_model
from conftest import ROOT

MODEL = "targets, factors\nZor, Kel ^ Vam\n"
TABLES = {
    "Zor.csv": "Kel, Zor, Zor\n0, 0, 0\n0, 1, 0\n1, 0, 0\n1, 1, 1\n",
    "Kel.csv": "Vam, Kel\n0, 1\n1, 0\n",
}
INPUT_LIST = {"external_components.ALL.txt": "Vam\nNur\n"}
NO_MODELS = {
    "aliases.csv": "old_id,symbol\nZor,ZOR1\nKel,Kel\nVam,VAM2\n",
    "synonyms.tsv": "Zor\tZOR1|ZR\nKel\tKEL|K2|Kel\nVam\tVAM2\n",
    "annotations.csv": "Gene,Function\nZor,kinase\nKel,binding and transport\nVam,receptor\nNur,ligand\n",
    "edges.csv": "target,factor\nZor,Kel\nZor,Vam\nKel,Zor\nVam,Kel\n",
    "weights.txt": "Gene1\tGene2\tStrength\ng7\tg7\t5\ng1\tg7\t5\n",
    "types.txt": "Species\tType\na\tprotein\nb\tprotein\nc\tgene\n",
    "start.txt": "Genes\tValues\n['Zor']\t[2]\n",
    "levels.csv": "Gene,Expression\nZor,1\nKel,0\n",
    "states.csv": "Kel,Vam,Zor\n0,1,0\n1,1,0\n",
    "initial.txt": "Zor = True\nKel = False\nVam = Random\n",
    "settings.txt": "method = sync\nsteps = 100\nverbose = true\nname = run1\n",
    "DESCRIPTION": "Package: zorro\nAuthor: Kel and Vam\nLicense: MIT | GPL\nVersion: 1.2\n",
    "timing.txt": "models/10_0.txt\nControl (old,new):  5.45, 0.019\nCombined (old,new):  6.02, 0.09\n",
    "run.out": "loading net\nstep 1: done\nZor, Kel & Vam\nstep 2: done\nall runs ended well\nbye now\n",
    "code.zig": "fn f() void {\n  x *= y;\n  ok = a and b;\n  return ok;\n}\n",
    "notes.Rnw": "\\section{Example}\n\\begin{verbatim}\ntargets, factors\nNur, Lom & Kip\n\\end{verbatim}\n",
    "preamble.txt": "0\n1\n0007_Kel\n0\t1\n1\t0\n",
    "data.json": '{\n"a": "b",\n"b": "a"\n}',
    "icon.xpm": '"a \tc",\n"& \tc",\n"! \tc",\n"| \tc",\n"c \ta",\n',
    "empty.txt": "",
}
FOREIGN = {
    "edges.sif": ("Kel -> Zor\nVam -| Zor\nZor -> Kel\n", "SIF", False),
    "signs.txt": ("Kel\t1\tZor\nVam\t-1\tZor\n", "SIF", False),
    "map.xml": ('<sbml xmlns:celldesigner="c"><model><listOfSpecies/></model></sbml>', "CaSQ", False),
    "kinetic.sbml": ("<sbml><model><listOfReactions/></model></sbml>", "no qual content", False),
    "net.net": ("Kel&^Vam -> Zor\nNur -| Zor\nZor -> Kel\n", "boolSim", True),
    "m.json": ('{"Model": {"Variables": [{"RangeTo": 1}], "Relationships": []}}', "BMA", True),
    "Transitions.csv": ("Transitions_ID,Target,Level,Rule\nt1,Zor,1,Kel & Vam\n", "TabularQual", True),
    "levels.mnet": ("Zor:2 <- Kel:1 & Vam\nKel <- Zor:2\n", "mnet", True),
    "adam.txt": ("f1 = x1*x2+x3\nf2 = x1\nf3 = x2+1\n", "polynomials", True),
}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def places(analysis, folder):
    return [(Path(row["model"]).relative_to(folder).as_posix(), row["target"]) for row in analysis.rows]


@pytest.mark.parametrize("name", NO_MODELS)
def test_what_lies_beside_models_gives_no_rows(write, tmp_path, name):
    write("net.bnet", MODEL)
    path = write(name, NO_MODELS[name])
    analysis = analyze(tmp_path)
    assert places(analysis, tmp_path) == [("net.bnet", "Zor")]
    assert (analysis.errors, analysis.skipped, analysis.passed_over) == ((), (), (str(path),))


@pytest.mark.parametrize(
    "name", ["aliases.csv", "edges.csv", "start.txt", "types.txt", "levels.csv", "weights.txt"]
)
def test_a_list_of_pairs_is_refused_even_by_name(write, name):
    with pytest.raises(ParseError, match="no model"):
        read_model(write(name, NO_MODELS[name]))


@pytest.mark.parametrize(
    "text",
    [
        "Zor = Kel AND Vam",
        "Zor, Kel | Vam",
        "Zor,Kel|Vam\nKel,Zor",
        "a = b\nb = c\nc = a",
        "Zor* = Kel\nVam* = Nur",
        "Gene\tRule\ng1\tnot (g3)\ng2\t( g1 )\ng3\t( g2 )",
        "A model of mine\nBOOLEAN RULES\nZor = Kel OR Vam\nKel = Zor",
        "".join(f"x{i} = True\n" for i in range(3000)) + "x1* = x2 and x3",
    ],
    ids=lambda text: text[:20],
)
def test_small_models_are_found(write, tmp_path, text):
    path = write("model.txt", text)
    assert [row["target"] for row in analyze(tmp_path).rows] == list(read_model(path))


def test_mere_copies_are_read_only_by_name(write, tmp_path):
    write("net.bnet", MODEL)
    path = write("chain.txt", "a = b\nb = c")
    analysis = analyze(tmp_path)
    assert (len(analysis.rows), analysis.warnings, analysis.passed_over) == (1, (), (str(path),))
    assert list(read_model(path)) == ["a", "b"]


@pytest.mark.parametrize("name", FOREIGN)
def test_formats_that_we_do_not_read_are_named(write, tmp_path, name):
    content, words, has_rules = FOREIGN[name]
    write("net.bnet", MODEL)
    path = write(name, content)
    analysis = analyze(tmp_path)
    (message,) = analysis.errors + analysis.warnings
    assert words in message
    assert (len(analysis.rows), bool(analysis.errors), analysis.skipped) == (1, has_rules, ())
    with pytest.raises(ParseError, match=words):
        read_model(path)


@pytest.mark.parametrize("extra", [INPUT_LIST, {}])
def test_cell_collective_tables_make_one_model(write, tmp_path, extra):
    files = {f"cc/{name}": content for name, content in {**TABLES, **extra}.items()}
    for name, content in files.items():
        write(name, content)
    for path in (tmp_path / "cc", write("cc.zip", zipped(files))):
        model = read_model(path)
        assert model == {"Kel": BooleanFunction("!Vam"), "Zor": BooleanFunction("Kel & Zor")}
        assert model.inputs == (("Vam", "Nur") if extra else ("Vam",))
    analysis = analyze(tmp_path)
    assert places(analysis, tmp_path) == [(m, t) for m in ("cc.zip/cc", "cc") for t in ("Kel", "Zor")]
    assert analysis.passed_over == ()


def test_a_bad_table_costs_only_itself(write, tmp_path):
    more = {"Nur.csv": "Kel, Vam, Nur\n0, 0, 1\n0, 1, 1\n", "KEY.csv": "id,name\nS_1,Zor\n"}
    for name, content in {**TABLES, **INPUT_LIST, **more}.items():
        write(name, content)
    analysis = analyze(tmp_path)
    assert [row["target"] for row in analysis.rows] == ["Kel", "Zor"]
    assert ["Nur.csv" in error for error in analysis.errors] == [True]
    assert ["KEY.csv" in warning for warning in analysis.warnings] == [True]


def test_archives_are_read_as_folders(write, tmp_path):
    inner = zipped({"deep.bnet.gz": gzip.compress(MODEL.encode())})
    files = {
        "b\\net.txt": MODEL,
        "a.zip": inner,
        "__MACOSX/._net.bnet": "\0",
        "../up.bnet": MODEL,
        **NO_MODELS,
    }
    path = write("in/all.zip", zipped(files))
    analysis = analyze(path)
    assert [place for place, _ in places(analysis, path)] == ["a.zip/deep.bnet.gz", "../up.bnet", "b/net.txt"]
    assert (analysis.errors, len(analysis.passed_over)) == ((), len(NO_MODELS))
    assert list(tmp_path.rglob("*")) == [path.parent, path]
    with pytest.raises(ParseError, match="several models"):
        read_model(path)


def test_an_archive_of_one_model_is_that_model(write):
    for path in (
        write("m.txt.gz", gzip.compress(b"Zor, Kel")),
        write("m.zip", zipped({"m.txt": "Zor, Kel"})),
    ):
        assert read_model(path) == {"Zor": BooleanFunction("Kel")}


@pytest.mark.parametrize("files", [{}, NO_MODELS])
def test_a_named_archive_must_hold_a_model(write, files):
    with pytest.raises(ParseError, match=r"this archive .* in no format that bddcanal reads"):
        read_model(write("m.zip", zipped(files)))


def test_a_workbook_of_rules_or_tables(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    book.active.append(["Gene", "Rule"])
    book.active.append(["Zor", "Kel & Zor"])
    book.save(tmp_path / "rules.xlsx")
    assert read_model(tmp_path / "rules.xlsx") == {"Zor": BooleanFunction("Kel & Zor")}
    book.active.delete_rows(1, 2)
    book.active.append(["Tables of my model"])
    for name, table in TABLES.items():
        sheet = book.create_sheet(name.removesuffix(".csv"))
        for line in table.splitlines():
            sheet.append(line.split(", "))
    book.save(tmp_path / "tables.xlsx")
    assert read_model(tmp_path / "tables.xlsx") == {
        "Zor": BooleanFunction("Kel & Zor"),
        "Kel": BooleanFunction("!Vam"),
    }


@pytest.mark.parametrize("folder", ["bddcanal", "benchmarks", "docs", "examples/data"])
def test_our_own_sources_and_data_give_no_rows(folder):
    assert analyze(ROOT / folder).rows == ()
