"""The readable report of path lengths by depth: first the whole class, and then the measured functions."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from ..._ensembles.cores import MAX_UNIFORM
from ..._studies.comparison import ORDERS, essential_classes
from ..tables import Row
from .layout import Number, text_table, wrapped

ORDER_WORDS = dict(zip(ORDERS, ("random order", "layers first", "minimum"), strict=True))

_MAX_WIDTH = 100  # characters; longer lines of prose are hard to read, even on a wide terminal
_LEAST_SHOWN = 0.0005  # less would be rounded to 0.000
_MIN_FOLDED = 3  # rows that say the same; two are as quickly read one by one
_MARKS = {"exact": "  ", "sampled": " s", "bounded": " b"}
_METHODS = {
    "sampled": "s: sampled from uniformly drawn cores, with a standard error of at most {:.4f}.",
    "bounded": "b: bounded by a proof, to within {:.4f}.",
}


def describe_class(classes: Sequence[Row]) -> str:
    """Say which functions the rows of `essential_classes` are of."""
    variables = "variables, one fictitious" if _is_one_short(classes) else "essential variables"
    return f"all functions of n = {classes[0]['n']:,} {variables}"


def _is_one_short(classes: Sequence[Row]) -> bool:
    return bool(classes[0]["depth"] == classes[0]["n"] - 1)


def describe_measured(measured: Sequence[Row], essential: bool) -> str:
    """Say which functions were measured, given the rows that have any."""
    core, samples = measured[0]["core"], measured[0]["functions"]
    others = "" if essential else ", fictitious variables allowed"
    if core == "all":
        return f"{'The same' if essential else 'All'} functions in three orders{others} (exact means)"
    if core == "uniform":
        return f"{samples} uniform samples per depth{others} (mean ± standard error)"
    return f"{samples} samples per depth with a {core} core, not typical of the class (mean ± standard error)"


def is_near_two(row: Row) -> bool:
    """Tell whether every minimum at this depth is 2, to the decimals that are shown."""
    lengths = (row["least_path_length"], row["class_minimum"], row["greatest_path_length"])
    return all(abs(float(length) - 2) < _LEAST_SHOWN for length in lengths)


def comparison_report(rows: Sequence[Row], essential: bool, width: int) -> str:
    width = min(width, _MAX_WIDTH)
    classes = essential_classes(rows)
    heading = f"Minimum average path length by canalizing depth, over {describe_class(classes)}"
    sections = [_section(heading, [*map(_class_line, classes)], _class_notes(classes, essential), width)]
    if measured := [row for row in rows if row["functions"]]:
        heading = describe_measured(measured, essential)
        sections.append(_section(heading, _measured_lines(measured), _measured_notes(measured), width))
    return "\n".join([*sections, wrapped(_advice(rows, measured), width)])


def _section(heading: str, lines: Sequence[Row], notes: Sequence[str], width: int) -> str:
    table = text_table(list(lines[0]), _folded(lines), width)
    paragraphs = "".join(wrapped(note, width) for note in notes)
    return "\n".join(filter(None, (wrapped(heading, width), table, paragraphs)))


def _folded(lines: Sequence[Row]) -> list[Row]:
    """Join each run of lines that differ only by their depth. An empty cell agrees with any."""
    runs: list[list[Row]] = []
    for line in lines:
        if runs and all(cell in (None, runs[-1][0][name]) for name, cell in line.items() if name != "depth"):
            runs[-1].append(line)
        else:
            runs.append([line])
    folded: list[Row] = []
    for run in runs:
        depths = Number(f"{run[0]['depth']} to {run[-1]['depth']}")
        folded += run if len(run) < _MIN_FOLDED else [{**run[0], "depth": depths}]
    return folded


def _class_line(row: Row) -> Row:
    if is_near_two(row):  # then the mean is 2.000 too, however it was found
        mark, excess = _MARKS["exact"], "≈0"
    else:
        mark, excess = _MARKS[row["class_minimum_method"]], f"{row['class_minimum'] - 2:z.4f}"
    return {
        "depth": row["depth"],
        "least": _decimals(row["least_path_length"]),
        "mean": Number(f"{row['class_minimum']:.3f}{mark}"),
        "greatest": _decimals(row["greatest_path_length"]),
        "mean - 2": Number(excess),
        "mean, layers first": _decimals(row["expected_path_length"]),
    }


def _class_notes(rows: Sequence[Row], essential: bool) -> list[str]:
    notes = [
        "At depth k, a core of length L gives 2 + (L - 2)/2^k. While there is a core, each further depth at "
        "least halves the excess over 2. Layers first is the default order, which needs no search."
    ]
    if not (essential or _is_one_short(rows)):
        notes.append(
            "Functions with fictitious variables can be shorter, and only they have depth n - 1. They are "
            "left out above, but count in the means of CSV and JSON unless you pass --essential."
        )
    for method, words in _METHODS.items():
        marked = [row for row in rows if row["class_minimum_method"] == method and not is_near_two(row)]
        if marked:
            error = max(row["class_minimum_error"] for row in marked)
            notes.append(words.format(ceil(error * 10_000) / 10_000))
    return notes


def _decimals(length: Fraction | float) -> Number:
    return Number(f"{float(length):.3f}")


def _measured_lines(rows: Sequence[Row]) -> list[Row]:
    columns: dict[str, Sequence[object]] = {"depth": [row["depth"] for row in rows]}
    if rows[0]["exact"]:
        columns["functions"] = [row["functions"] for row in rows]
        columns |= {words: [row[f"{order}_mean"] for row in rows] for order, words in ORDER_WORDS.items()}
    else:
        columns |= {words: _estimates(rows, order) for order, words in ORDER_WORDS.items()}
    if any(row["proven"] < 1 for row in rows):
        columns["proven"] = [Number(f"{float(row['proven']):.1%}") for row in rows]
    return [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]


def _estimates(rows: Sequence[Row], order: str) -> list[str]:
    """Write each mean with its standard error, aligned at the sign."""
    means = ["" if row[f"{order}_mean"] is None else f"{row[f'{order}_mean']:.3f}" for row in rows]
    width = max(map(len, means))
    return [
        f"{mean:>{width}} ± {row[f'{order}_se']:.3f}" if mean else ""
        for row, mean in zip(rows, means, strict=True)
    ]


def _measured_notes(rows: Sequence[Row]) -> list[str]:
    notes = []
    if any(row["proven"] < 1 for row in rows):
        notes.append(
            "Where a minimum is not proven, the best order found stands in; --budget searches further."
        )
    if any(row[f"{order}_mean"] is None for row in rows for order in ORDERS):
        notes.append("A mean is left out if one of its diagrams passed a limit.")
    return notes


def _advice(rows: Sequence[Row], measured: Sequence[Row]) -> str:
    """Say how to get what the report leaves out."""
    advice = []
    if rows[0]["core"] == "uniform" and rows[0]["n"] - rows[0]["depth"] > MAX_UNIFORM:
        advice.append(f"A uniform core of more than {MAX_UNIFORM} variables cannot be drawn.")
    elif not measured:
        advice.append("--core parity adds samples, in a random order too.")
    elif len(measured) < len(rows):
        advice.append("--depth names other depths to sample.")
    return " ".join([*advice, "--format csv gives every depth, with errors and ranges."])
