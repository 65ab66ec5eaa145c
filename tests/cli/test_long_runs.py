import json
import os
import signal
import subprocess
import sys

import pytest

from bddcanal._studies import batch
from strategies import product_bit


@pytest.fixture
def interrupted_at_stop(monkeypatch, write, tmp_path):
    describe = batch.describe

    def interrupt(known, request, cells):
        if cells["target"] == "stop":
            raise KeyboardInterrupt
        return describe(known, request, cells)

    monkeypatch.setattr(batch, "describe", interrupt)
    write("models/a.bnet", "first, a & b\n")
    write("models/b.bnet", "stop, a | b\n")
    return tmp_path / "models"


@pytest.mark.parametrize("format", ["table", "csv", "json"])
def test_ctrl_c_keeps_the_finished_rows(interrupted_at_stop, command, format):
    outcome = command("analyze", interrupted_at_stop, "--format", format)
    assert (outcome.status, outcome.out.count("first"), "incomplete" in outcome.err) == (130, 1, True)
    assert format != "json" or len(json.loads(outcome.out)) == 1


def test_ctrl_c_leaves_a_file_as_it_was(interrupted_at_stop, command, write):
    path = write("rows.csv", "earlier results")
    outcome = command("analyze", interrupted_at_stop, "--output", path)
    assert (outcome.status, path.read_text()) == (130, "earlier results")
    assert "first" in outcome.out
    assert "rows.csv is not written" in outcome.err


@pytest.mark.skipif(os.name == "nt", reason="there is no SIGINT to send")
def test_rows_arrive_before_a_hard_rule_is_done(write):
    other = product_bit(14).translate(str.maketrans("ab", "ba")).replace("mbj", "maj")
    path = write("m.bnet", f"easy, a & b\nhard, {product_bit(14)} ^ {other}\n")
    # A job in the background inherits SIGINT as ignored.
    script = (
        "import runpy, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "runpy.run_module('bddcanal', run_name='__main__')"
    )
    call = [sys.executable, "-c", script, "analyze", path, "--format", "csv", "--max-seconds", "900"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        lines = [process.stdout.readline(), process.stdout.readline()]
        process.send_signal(signal.SIGINT)
        rest, messages = process.communicate(timeout=120)
    assert (",easy," in lines[1], rest, process.returncode) == (True, "", 130)
    assert messages == "bddcanal: error: interrupted: the results are incomplete, with 1 rule\n"


@pytest.mark.skipif(os.name == "nt", reason="there is no SIGINT to send")
@pytest.mark.parametrize("delay", [0, 0.02, 0.05, 0.1, 0.2])
def test_ctrl_c_while_the_workers_start(delay):
    """A terminal sends the signal to the workers too. The delay counts from the first one's start."""
    script = f"""if True:
        import os, signal, sys, threading
        from multiprocessing.process import BaseProcess
        from bddcanal._cli import main
        signal.signal(signal.SIGINT, signal.default_int_handler)
        timer, start = threading.Timer({delay}, os.killpg, (0, signal.SIGINT)), BaseProcess.start
        def start_and_interrupt(process):
            start(process)
            if timer.ident is None:
                timer.start()
        BaseProcess.start = start_and_interrupt
        sys.exit(main(["compare", "12", "--count", "5000", "--jobs", "2"]))
    """
    call = [sys.executable, "-c", script]
    done = subprocess.run(call, capture_output=True, text=True, timeout=120, start_new_session=True)
    assert (done.returncode, done.stderr) == (130, "bddcanal: error: interrupted\n")
