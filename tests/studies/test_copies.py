import pytest

from bddcanal import Model, analyze


@pytest.fixture
def folder(write, tmp_path):
    write("a/net.bnet", "targets, factors\nZor, Kel & !Vam\nKel, Zor | Vam\n")
    write("b/net.txt", "Kel* = Vam or Zor\r\nVam* = Vam\r\nZor* = not (Vam or not Kel)\r\n")
    write("c/net.bnet", "targets, factors\nZor, Kel & Vam\nKel, Zor | Vam\n")
    return tmp_path


def test_a_copy_keeps_its_rows_and_is_named(folder, command):
    outcome = command("analyze", folder, "--format", "csv")
    assert (outcome.status, len(outcome.rows)) == (0, 7)
    (note,) = outcome.err.splitlines()
    assert f"note: {folder / 'b/net.txt'} repeats the rules of {folder / 'a/net.bnet'}" in note
    with pytest.warns(UserWarning, match="repeats"):
        assert len(analyze(folder).warnings) == 1


@pytest.mark.filterwarnings("error")
def test_unique_counts_each_model_once(folder, command):
    kept = [str(folder / name) for name in ("a/net.bnet", "c/net.bnet") for _ in range(2)]
    assert [row["model"] for row in analyze(folder, unique=True).rows] == kept
    assert [row["model"] for row in command("analyze", folder, "--unique", "--format", "csv").rows] == kept


@pytest.mark.filterwarnings("error")
def test_models_of_one_shape_are_no_copies():
    rules = ("a & b", "a | b", "a & !b", "a & c", "y", "!y")
    assert analyze([Model({"y": rule}) for rule in rules]).warnings == ()


@pytest.mark.parametrize(
    ("name", "one", "two"),
    [
        ("m.aeon", "B -> A\nA -> B\n$A: B\n$B: f(A)\n", "B -> A\nA -> B\nC -> B\n$A: B\n$B: f(A, C)\n"),
        ("m.bnet", "A, B\nB, A & & C\n", "A, B\nB, A | | D\n"),
        ("m.bnet", "A, B\n", "A, B\nB, A | | D\n"),
        ("m.bnet", "A, B\nB, A | | D\n", "A, B\n"),
    ],
)
def test_a_model_that_lacks_a_rule_is_no_copy_and_has_none(name, one, two, write, tmp_path, command):
    write(f"one/{name}", one)
    write(f"two/{name}", two)
    outcome = command("analyze", tmp_path, "--unique", "--format", "csv")
    assert [row["target"] for row in outcome.rows] == ["A", "A"]
    assert "repeat" not in outcome.err


def test_many_copies_are_counted_in_one_line(write, tmp_path, command):
    for i in range(40):
        write(f"m{i:02}.bnet", f"A, B & c{i % 10}\n")
    (note,) = command("analyze", tmp_path, "--unique").err.splitlines()
    assert "30 models repeat the rules of an earlier one" in note
    with pytest.warns(UserWarning, match="10 warnings"):
        assert sum(warning.count(".bnet") for warning in analyze(tmp_path).warnings) == 40
