"""Compare a model, or each model of a collection, with its null models."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from .._checks import as_count, as_generator
from .._errors import BddcanalError, Message, as_message, grouped
from .._formats.read_model import model_of
from .._formats.recognition import NoModel
from .._model import Model, as_model
from .._networks.comparison import SAMPLES, Comparison, compare_with_null, gather_rules
from .._networks.nulls import NULLS, check_keep
from .._values import FrozenDict
from .batch import Messages
from .knockouts import Place
from .workers import run_tasks

if TYPE_CHECKING:
    from concurrent.futures import Executor

NULL_KEYS = (
    *("keep", "varying", "mean", "low", "high", "as_low", "as_high"),
    *("informative", "too_wide", "exact", "verdict"),
)


def compare_stability(
    model: Model, *, keep: Iterable[str] | None = None, count: int = SAMPLES, seed: Any = 0
) -> tuple[Mapping[str, Any], ...]:
    """Compare a model's D(1) with that of its null models, as ``bddcanal network`` does.

    D(1) is the mean number of nodes that differ one step after one node is flipped. A low value does not show
    that canalization was selected, since formulas that are written at random can beat every null.

    Args:
        model: A `Model`, or anything from which one can be made.
        keep: What one null keeps, as for `null_model`. By default there are three: ``("bias",)``,
            ``("bias", "signs")`` and ``("read_once",)``.
        count: The number of samples for rules whose replacements cannot be counted.
        seed: An int, a ``random.Random`` or a NumPy generator, for those samples.

    Returns:
        A tuple with a mapping for each null. Its keys are ``keep``, ``varying``, ``mean``, ``low``, ``high``,
        ``as_low``, ``as_high``, ``informative``, ``too_wide``, ``exact`` and ``verdict``, which
        docs/networks.md explains.

    Raises:
        ValueError: The model has a skipped or multi-valued rule, ``keep`` names no null, or ``count`` is not
            positive.
        LimitError: A rule passes one of the `limits`.

    >>> from bddcanal import compare_stability, read_model
    >>> for row in compare_stability(read_model("examples/study/wound.bnet")):
    ...     print(row["keep"], row["verdict"])
    ('bias',) lower
    ('bias', 'signs') within range
    ('read_once',) weak test
    """
    keeps = [null.keep for null in NULLS] if keep is None else [check_keep(keep)]
    return tuple(map(null_row, _compare(as_model(model), keeps, as_count(count, "count", 1), seed)))


def null_row(comparison: Comparison) -> Mapping[str, Any]:
    return FrozenDict({key: getattr(comparison, key) for key in NULL_KEYS})


def _compare(model: Model, keeps: Sequence[Sequence[str]], samples: int, seed: Any) -> list[Comparison]:
    rules = gather_rules(model)
    return [compare_with_null(rules, keep, samples, as_generator(seed)) for keep in keeps]


class Compared(NamedTuple):
    """One model of a collection. It has no comparisons if it could not be read, or has no D(1)."""

    name: str
    place: int  # how many of the files come before its own
    messages: Messages
    comparisons: Sequence[Comparison] = ()


def compare_collection(
    places: Sequence[Place],
    keeps: Sequence[Sequence[str]],
    samples: int,
    seed: int,
    executor: "Executor | None",
    passed_over: list[NoModel],
) -> Iterator[Compared]:
    """Yield each model in turn, with the figures that it would get alone."""

    def tasks() -> Iterator[tuple[Compared, Model | None]]:
        for i, place in enumerate(places):
            for source in place:
                if isinstance(source, NoModel):
                    passed_over.append(source)
                    continue
                messages = Messages(grouped(source.warnings), (), list(map(as_message, source.errors[:1])))
                yield Compared(str(source.file), i, messages), None if source.errors else model_of(source)

    return run_tasks(partial(_run, keeps, samples, seed), tasks(), executor)


def _run(
    keeps: Sequence[Sequence[str]], samples: int, seed: int, task: tuple[Compared, Model | None]
) -> Compared:
    found, model = task
    if model is None:
        return found
    try:
        comparisons = _compare(model, keeps, samples, seed)
    except (BddcanalError, ValueError) as error:
        cause = Message("the model has no D(1): {why}", {"why": str(error)}, file=found.name)
        return found._replace(messages=found.messages._replace(errors=[cause]))
    # The verdict needs only the least values, and the rest would fill the memory in a large collection.
    slim = [each._replace(chances=each.chances[:2], replaced=()) for each in comparisons]
    return found._replace(comparisons=slim)
