"""Analyse many models, here or on an executor."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from .._errors import BddcanalError, describe_place
from .._formats.recognition import Candidate, NoModel, find_candidates, read_candidate
from .._formats.source import Source
from .._model import Model, rules_of
from .._multistate.function import MultistateFunction, boolean_twin
from .._rules import Function, Rule, is_multistate, rule_function, rule_names
from .columns import Request, Row, describe, rule_row
from .workers import run_tasks

if TYPE_CHECKING:
    from concurrent.futures import Executor

_TASK_WEIGHT = 2000  # in squared inputs: hundreds of small rules share a task, and large ones go nearly alone


class Findings(NamedTuple):
    """The rows and messages of a batch, as `Analysis` describes them."""

    columns: tuple[str, ...]
    rows: list[Row]
    errors: list[str]
    skipped: list[str]
    warnings: list[str]
    passed_over: list[str]
    model_files: set[str]  # the files on disk in which a model was found, sound or not


class _Task(NamedTuple):
    model: str
    rules: list[tuple[str, int | None, Rule]]  # target, line, rule
    position: float  # how many files are done once this task is


class _Outcome(NamedTuple):
    described: list[tuple[dict[str, Any], Function]]
    errors: list[str]
    warnings: list[str]
    position: float


def analyze_files(
    paths: Sequence[str],
    format: str | None,
    request: Request,
    executor: "Executor | None",
    progress: Callable[[float, int], object] | None,
) -> Findings:
    model_files: set[str] = set()

    def read(candidate: Candidate) -> Iterator[Source | NoModel]:
        for found in read_candidate(candidate, format, multistate=request.multistate):
            if isinstance(found, Source):
                model_files.update(candidate.paths)
            yield found

    findings = _analyze([read(each) for each in find_candidates(paths)], request, executor, progress)
    findings.model_files.update(model_files.difference(findings.passed_over))
    if paths and not (findings.rows or findings.errors or findings.skipped):
        findings.errors.append(f"{', '.join(paths)}: no model files are there")
    return findings


def analyze_models(
    models: Mapping[str, Model],
    request: Request,
    executor: "Executor | None",
    progress: Callable[[float, int], object] | None,
) -> Findings:
    if any(is_multistate(rule) for model in models.values() for rule in rules_of(model).values()):
        request = request._replace(multistate=True)
    places = [
        [Source(name, rules=dict(rules_of(model)), skipped=dict(model.skipped), warnings=[*model.warnings])]
        for name, model in models.items()
    ]
    return _analyze(places, request, executor, progress)


def _analyze(
    places: Sequence[Iterable[Source | NoModel]],
    request: Request,
    executor: "Executor | None",
    progress: Callable[[float, int], object] | None,
) -> Findings:
    """Analyse the models at some places. A place is read only when its tasks are due."""
    findings = Findings(("model", "target", *request.columns()), [], [], [], [], [], set())
    outcomes = []
    for outcome in run_tasks(partial(_run, request), _tasks(places, findings), executor):
        outcomes.append(outcome)
        if progress:
            progress(outcome.position, len(places))
    # The tasks' messages follow those of reading, since how the two interleave depends on the workers.
    for outcome in outcomes:
        findings.rows.extend([rule_row(cells, function) for cells, function in outcome.described])
        findings.errors.extend(outcome.errors)
        findings.warnings.extend(outcome.warnings)
    return findings


def _tasks(places: Sequence[Iterable[Source | NoModel]], findings: Findings) -> Iterator[_Task]:
    """Cut the models into tasks, and note in ``findings`` what reading them has to say."""
    for done, place in enumerate(places):
        position = float(done)
        for source in place:
            _note_messages(source, findings)
            if isinstance(source, NoModel):
                continue
            rules, weight = [], 0
            for i, (target, rule) in enumerate(source.rules.items(), 1):
                rules.append((target, source.lines.get(target), rule))
                weight += len(rule_names(rule)) ** 2 + 1
                if weight >= _TASK_WEIGHT or i == len(source.rules):
                    position = max(position, done + i / len(source.rules))  # an archive holds many models
                    yield _Task(str(source.file), rules, position)
                    rules, weight = [], 0


def _note_messages(source: Source | NoModel, findings: Findings) -> None:
    if isinstance(source, NoModel):
        findings.passed_over.append(source.path)
        if source.note:
            findings.warnings.append(source.note)
        return
    findings.errors.extend(map(str, source.errors))
    findings.warnings.extend(source.warnings)
    for target, cause in source.skipped.items():
        place = describe_place(source.file, source.lines.get(target), None, target)
        findings.skipped.append(f"{place}: {cause}")


def _run(request: Request, task: _Task) -> _Outcome:
    outcome = _Outcome([], [], [], task.position)
    for target, line, rule in task.rules:
        cells = {"model": task.model, "target": target}
        try:
            function = _plainest(rule_function(rule))
            problems = describe(function, request, cells)
        except BddcanalError as error:
            outcome.errors.append(f"{describe_place(task.model, line, None, target)}: {error}")
            continue
        outcome.described.append((cells, function))
        for problem in problems:
            outcome.warnings.append(f"{describe_place(task.model, line, None, target)}: {problem}")
    return outcome


def _plainest(function: Function) -> Function:
    """Take a function of two levels as Boolean, however it was made, so that it gets every measure."""
    if isinstance(function, MultistateFunction) and (twin := boolean_twin(function)) is not None:
        return twin
    return function
