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
