"""`analyze` and its result, which can retell itself as frames and as a figure."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

from .._canalization.peeled import Peeled, restore_peeled
from .._checks import as_count
from .._columns.rules import Request, check_measures
from .._errors import Message, counted
from .._formats.catalog import check_format
from .._function import BooleanFunction
from .._limits import DEFAULT_BUDGET
from .._model import Model, as_model
from .._peers import figure, futures, is_network, pandas
from .._studies.batch import Batch, Findings
from .._studies.copies import describe_copies
from .._studies.expected_depths import per_inputs
from .._studies.rows import ModelSize, known_of, rule_row, size_behind
from .._studies.summaries import Table, per_model, per_regulator
from .._values import Stored
from .extras import require_matplotlib
from .frames import data_frame
from .text.analysis import summary_html

_Path: TypeAlias = str | os.PathLike[str]

# Each makes its table from the one that has a row per rule.
TABLES: dict[str, Callable[[Table], Table]] = {
    "rule": lambda rules: rules,
    "regulator": per_regulator,
    "model": per_model,
    "inputs": per_inputs,
}


@dataclass(frozen=True, repr=False)
class Analysis(Stored):
    """The results of `analyze`: a row for each rule, and messages about what went wrong.

    Each row remembers its rule. So you can keep some of the rows, as in the example, and still get all tables
    and the figure.

    Attributes:
        columns: The names of the columns. docs/command.md explains them.
        rows: A tuple with a mapping for each rule, from those names to exact values.
        errors: A message for each file or rule that could not be read or analysed. It has no row.
        skipped: A message for each rule that was left out because it is not a Boolean function.
        warnings: Messages about likely mistakes, cells that a limit left empty, and models that repeat
            another.
        passed_over: The files that were found in folders, but are in no format that bddcanal reads.

    >>> from dataclasses import replace
    >>> from bddcanal import analyze
    >>> analysis = analyze("examples/models")
    >>> wide = replace(analysis, rows=tuple(row for row in analysis.rows if row["essential"] > 30))
    >>> len(wide.to_frame(per="regulator"))
    36
    """

    columns: tuple[str, ...]
    rows: tuple[Mapping[str, Any], ...]
    errors: tuple[str, ...]
    skipped: tuple[str, ...]
    warnings: tuple[str, ...]
    passed_over: tuple[str, ...]

    def to_frame(self, per: str = "rule") -> "pandas.DataFrame":
        """Make a pandas table of the results. docs/command.md lists the columns.

        The table per ``"inputs"`` compares the rules with chance. Beside the number of rules found, it gives
        the numbers expected if each rule were drawn from all functions of its essential inputs, from those
        that also have its bias, from those with its bias and signs, or from the read-once ones among these.
        Its p-values and intervals take the rules as independent.

        Args:
            per: What a row stands for: a ``"rule"``, a ``"regulator"`` of a rule, or a ``"model"``. With
                ``"inputs"``, there is a row for each number of essential inputs and each depth.

        Returns:
            A ``pandas.DataFrame``, with floats in place of fractions.

        Raises:
            ValueError: ``per`` is none of these four.
            BddcanalError: pandas is not installed.

        >>> from bddcanal import Model, analyze
        >>> analyze(Model({"y": "a & !b"})).to_frame(per="regulator")[["regulator", "layer", "sign"]]
          regulator  layer        sign
        0         a      1  activating
        1         b      1  inhibiting
        """
        if per not in TABLES:
            raise ValueError(f"per must be one of {', '.join(TABLES)}, not {per!r}")
        return data_frame(TABLES[per](Table(self.columns, self.rows)))

    def plot(self) -> "figure.Figure":
        """Draw the figure that ``bddcanal analyze --plot`` saves.

        It shows the classes of the rules beside those expected by chance, and the path lengths by depth if
        they were computed.

        Returns:
            A matplotlib ``Figure``. Its ``savefig`` keeps text as text in PDF and SVG.

        Raises:
            BddcanalError: No rule has an essential input, or matplotlib is not installed.

        >>> from bddcanal import analyze
        >>> figure = analyze("examples/models").plot()
        >>> figure.savefig("classes.pdf")
        """
        require_matplotlib()
        from .figures.analysis import analysis_figure

        rules = Table(self.columns, self.rows)
        return analysis_figure(rules, per_inputs(rules))

    def __repr__(self) -> str:
        parts = ("rows", "errors", "skipped", "warnings", "passed_over")
        return f"<Analysis: {', '.join(f'{len(getattr(self, part))} {part}' for part in parts)}>"

    def _repr_html_(self) -> str:
        messages = {"errors": self.errors, "skipped": self.skipped, "warnings": self.warnings}
        return summary_html(Table(self.columns, self.rows), messages)

    def _state(self) -> Any:
        return {
            **super()._state(),
            "functions": [
                each.stored() if isinstance(each, Peeled) else each for each in map(known_of, self.rows)
            ],
            "sizes": [size and tuple(size) for size in map(size_behind, self.rows)],
        }

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        fields = dict(state)
        absent = [None] * len(fields["rows"])  # format 1 stores no functions, and format 2 no sizes
        rows = []
        for row, known, size in zip(
            fields["rows"], fields.pop("functions", absent), fields.pop("sizes", absent), strict=True
        ):
            known = restore_peeled(known) if isinstance(known, tuple | BooleanFunction) else known
            rows.append(row if known is None else rule_row(row, known, size and ModelSize(*size)))
        fields["rows"] = tuple(rows)
        return cls(**fields)


def analyze(
    paths: _Path | Iterable[_Path] | Model | Mapping[str, Model] | Iterable[Model],
    *,
    format: str | None = None,
    path_length: bool = False,
    measures: Iterable[str] = (),
    budget: int = DEFAULT_BUDGET,
    executor: "futures.Executor | None" = None,
    progress: Callable[[float, int], object] | None = None,
    multistate: bool = False,
    unique: bool = False,
) -> Analysis:
    """Find the depth, layers and core of every rule of some models, as ``bddcanal analyze`` does.

    A missing or faulty file, or a rule that passes a limit, raises no error and does not stop the others. The
    result lists such problems, and one Python warning says that it does.

    Args:
        paths: A file, a folder, or a list of them. It may also be a `Model`, a list of models, or a mapping
            from names to models. Another package's network may stand for a model.
        format: The name of the files' format, as for `read_model`. By default it is told from each file.
        path_length: Whether to add the average path length in the order as written, its minimum, and the best
            order.
        measures: The measures to add as columns, or ``"all"``. Their names are ``bias``, ``sensitivity``,
            ``normalized_sensitivity``, ``strength``, ``activities``, ``signs``, ``symmetry``,
            ``input_redundancy``, ``effective_connectivity``, ``edge_effectiveness``, ``read_once`` and
            ``unate``.
        budget: The most steps of work for each minimum path length, as for `minimize_path_length`.
        executor: A ``concurrent.futures.Executor`` that shares out the work. By default there are no workers.
            The files are read by the caller, so the workers need not see them.
        progress: A function that is called as ``progress(done, total)`` while the work goes on. It counts
            files.
        multistate: Whether to read multi-valued rules, which are skipped by default. This adds the columns
            ``levels`` and ``strict_depth``. A `Model` that already holds such a rule turns it on.
        unique: Whether to leave out each model that repeats the rules of an earlier one.

    Returns:
        An `Analysis`, with a row for each rule.

    Raises:
        TypeError: ``paths`` holds something else, or mixes paths and models.
        ValueError: There is no format or measure of that name, or the budget is negative.

    >>> from bddcanal import analyze
    >>> analysis = analyze("examples/models", measures=["bias"])
    >>> max(row["inputs"] for row in analysis.rows), analysis.errors
    (36, ())
    """
    format = check_format(format)
    request = Request(
        bool(path_length), check_measures(measures), as_count(budget, "budget"), bool(multistate)
    )
    given = _paths_or_models(paths)
    batch = Batch(request, executor, unique=bool(unique))
    batch.on_progress = progress
    found = batch.run_models(given) if isinstance(given, dict) else batch.run_files(given, format)
    copies = list(map(Message, describe_copies(found.copies, bool(unique))))
    _warn_once(found, [] if unique else copies)
    return Analysis(
        columns=found.columns,
        rows=tuple(found.rows),
        errors=tuple(map(str, found.errors)),
        skipped=tuple(map(str, found.skipped)),
        warnings=tuple(map(str, found.warnings + copies)),
        passed_over=tuple(found.passed_over),
    )


def _warn_once(found: Findings, copies: list[Message]) -> None:
    kinds = {
        "errors": ("error", found.errors),
        "skipped": ("skipped rule", found.skipped),
        "warnings": ("warning", found.warnings + copies),
    }
    if met := {field: each for field, each in kinds.items() if each[1]}:
        counts = " and ".join(counted(len(messages), noun) for noun, messages in met.values())
        lost = ", so some rules have no row" if found.errors or found.skipped else ""
        fields = " and ".join(f"Analysis.{field}" for field in met)
        first = next(messages[0] for _, messages in met.values())
        warnings.warn(f"analyze met {counts}{lost}; see {fields}. The first: {first}", stacklevel=3)


def _paths_or_models(given: Any) -> list[str] | dict[str, Model]:
    """Return the paths that `analyze` was given, or its models by name."""
    if isinstance(given, str | os.PathLike):
        return [os.fspath(given)]
    if _is_model(given):
        return {"model": as_model(given)}
    if isinstance(given, Mapping):
        if all(map(_is_model, given.values())):
            models = {str(name): as_model(model) for name, model in given.items()}
            if len(models) < len(given):
                raise ValueError("two of the models have names that are written alike")
            return models
        # Like any other collection of paths, a mapping may hold them as its keys.
        if any(map(_is_model, given.values())) or not any(map(_exists, given)):
            raise TypeError("a mapping must take names to models; Model(rules) makes one from its rules")
    items = list(given) if isinstance(given, Iterable) else [given]
    if items and all(map(_is_model, items)):
        return {f"model {i}": as_model(model) for i, model in enumerate(items, 1)}
    if odd := [item for item in items if not isinstance(item, str | bytes | os.PathLike)]:
        raise TypeError(f"analyze takes either paths or models, and was given a {type(odd[0]).__name__}")
    return [os.fspath(item) for item in items]


def _is_model(value: object) -> bool:
    return isinstance(value, Model) or is_network(value)


def _exists(path: object) -> bool:
    return isinstance(path, str | os.PathLike) and os.path.exists(path)
