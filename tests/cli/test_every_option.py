"""Each option of each subcommand does what it is told, or the command says why not.

The options come from the parser, so a new one fails here until VALUES has values for it.
"""

import argparse
import re
import shlex
import shutil
from contextlib import chdir, contextmanager
from itertools import count
from pathlib import Path

import pytest

from bddcanal._cli import analyze, compare, stability
from bddcanal._cli.parser import make_parser

EXAMPLES = Path(__file__).parents[2] / "examples"
(_COMMANDS,) = (each for each in make_parser()._actions if isinstance(each, argparse._SubParsersAction))
OPTIONS = {
    name: {action.option_strings[0]: action for action in parser._actions[1:] if action.option_strings}
    for name, parser in _COMMANDS.choices.items()
}

HARD = "a & b & ~c | c & d & e | ~a & ~d & f | b & ~e & ~f"  # whose best order takes a search
MODEL = f'targets, factors\na, {HARD}\nb, a & (c | d)\nc, b | ~a & e\n"N-1", a & b\n'

# Calls in which the options have different effects. The first of each subcommand is its plainest.
CALLS = [
    "analyze m.bnet",
    "analyze m.bnet --path-length",
    "analyze m.bnet --per regulator",
    "analyze m.bnet --per model --format csv",
    "analyze m.bnet --per inputs --format json",
    "analyze m.bnet --summary",
    "analyze m.bnet --output rows.csv",
    f'rule "{HARD}"',
    "rule --model m.bnet --target a --format csv",
    "rule --truth-table 0110100110010111 --draw d.dot --tree",
    "network m.bnet",
    "network m.bnet --format csv",
    "network m.bnet --output nulls --count 2",
    "network m.bnet --draw w.dot",
    "network folder --format csv",
    "knockout m.bnet",
    "knockout m.bnet --fix d=0 --output mutant.bnet",
    "count 4",
    "count 3 --levels 3",
    "sample 6 --depth 2 --seed 5",
    "sample 4 --depth 4 --seed 5",
    "compare 2",
    "compare 6 --depth 0 --count 4",
    "compare 120 --depth 3",
    "fit knockouts.csv",
    "fit knockouts.csv --format csv --count 0",
    "fit pathway.csv --time time --tolerance auto",
]
# Two values for each option that takes any, unless it has choices.
VALUES = {
    "--around": ("b", "c"),
    "--budget": ("0", "1"),
    "--core": ("parity", "formula"),
    "--count": ("3", "5"),
    "--depth": ("1", "2"),
    "--draw": ("one.dot", "two.dot"),
    "--fix": ("a=0", "b=1"),
    "--format": ("json", "csv"),
    "--ignore": ("Toxin", "Oxygen"),
    "--input-format": ("sbml", "aeon"),
    "--jobs": ("2", "3"),
    "--keep": ("signs", "depth"),
    "--layer-sizes": ("2", "1"),
    "--layers": ("1", "2"),
    "--levels": ("4", "5"),
    "--max-inputs": ("1", "2"),
    "--max-memory": ("1", "2"),
    "--max-nodes": ("1", "2"),
    "--max-seconds": ("50", "60"),
    "--max-variables": ("1", "2"),
    "--measures": ("bias", "activities"),
    "--model": ("folder/m.bnet", "m.bnet"),
    "--output": ("one.csv", "two.csv"),
    "--outputs": ("2", "4"),
    "--per": ("model", "inputs"),
    "--plot": ("one.svg", "two.svg"),
    "--replicates": ("all", "none"),
    "--seed": ("1", "2"),
    "--series": ("Signal", "Brake"),
    "--sheet": ("one", "two"),
    "--target": ("Toxin", "Oxygen"),
    "--time": ("Toxin", "Oxygen"),
    "--tolerance": ("0.3", "0.4"),
    "--weight": ("5", "7"),
}
# These act only on an input that calls for them, such as a hard rule, a copy or a missing value.
CONDITIONAL = {
    *("--max-variables", "--max-nodes", "--max-seconds"),
    *("--multistate", "--unique", "--skip-missing", "--binarize", "--unfold"),
}
# In these calls an option asks for what happens anyway, or acts only on other inputs.
HARMLESS = {
    ("analyze m.bnet --output rows.csv", "--summary"),
    ("rule --truth-table 0110100110010111 --draw d.dot --tree", "--budget"),
    ("compare 2", "--budget"),
    ("sample 6 --depth 2 --seed 5", "--essential"),
    ("sample 4 --depth 4 --seed 5", "--essential"),
    ("fit pathway.csv --time time --tolerance auto", "--time-series"),
    ("fit pathway.csv --time time --tolerance auto", "--supported"),
}


