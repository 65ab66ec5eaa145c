"""Made-up circuits that strain the engine: words that are compared, and a million gates."""

import random
import runpy
import tempfile
from collections.abc import Callable
from pathlib import Path

from .isolation import measure

# By its path, since one of the peers installs a package that is called `tests` too.
_WORD_CIRCUITS = Path(__file__).parent.parent / "tests" / "word_circuits.py"
least_of_words = runpy.run_path(str(_WORD_CIRCUITS))["least_of_words"]


def mixer(gates: int, inputs: int = 64) -> bytes:
    """Write a binary AIGER file whose one output is a long parity of ANDs of earlier signals."""
    generator, data = random.Random(0), bytearray()
    last = 2 * inputs

    def gate(left: int, right: int) -> int:
        nonlocal last
        last += 2
        for difference in (last - max(left, right), abs(left - right)):
            while difference > 127:
                data.append(difference & 127 | 128)
                difference >>= 7
            data.append(difference)
        return last

    for _ in range(gates // 4):
        total = last
        term = gate(generator.randrange(2, 2 * inputs + 2), generator.randrange(max(2, last - 1000), last))
        gate(gate(total, term) + 1, gate(total + 1, term + 1) + 1)
    return f"aig {last // 2} {inputs} 0 1 {last // 2 - inputs}\n{last}\n".encode() + data


def analysis(path: str) -> Callable[[], str]:
    from bddcanal import analyze

    def work() -> str:
        rows = analyze(path).rows
        return f"{sum(row['essential'] is not None for row in rows)} of {len(rows)} outputs in full"

    return work


def report(corpus: Path | None, repeat: int) -> None:
    named, unnamed = (lambda word, bit: f"w{word}[{bit}]"), (lambda word, bit: f"i{1000 * word + bit}")
    print(f"{'circuit':44}{'s':>9}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as folder:
        for label, name, content in (
            ("least of 4 words of 96 bits", "a.bench", least_of_words(4, 96, named).encode()),
            ("  with names that show no words", "b.bench", least_of_words(4, 96, unnamed).encode()),
            ("least of 4 words of 128 bits", "g.bench", least_of_words(4, 128, named).encode()),
            ("least of 3 words of 128 bits", "c.bench", least_of_words(3, 128, named).encode()),
            ("least of 6 words of 32 bits", "d.bench", least_of_words(6, 32, named).encode()),
            ("  with names that show no words", "e.bench", least_of_words(6, 32, unnamed).encode()),
            ("a million gates in binary AIGER", "f.aig", mixer(1_000_000)),
        ):
            path = Path(folder, name)
            path.write_bytes(content)
            run = measure(analysis, str(path), repeat=repeat)
            print(f"{label:44}{run.seconds:9.2f}{run.peak_mb:9.0f}  {run.answer}", flush=True)
