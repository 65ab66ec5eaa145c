"""Analyse many models, here or on an executor, and hand on the rows as they are finished."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from .._columns.rules import Request, Row, describe
from .._engines.schedule import Schedule
from .._errors import BddcanalError, Message, as_message, describe_place, grouped, listed
from .._formats.recognition import CandidatePath, NoModel, find_candidates, read_candidate
from .._formats.source import Source
from .._model import Model, rules_of
from .._rules import Known, Rule, is_multistate, peel_any, rule_names
from .._syntax.netlist import Cone
from .copies import Copies
from .knockouts import Knockouts, Place
from .rows import ModelSize, rule_row
from .workers import run_tasks

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Rules are gathered into a task until their weights add up to this, and a small rule weighs the square of its
# inputs. So a few hundred usual rules share the cost of one call to a worker.
_TASK_WEIGHT = 2000
# With workers, a circuit's outputs are cut into this many tasks. More would cost more, since each task gets
# its own copy of the netlist and its own allowance.
_CIRCUIT_TASKS = 8
# A rule with more inputs may be slow, so it is a task by itself. Up to here, the whole truth table has at
# most 8 kB.
_NARROW = 16
_MAX_LISTED = 3  # paths in a message

_PlacedRule: TypeAlias = tuple[str, int | None, Rule]  # with its target and its line


class Messages(NamedTuple):
    """What there is to say about one model."""

    warnings: Sequence[Message] = ()
    skipped: Sequence[Message] = ()
    errors: Sequence[Message] = ()


class _Task(NamedTuple):
    model: str
    rules: list[_PlacedRule]
    size: ModelSize | None
    schedule: Schedule
    position: float  # how many files are done once this task is
    is_last: bool  # of its model


class _Read(NamedTuple):
    """What reading has found. It waits among the tasks, so that workers do not change when it is told."""

    messages: Messages
    position: float | None = None  # how many files are done then, if no task says so


class _Outcome(NamedTuple):
    described: dict[str, tuple[dict[str, Any], Known]]  # by target
    errors: list[Message]
    warnings: list[Message]


@dataclass
class Findings:
    """The rows and messages of a batch so far, as `Analysis` describes them."""

    columns: tuple[str, ...]
    rows: list[Row] = field(default_factory=list)
    errors: list[Message] = field(default_factory=list)
    skipped: list[Message] = field(default_factory=list)  # one for each rule, not grouped by cause
    warnings: list[Message] = field(default_factory=list)
    copies: dict[str, list[str]] = field(default_factory=dict)  # by the model that they repeat
    about_no_model: list[Message] = field(default_factory=list)  # the warnings about files passed over
    passed_over: list[str] = field(default_factory=list)
    model_files: set[str] = field(default_factory=set)  # on disk, in which a model was found, sound or not


class Batch:
    """One run. Its ``findings`` hold all that was finished, even if the run is interrupted."""

    def __init__(self, request: Request, executor: "Executor | None" = None, *, unique: bool = False) -> None:
        self.request, self.executor, self.unique = request, executor, unique
        self.findings = Findings(("model", "target", *request.columns()))
        self._due: deque[_Task | _Read] = deque()  # handed out, and not yet back
        self._places = 0
        # Whom to tell of the files done, the rule that is next, finished rows, and a model's messages.
        self.on_progress: Callable[[float, int], object] | None = None
        self.on_rule: Callable[[str], object] | None = None
        self.on_rows: Callable[[Sequence[Row]], object] | None = None
        self.on_messages: Callable[[Messages], object] | None = None

    def run_files(
        self, paths: Sequence[str], format: str | None, knockouts: Knockouts | None = None
    ) -> Findings:
        findings = self.findings

        def read(candidate: CandidatePath) -> Iterator[Source | NoModel]:
            for found in read_candidate(candidate, format, multistate=self.request.multistate):
                if isinstance(found, Source):
                    findings.model_files.update(candidate.paths)
                yield found

        places: Sequence[Place] = [read(each) for each in find_candidates(paths)]
        if knockouts:
            places = knockouts.check_and_apply(places, listed(paths, _MAX_LISTED))
        self._run(places)
        findings.model_files.difference_update(findings.passed_over)
        if paths and not (findings.rows or findings.errors or findings.skipped):
            cause = "what is there is in no format that bddcanal reads"
            error = Message(cause if findings.passed_over else "no files are there", file=", ".join(paths))
            findings.errors.append(error)
            self._tell(Messages(errors=[error]))
        return findings

    def run_models(self, models: Mapping[str, Model]) -> Findings:
        if any(is_multistate(rule) for model in models.values() for rule in rules_of(model).values()):
            self.request = self.request._replace(multistate=True)
            self.findings.columns = ("model", "target", *self.request.columns())
        places = []
        for name, model in models.items():
            self.findings.warnings += map(Message, model.warnings)
            source = Source(name, rules=dict(rules_of(model)), species=list(model.inputs))
            for target, cause in model.skipped.items():
                source.skip(target, cause)
            places.append([source])
        self._run(places)
        return self.findings

    def _run(self, places: Sequence[Place]) -> None:
        """Analyse the models at some places. A place is read only when its tasks are due."""
        self._places = len(places)
        copies = Copies()
        rows: list[Row] = []  # these three are of the model at hand
        errors: list[Message] = []
        warnings: list[Message] = []
        of_tasks: list[Messages] = []

        def close_model() -> None:
            of_tasks.append(Messages(grouped(warnings), (), grouped(errors)))
            errors.clear()
            warnings.clear()
            self._tell(of_tasks[-1])

        try:
            work, nothing = partial(_run, self.request), _Outcome({}, [], [])
            for outcome in run_tasks(work, self._tasks(places), self.executor, nothing):
                task = self._due.popleft()
                assert isinstance(task, _Task)  # `_advance` leaves nothing else in front
                finished = [
                    rule_row(*outcome.described[target], task.size, rule)
                    for target, _, rule in task.rules
                    if target in outcome.described
                ]
                rows += finished
                errors += outcome.errors
                warnings += outcome.warnings
                if not self.unique:
                    self._keep(finished)
                if task.is_last:
                    # Models that lack the row of some rule may differ in just that rule.
                    is_whole = task.size is not None and len(rows) == task.size.rules
                    if not (is_whole and copies.is_copy(rows)) and self.unique:
                        self._keep(rows)
                    rows = []
                    close_model()
                if self.on_progress:
                    self.on_progress(task.position, self._places)
                self._advance()
        finally:
            if self.unique:  # of a model that was cut short
                self._keep(rows)
            close_model()
            for waiting in self._due:
                if isinstance(waiting, _Read):
                    self._tell(waiting.messages)
            # The tasks' messages come after all those of reading. In the order in which they arose, the
            # lists would depend on how far the reading had run ahead of the workers.
            for messages in of_tasks:
                self.findings.errors += messages.errors
                self.findings.warnings += messages.warnings
            self.findings.copies = copies.of

    def _queue(self, item: _Task | _Read) -> None:
        self._due.append(item)
        self._advance()

    def _advance(self) -> None:
        """Tell what no earlier task holds back, and name the rule that the next row waits for."""
        while self._due and isinstance(read := self._due[0], _Read):
            self._due.popleft()
            self._tell(read.messages)
            if self.on_progress and read.position is not None:
                self.on_progress(read.position, self._places)
        if self.on_rule and self._due and isinstance(task := self._due[0], _Task):
            self.on_rule(describe_place(task.model, target=task.rules[0][0]))

    def _tell(self, messages: Messages) -> None:
        if self.on_messages and any(messages):
            self.on_messages(messages)

    def _keep(self, rows: Sequence[Row]) -> None:
        self.findings.rows += rows
        if self.on_rows and rows:
            self.on_rows(rows)

    def _tasks(self, places: Sequence[Place]) -> Iterator[_Task]:
        """Cut the models into tasks, and note what reading them has to say."""
        for done, place in enumerate(places):
            position = float(done)
            for source in place:
                self._note_messages(source)
                if isinstance(source, NoModel):
                    continue
                is_whole, schedule, done_here = not (source.errors or source.skipped), Schedule(), 0
                count = len(source.rules)
                size = ModelSize(count, len({*source.rules, *source.inputs()})) if is_whole else None
                for rules in self._parts(source):
                    done_here += len(rules)
                    position = max(position, done + done_here / count)  # an archive holds many models
                    task = _Task(str(source.file), rules, size, schedule, position, done_here == count)
                    self._queue(task)
                    yield task
            if position < done + 1:
                self._queue(_Read(Messages(), done + 1.0))

    def _parts(self, source: Source) -> Iterator[list[_PlacedRule]]:
        """Gather small rules into tasks, so that no finished row waits for a wide rule."""
        rules: list[_PlacedRule] = []
        total = 0.0
        for target, rule in source.rules.items():
            weight = self._weight(rule, len(source.rules))
            if rules and total + weight > _TASK_WEIGHT:
                yield rules
                rules, total = [], 0
            rules.append((target, source.lines.get(target), rule))
            total += weight
        if rules:
            yield rules

    def _weight(self, rule: Rule, rules: int) -> float:
        """Estimate a rule's cost, for a model that has so many ``rules``. `_TASK_WEIGHT` fills a task."""
        if self.executor and not self.request.needs_diagram():
            return 0  # one worker takes a whole file, so that its hard rules share one allowance
        if isinstance(rule, Cone):
            return _TASK_WEIGHT * _CIRCUIT_TASKS / rules if self.executor else _TASK_WEIGHT
        inputs = len(rule_names(rule))
        return inputs**2 + 1 if inputs <= _NARROW else _TASK_WEIGHT

    def _note_messages(self, source: Source | NoModel) -> None:
        findings = self.findings
        if isinstance(source, NoModel):
            findings.passed_over.append(source.path)
            if source.note:
                findings.warnings.append(source.note)
                findings.about_no_model.append(source.note)
            return
        messages = Messages(
            grouped(source.warnings), list(source.skipped.values()), list(map(as_message, source.errors))
        )
        findings.errors += messages.errors
        findings.warnings += messages.warnings
        findings.skipped += messages.skipped
        self._queue(_Read(messages))


def _run(request: Request, task: _Task) -> _Outcome:
    outcome = _Outcome({}, [], [])
    for target, line, rule in task.rules:
        cells = {"model": task.model, "target": target}
        try:
            known = peel_any(rule, task.schedule, diagram=request.needs_diagram())
            problems = describe(known, request, cells)
        except BddcanalError as error:
            outcome.errors.append(as_message(error)._replace(file=task.model, line=line, target=target))
            continue
        outcome.described[target] = cells, known
        for problem in problems:
            outcome.warnings.append(Message(problem, file=task.model, line=line, target=target))
    return outcome
