"""Fix nodes in the models that readers have found, each of which may lack some of those nodes."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from .._errors import BddcanalError, as_message
from .._formats.recognition import NoModel
from .._formats.source import Source
from .._knockouts import Knockout, check_nodes, knock_out, settings_text
from .summaries import Table

Place = Iterable[Source | NoModel]  # a file, an archive or a folder, which is read as it is iterated
Settings = Callable[[Container[str]], dict[str, int]]  # the values to fix, given the nodes that there are


def source_nodes(source: Source) -> dict[str, None]:
    return dict.fromkeys([*source.lines, *source.inputs()])


def fix_source(source: Source, values: Mapping[str, int]) -> Knockout:
    """Change a source as `Model.fix` would. A rule that could not be read counts as a skipped one."""
    unread = [target for target in source.lines if target not in source.rules]
    knockout = knock_out(source.rules, unread, values, source.undetermined)
    source.undetermined = tuple([name for name in source.undetermined if name not in values])
    source.known_inputs = tuple([name for name in source.inputs() if name not in values])
    source.rules = knockout.rules
    for name in values:
        source.skipped.pop(name, None)
        source.lines.setdefault(name, 0)  # a former input is defined on no line
    return knockout


@dataclass
class Knockouts:
    """The values for the models of a batch, and what they have done to each so far."""

    settings: Settings
    done: list[tuple[str, Knockout]] = field(default_factory=list)  # each with its model's name
    cells: dict[str, str] = field(default_factory=dict)  # by model, what the column `fixed` has
    lacking: dict[str, list[str]] = field(default_factory=dict)  # by node, the models that have no such node

    def check_and_apply(self, places: Sequence[Place], where: str) -> list[Place]:
        """Return places that yield the fixed models. A name that no model has is refused at once.

        For that it reads ahead until it has met every name, which is usually in the first model.
        """
        ahead = list(places)
        nodes: dict[str, None] = {}
        for i, place in enumerate(ahead):
            if nodes and all(name in nodes for name in self.settings(nodes)):
                break
            ahead[i] = found = list(place)
            for source in found:
                if isinstance(source, Source):
                    nodes |= source_nodes(source)
        if nodes:  # otherwise nothing could be read, and those errors say more
            check_nodes(self.settings(nodes), nodes, where)
        return [map(self._apply, place) for place in ahead]

    def everywhere(self) -> str:
        """Return the settings that hold for any of the models."""
        return settings_text({name: level for _, each in self.done for name, level in each.fixed.items()})

    def labelled(self, table: Table) -> Table:
        """Add the column ``fixed``. A row that is about all models gets the settings of all."""
        overall = None if "model" in table.columns else self.everywhere()
        rows = [
            {**row, "fixed": self.cells.get(row["model"], "") if overall is None else overall}
            for row in table.rows
        ]
        return Table((*table.columns, "fixed"), rows)

    def _apply(self, source: Source | NoModel) -> Source | NoModel:
        """Fix the nodes that a model has. If that fails, it gets an error in place of its rows."""
        if isinstance(source, NoModel) or not (nodes := source_nodes(source)):
            return source
        wanted = self.settings(nodes)
        for name in wanted:
            if name not in nodes:
                self.lacking.setdefault(name, []).append(str(source.file))
        if values := {name: level for name, level in wanted.items() if name in nodes}:
            try:
                self.done.append((str(source.file), fix_source(source, values)._replace(rules={})))
                self.cells[str(source.file)] = settings_text(values)
            except (BddcanalError, ValueError) as error:
                source.errors.append(source.error(str(as_message(error))))
                source.rules = {}
        return source
