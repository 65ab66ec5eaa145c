"""Print the tables of findings.md for a folder of models: python docs/findings.py FOLDER

It needs the extra `pandas`, and uses only bddcanal's public names.
"""

import sys
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd

from bddcanal import analyze, read_model

RESAMPLES = 10_000
NULLS = {"same_bias": "Same bias", "same_signs": "Same bias and signs", "read_once": "Read-once"}
WITH_FORMULAS = {**NULLS, "formulas": "Random formulas"}
NARROW, WIDE = (3, 6), (7, 80)  # essential inputs
INFLUENTIAL = 5  # models


def read_rules(folder: str) -> pd.DataFrame:
    """Return a row per rule, with its chance to be nested and its mean depth under each null."""
    analysis = analyze(folder, measures=["bias", "signs", "read_once"])
    by_kind: dict[object, dict[str, float]] = {}
    expected = []
    for row in analysis.rows:
        # The nulls depend on nothing else, so one rule can stand for all of its kind.
        kind = row["essential"], row["bias"], list(row["signs"].values()).count("both")
        kind += row["read_once"], None if row["read_once"] else row["depth"]
        if kind not in by_kind:
            by_kind[kind] = expectations(replace(analysis, rows=(row,)).to_frame(per="inputs"))
        expected.append(by_kind[kind])
    rules = analysis.to_frame().join(pd.DataFrame(expected))
    with warnings.catch_warnings(action="ignore"):  # analyze has given them
        models = {name: read_model(name) for name in rules.model.unique()}
    functions = [models[row["model"]][row["target"]] for row in analysis.rows]
    numbers: dict[object, int] = {}
    return rules.assign(
        nested=rules["class"] == "nested",
        nested_formulas=rules.essential.map(nested_by_brackets).where(rules.read_once, 0.0),
        distinct=[numbers.setdefault(key, len(numbers)) for key in zip(rules.target, functions, strict=True)],
        family=rules.model.map(families(rules)),
        encoded=rules.target.str.contains(r"_b\d+$").groupby(rules.model).transform("any"),
    )


def expectations(depths: pd.DataFrame) -> dict[str, float]:
    """Sum up the table per inputs of a single rule. A null that does not cover the rule gives NaN."""
    cells = {}
    for null in NULLS:
        chances = depths[f"expected_{null}"].astype(float)
        cells[f"nested_{null}"] = (chances * (depths.depth == depths.essential)).sum(min_count=1)
        cells[f"depth_{null}"] = (chances * depths.depth).sum(min_count=1)
    return cells


@cache
def bracketings(n: int) -> tuple[int, int]:
    """Count the formulas of n inputs in a row that have only ANDs, and the other nested ones under an AND."""
    mixed = 0
    for k in range(2, n):  # one side has only ANDs, and the other has k inputs and either operator on top
        only_ands, others = bracketings(k)
        mixed += 2 * bracketings(n - k)[0] * (only_ands + 2 * others)
    return comb(2 * n - 2, n - 1) // n, mixed


def nested_by_brackets(n: int) -> float:
    """Return the chance that uniform brackets, and a coin for each AND or OR, give a nested rule."""
    if n < 2:
        return 1.0
    only_ands, mixed = bracketings(n)
    return 2 * (only_ands + mixed) / (only_ands << n - 1)


def families(rules: pd.DataFrame) -> dict[str, str]:
    """Join two models, and their families, if half of the smaller one's targets are in the other."""
    targets = {model: set(group.str.lower()) for model, group in rules.groupby("model").target}
    family = {model: model for model in targets}
    for a, b in combinations(targets, 2):
        if 2 * len(targets[a] & targets[b]) >= min(len(targets[a]), len(targets[b])):
            family = {model: family[a] if name == family[b] else name for model, name in family.items()}
    return family


