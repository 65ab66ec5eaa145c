"""interface.txt pins the names, parameters, options and columns. Lines are added to it, and never removed."""

import inspect
import pickle
import re
import sys
import traceback
import typing

import pytest

import bddcanal
import interface

PINNED = set(interface.PINNED.read_text().splitlines())


@pytest.fixture(scope="module")
def facts():
    digits = sys.get_int_max_str_digits()
    yield set(interface.facts())
    sys.set_int_max_str_digits(digits)


def test_nothing_released_is_lost_or_changed(facts):
    assert sorted(PINNED - facts) == []


def test_nothing_is_public_by_accident(facts):
    assert sorted(facts - PINNED) == [], "if these are meant to be public, run python tests/interface.py"


def public_callables():
    for name in bddcanal.__all__:
        value = getattr(bddcanal, name)
        if not inspect.isclass(value):
            yield value
            continue
        for key, member in vars(value).items():
            member = getattr(member, "fget", None) or getattr(member, "__func__", member)
            if inspect.isfunction(member) and (key.endswith("__") or not key.startswith("_")):
                yield member


def test_tools_can_read_every_signature_and_find_only_public_names():
    for function in public_callables():
        shown = f"{inspect.signature(function)} {typing.get_type_hints(function)}"
        assert not re.search(r"bddcanal\._|[ (]_\w|FunctionLike", shown), function
    for name in bddcanal.__all__:
        typing.get_type_hints(getattr(bddcanal, name))


def test_hints_name_the_types_of_other_packages_without_importing_them_at_the_start(python):
    program = """if True:
        import sys, typing, bddcanal
        print(sorted({"pandas", "matplotlib", "networkx", "concurrent.futures"} & set(sys.modules)))
        sys.modules["pandas"] = None  # as if it were not installed
        for method in (bddcanal.Model.to_networkx, bddcanal.Analysis.to_frame):
            print(typing.get_type_hints(method)["return"].__name__)
    """
    assert python("-c", program).out.split() == ["[]", "DiGraph", "Any"]


@pytest.mark.parametrize(
    ("call", "shown"),
    [
        (lambda _: bddcanal.depth("a &"), "bddcanal.ParseError"),
        (bddcanal.read_model, "bddcanal.ParseError"),
        (bddcanal.fit_model, "bddcanal.ParseError"),
        (lambda _: bddcanal.Model({"a": "b"}).fix({"c": 0}), "ValueError"),
        (lambda _: bddcanal.fit_model(interface.EXAMPLES / "data" / "cycle.csv", time="day"), "ValueError"),
    ],
)
def test_tracebacks_name_public_errors(write, call, shown):
    with pytest.raises(ValueError) as caught:
        call(write("binary.bnet", bytes(range(256))))
    assert traceback.format_exception_only(caught.value)[0].startswith(f"{shown}: ")
    again = pickle.loads(pickle.dumps(caught.value))
    assert (type(again), str(again)) == (caught.type, str(caught.value))


def test_pickles_that_name_private_modules_still_open():
    error = pickle.loads(b"cbddcanal._errors\nParseError\n(Vno rule\ntR}Vline\nI3\nsb.")
    assert (type(error), str(error)) == (bddcanal.ParseError, "line 3: no rule")
    assert pickle.loads(b"cbddcanal._canalization.definitions\ndepth\n.") is bddcanal.depth
