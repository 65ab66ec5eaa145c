"""Damage our own example files, and feed them to the readers. Only bddcanal's own errors may come out.

``make fuzz`` runs this on kernels built with bounds checks and sanitizers; test_fuzzing.py runs a few cases.
"""

import argparse
import faulthandler
import gzip
import io
import itertools
import random
import re
import time
import warnings
import zipfile
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path

import openpyxl

import bddcanal
from bddcanal._cli import main as command

ROOT = Path(__file__).parent.parent
FORMATS = ROOT / "tests" / "formats"
WORDS = (
    *"()[]{}<>&|!^~,;:=*#\"'\\/-+.?@$\t\n\r 012\x00\xff\u2028\ufeff²٣é",
    *("not ", " and ", " or ", "maj(", "sumgt(", "=>", "<-", "/*", "*/", "//", "\\\n", '""', "-1", "1e999"),
    *("9" * 11, "9" * 5000, "(" * 3000, "nan", "true", "[-1]", "&#0;", "<apply>", "</apply>", "<not/>"),
    *("And(", "Xor(", "#NAME?", "_x000D_", " : ", "@logic", "$undef"),
    *("ITE(", "Implies(", "Equal(", ", a | b", " > 1", " == ", " + ", " - ", "2*", "0.5", '{"a": '),
)
FIT_OPTIONS = ([], ["--time-series"], ["--transpose"], ["--skip-missing", "--tolerance", "0.2"])


def examples():
    """Return (name, content) for a small file of every format."""
    folders = [FORMATS / "samples", FORMATS / "cases", *(ROOT / "examples").glob("*/")]
    paths = sorted(path for folder in folders for path in folder.rglob("*.*") if path.suffix != ".pyc")
    return [(path.name, path.read_bytes()) for path in paths if path.is_file()]


def mutate(data, other, generator):
    """Change a few bytes, words or lines."""
    for _ in range(generator.choice([1, 1, 1, 2, 3, 8])):
        parts = re.findall(generator.choice([rb"(?s).", rb"(?s)\w+|.", rb"[^\n]*\n|.+"]), data) or [b""]
        i, j = generator.randrange(len(parts)), generator.randrange(len(parts))
        match generator.randrange(8):
            case 0:
                del parts[i : i + generator.choice([1, 1, 3, len(parts)])]
            case 1:
                parts[i] *= generator.choice([2, 2, 40]) if len(data) < 20_000 else 1
            case 2:
                parts[i], parts[j] = parts[j], parts[i]
            case 3:
                parts[i] = parts[j]
            case 4:
                parts[i] = generator.choice(WORDS).encode()
            case 5:
                parts.insert(i, generator.choice(WORDS).encode())
            case 6:
                parts[i] = generator.randbytes(1)
            case 7:
                parts.insert(i, generator.choice(other.splitlines(keepends=True)))
        data = b"".join(parts)
    return data


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def workbook_parts(data):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for line in data.decode().splitlines():
        book.active.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(stream)
    with zipfile.ZipFile(stream) as archive:  # the properties hold the time of day
        return {name: archive.read(name) for name in archive.namelist() if name != "docProps/core.xml"}


def damaged_file(seed, files):
    """Return the name and content of one case. A tenth are packed, and half of those damaged again."""
    generator = random.Random(seed)
    (name, data), (_, other) = generator.choice(files), generator.choice(files)
    if generator.random() < 0.9:
        return generator.choice([name, name, "model.txt"]), mutate(data, other, generator)
    if name.endswith(".csv"):
        parts = workbook_parts(data)
        part = generator.choice([*parts, *["xl/worksheets/sheet1.xml"] * 8])
        name, data = name + ".xlsx", zipped(parts | {part: mutate(parts[part], other, generator)})
    elif name.endswith(".ginml"):
        name, data = (
            "model.zginml",
            zipped({"GINsim-data/regulatoryGraph.ginml": mutate(data, other, generator)}),
        )
    elif generator.getrandbits(1):
        name, data = name + ".gz", gzip.compress(mutate(data, other, generator), mtime=0)
    else:
        name, data = "models.zip", zipped({name: mutate(data, other, generator), "other": other})
    return name, mutate(data, other, generator) if generator.getrandbits(1) else data


def run_case(seed, files, folder):
    """Read one damaged file in every way, and return how many rows it gave. If that fails, the file stays."""
    name, data = damaged_file(seed, files)
    path = folder / name
    path.write_bytes(data)
    multistate = bool(seed % 2)
    with warnings.catch_warnings(), bddcanal.limits(seconds=2):
        warnings.simplefilter("ignore")
        rows = bddcanal.analyze(path, multistate=multistate, path_length=seed % 8 < 2, budget=10_000).rows
        bddcanal.analyze(folder, multistate=multistate)
        with suppress(bddcanal.BddcanalError):
            list(bddcanal.read_model(path, multistate=multistate).values())
        if ".csv" in name:
            quiet = io.StringIO()
            with redirect_stdout(quiet), redirect_stderr(quiet), suppress(SystemExit):
                command(["fit", str(path), *FIT_OPTIONS[seed % len(FIT_OPTIONS)]])
    path.unlink()
    return len(rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="an empty folder, in which a file that fails is left")
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--seed", type=int, default=random.randrange(10**9), help="of the first case")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    print(f"Fuzzing {Path(bddcanal.__file__).parent} from seed {options.seed}.", flush=True)
    files, end, with_rows = examples(), time.monotonic() + options.seconds, 0
    for seed in itertools.count(options.seed):
        if time.monotonic() > end:
            break
        faulthandler.dump_traceback_later(60, exit=True)  # a hang is a fault too
        with_rows += run_case(seed, files, options.folder) > 0
    print(f"{seed - options.seed:,} damaged files, of which {with_rows:,} still gave rows; no faults.")


if __name__ == "__main__":
    main()