def excess(rules: pd.DataFrame, null: str, *, unit: str = "model", average: str = "total") -> str:
    """Return the excess of nested rules in points, with a 95% interval from resampling whole units."""
    groups = (rules.nested - rules[f"nested_{null}"]).groupby(rules[unit])
    sums, sizes = groups.sum().to_numpy(float), groups.size().to_numpy()
    picks = np.random.default_rng(0).integers(len(sums), size=(1 + RESAMPLES, len(sums)))
    picks[0] = range(len(sums))  # the data as they are
    if average == "total":
        values = sums[picks].sum(axis=1) / sizes[picks].sum(axis=1)
    else:
        values = {"mean": np.mean, "median": np.median}[average]((sums / sizes)[picks], axis=1)
    value, low, high = 100 * np.array([values[0], *np.quantile(values[1:], [0.025, 0.975])])
    return f"{value:z.1f} ({low:z.1f} to {high:z.1f})"


def by_inputs(rules: pd.DataFrame, of: str) -> Iterator[list[str]]:
    title, style, nulls = ("Nested", ".1%", WITH_FORMULAS) if of == "nested" else ("Mean depth", ".2f", NULLS)
    yield ["Essential inputs", "Rules", title, *nulls.values()]
    for low, high in (3, 3), (4, 4), (5, 5), (6, 6), NARROW, (7, 18), (19, WIDE[1]), WIDE:
        some = rules[rules.essential.between(low, high)]
        cells = [f"{low}" if low == high else f"{low} to {high}", f"{len(some):,}"]
        for column in of, *(f"{of}_{null}" for null in nulls):
            cells.append(format(some[column].mean(), style) if some[column].notna().all() else "–")
        yield cells


def by_selection(rules: pd.DataFrame, nulls: list[str]) -> Iterator[list[str]]:
    yield ["Excess of nested rules", "Rules", "Units", *(WITH_FORMULAS[null] for null in nulls)]
    most = (rules.nested - rules.nested_read_once).groupby(rules.model).sum().nlargest(INFLUENTIAL).index
    plain = rules[~rules.encoded]
    for label, some, unit, average in (
        ("All rules together", rules, "model", "total"),
        ("Mean of the models", rules, "model", "mean"),
        ("Median model", rules, "model", "median"),
        ("Without the five most influential models", rules[~rules.model.isin(most)], "model", "total"),
        ("Each distinct rule once", rules.drop_duplicates("distinct"), "model", "total"),
        ("Mean of the families", rules, "family", "mean"),
        ("Without encoded models", plain, "model", "total"),
        ("The last three at once", plain.drop_duplicates("distinct"), "family", "mean"),
    ):
        cells = [excess(some, null, unit=unit, average=average) for null in nulls]
        yield [label, f"{len(some):,}", f"{some[unit].nunique()}", *cells]


def by_model(ranges: dict[tuple[int, int], pd.DataFrame]) -> Iterator[list[str]]:
    """Set the models beside chance, under which a model's excess has the mean 0 but is not symmetric."""
    yield ["Essential inputs", "Models above their expectation", "By chance", "Models below it", "By chance"]
    for (low, high), rules in ranges.items():
        chances = rules.nested_read_once.to_numpy()
        drawn = np.random.default_rng(0).random((1000, len(rules))) < chances
        outcomes = pd.DataFrame((np.vstack([rules.nested.to_numpy(bool), drawn]) - chances).T)
        models = outcomes.groupby(rules.model.to_numpy()).mean().round(12)
        cells = [f"{low} to {high}"]
        for counts in (models > 0).sum(), (models < 0).sum():
            cells += f"{counts.iloc[0]}", "{:.0f} to {:.0f}".format(*counts.iloc[1:].quantile([0.025, 0.975]))
        yield cells


def markdown(rows: Iterable[list[str]]) -> str:
    header, *body = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([header, "|---|" + "--:|" * (header.count("|") - 2), *body])


def tables(rules: pd.DataFrame) -> list[str]:
    ranges = {sizes: rules[rules.essential.between(*sizes)] for sizes in (NARROW, WIDE)}
    every_table = (
        by_inputs(rules, "nested"),
        by_inputs(rules, "depth"),
        by_selection(ranges[NARROW], ["same_signs", "read_once", "formulas"]),
        by_selection(ranges[WIDE], ["read_once", "formulas"]),
        by_model(ranges),
    )
    return [markdown(rows) for rows in every_table]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(*tables(read_rules(sys.argv[1])), sep="\n\n")
