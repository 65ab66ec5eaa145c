"""A plugin of pytest that turns an unexpected skip into a failure, if BDDCANAL_STRICT_SKIPS is set.

A test skips when a package or a program is missing. That suits a developer's machine, but in CI it would hide
that the test no longer runs anywhere.
"""

import os

import pytest

NO_CORPUS = "the corpus of published models is not at ../shared/corpus"
NOT_WINDOWS = "only Windows behaves so"


def expected_reasons():
    reasons = {
        NO_CORPUS,  # the models belong to their authors, so a clone does not have them
        "R with BoolNet is not installed",  # .ci/run does not install R
        NOT_WINDOWS,
    }
    asked_for = os.environ.get("BDDCANAL_ENGINE")
    if asked_for in ("oxidd", "autoref"):  # otherwise CUDD is missing by accident
        reasons.add("needs CUDD")
    if asked_for == "autoref":
        reasons.add("too slow on dd.autoref")
    return reasons


def checked(report):
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("BDDCANAL_STRICT_SKIPS"):
        reason = report.longrepr[2].removeprefix("Skipped: ")
        if reason not in expected_reasons():
            report.outcome = "failed"
            report.longrepr = f"unexpected skip: {reason}\ntests/skips.py lists the expected ones"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return checked((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    """A whole module can skip as it is imported."""
    return checked((yield))