@pytest.fixture
def run(command, tmp_path, monkeypatch):
    """Run a call in a new folder. Return its messages, and everything else that it did."""
    folders, pools = count(), []

    @contextmanager
    def no_workers(jobs):
        pools.append(jobs)
        yield None

    for module in (analyze, compare, stability):
        monkeypatch.setattr(module, "workers", no_workers)

    def run_call(*words):
        folder = tmp_path / str(next(folders))
        shutil.copytree(EXAMPLES / "data", folder)
        (folder / "folder").mkdir()
        for name, text in {
            "m.bnet": MODEL,
            "folder/m.bnet": MODEL,
            "folder/n.bnet": "a, a & b & c\n",
        }.items():
            (folder / name).write_text(text)
        pools.clear()
        with chdir(folder):
            status, out, err = command(*words)
        files = {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
        return err, (status, out, files, [*pools])

    return run_call


def given(option, action, which=0):
    return [option] if action.nargs == 0 else [option, VALUES[option][which]]


def is_called_idle(option, messages):
    return bool(re.search(rf"note: (--\S+ |and )*{option}\b(,? --\S+| and)* ha(s|ve) no effect", messages))


def test_every_subcommand_has_a_call():
    assert {call.split()[0] for call in CALLS} == set(OPTIONS)


@pytest.mark.parametrize("call", CALLS)
def test_an_option_has_an_effect_or_else_a_note(run, call):
    words = shlex.split(call)
    messages, plain = run(*words)
    assert (plain[0], "no effect" in messages) == (0, False)
    is_plainest = call == next(each for each in CALLS if each.startswith(words[0]))
    faults = []
    for option, action in OPTIONS[words[0]].items():
        if option in words or option in CONDITIONAL or (call, option) in HARMLESS:
            continue
        if option == "--plot" and not is_plainest:  # it is slow
            continue
        if option == "--max-memory" and "--budget" in OPTIONS[words[0]]:  # they limit one search
            told = is_called_idle(option, run(*words, option, 1)[0])
            assert told == is_called_idle("--budget", run(*words, "--budget", 1)[0])
            continue
        messages, done = run(*words, *given(option, action))
        if is_called_idle(option, messages):
            if done[:3] != plain[:3]:
                faults.append(f"{option} has an effect, though a note denies it")
        elif done == plain:
            faults.append(f"{option} is ignored in silence")
    assert faults == []


@pytest.mark.parametrize(
    ("name", "option"),
    [(name, option) for name in OPTIONS for option, action in OPTIONS[name].items() if action.nargs != 0],
)
def test_a_repeated_option_adds_up_or_else_warns(command, tmp_path, monkeypatch, name, option):
    seen = []
    monkeypatch.setattr(f"bddcanal._cli.{name}.run", lambda options: seen.append(options) or False)
    monkeypatch.chdir(tmp_path)
    action = OPTIONS[name][option]
    first, last = given(option, action), given(option, action, 1)
    calls = (first, last, first + last, last + last)
    warned = [f"only the last counts: {option} {last[1]}" in command(name, 4, *call).err for call in calls]
    one, two, both, _ = (getattr(options, action.dest) for options in seen)
    if action.nargs == "+" and option != "--layer-sizes":  # whose list is one value
        assert both == one + two
    assert both == two or both == one + two
    assert warned == [False, False, both == two, False]


@pytest.mark.parametrize("name", OPTIONS)
def test_every_output_is_checked_before_the_work(run, command, write, tmp_path, name):
    words = shlex.split(next(call for call in CALLS if call.startswith(name)))
    outputs = [option for option, action in OPTIONS[name].items() if action.metavar in ("FILE", "FOLDER")]
    outputs = [option for option in outputs if option != "--model"]
    assert outputs
    for option in outputs:
        is_folder = OPTIONS[name][option].metavar == "FOLDER"
        kept = write("kept/null-001.bnet" if is_folder else f"kept-{VALUES[option][0]}", "earlier")
        kept.chmod(0o444)
        messages, (status, out, *_) = run(*words, option, kept.parent if is_folder else kept)
        assert (status, out, "is read-only" in messages, kept.read_text()) == (2, "", True, "earlier")
        messages, (status, out, *_) = run(*words, option, kept / "below" / VALUES[option][0])
        assert (status, out) == (2, "")
        for other in outputs[: outputs.index(option)]:
            messages, (status, out, files, _) = run(*words, other, "same.svg", option, "./same.svg")
            assert (status, out, Path("same.svg") in files) == (2, "", False)
            assert "would both write" in messages or "must end in" in messages


@pytest.mark.parametrize("name", OPTIONS)
@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx", "bnet", "sbml", "pdf"])
def test_an_output_holds_what_its_name_says_or_else_a_note(run, name, suffix):
    words = shlex.split(next(call for call in CALLS if call.startswith(name)))
    messages, (status, _, files, _) = run(*words, "--output", f"out.{suffix}")
    starts = {"csv": rb"\w+,\w", "json": rb"[\[{]", "xlsx": b"PK", "bnet": b"#"}
    is_true = suffix in starts and re.match(starts[suffix], files.get(Path(f"out.{suffix}"), b""))
    assert status == 2 or bool(is_true) != bool(re.search(rf"out\.{suffix} will be", messages))


@pytest.mark.parametrize(
    ("start", "repeated", "joined"),
    [
        ("network m.bnet", "--keep bias --keep signs", "--keep bias signs"),
        ("network", "--keep bias --keep signs m.bnet", "m.bnet --keep bias,signs"),
        ("network", "--keep bias m.bnet --keep none", "m.bnet --keep none"),
        ("network m.bnet", "--keep none --keep signs", "--keep signs"),
        ("compare 3", "--depth 0 --depths 3", "--depth 0 3"),
        ("count 2", "--depth 2 --depth 0 --depth 1 --depth 2", ""),
        ("fit cycle.csv --time time", "--target A --target B --target C --target a", ""),
    ],
)
def test_repeats_give_what_one_option_would(run, start, repeated, joined):
    messages, done = run(*start.split(), *repeated.split())
    assert (done[0], done) == (0, run(*start.split(), *joined.split())[1])
    assert ("only the last counts" in messages) == ("none" in repeated)


def test_each_target_is_fitted_as_it_would_be_alone(command):
    call = ("fit", EXAMPLES / "data" / "knockouts.csv", "--format", "csv", "--tolerance", "auto")
    alone = [row for target in ("Growth", "Toxin") for row in command(*call, "--target", target).rows]
    assert command(*call, "--target", "Growth", "--target", "Toxin").rows == alone
    assert {row["target"] for row in alone} == {"Growth", "Toxin"}


@pytest.mark.parametrize(
    ("call", "note"),
    [
        ("analyze m.bnet --output r.xlsx --per model --decimal", "--per and --decimal have no effect"),
        ("analyze m.bnet --per regulator --measures bias activities", "no effect for bias,"),
        ("analyze m.bnet --per regulator --path-length --output r.csv", "--path-length adds no column"),
        ("count 3 --format table --output r.csv", "--format has no effect"),
        ("rule a --draw d.dot --tree --unfold", "--unfold has no effect"),
    ],
)
def test_notes_on_combinations(run, call, note):
    messages, (status, *_) = run(*call.split())
    assert (status, note in messages) == (0, True)


def test_a_mutant_does_not_replace_its_model_in_a_folder(command, write):
    model = write("one/m.bnet", "a, b & c\n")
    outcome = command("knockout", model.parent, "--fix", "b=1", "--output", model)
    assert (outcome.status, model.read_text()) == (2, "a, b & c\n")


@pytest.mark.parametrize("words", [["m.bnet", "folder/m.bnet"], ["folder"], ["old.sbml", "new.sbml"]])
def test_compare_sends_models_to_the_recipe(run, words):
    messages, (status, *_) = run("compare", *words)
    heading, page = re.search(r'see "(.*)" in (\S+)', messages).groups()
    assert (status, f"## {heading}\n" in (EXAMPLES.parent / page).read_text("utf-8")) == (2, True)
    assert "expected a whole number" in run("compare", "2.5")[0]
