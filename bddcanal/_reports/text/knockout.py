"""What fixing some nodes has done to a model, and the results of a screen, in words."""

from collections.abc import Mapping, Sequence

from ..._errors import and_more, counted, listed, printable
from ..._knockouts import Knockout, settings_text
from ..._screen import Effect, Levels, ranked
from .layout import text_table, wrapped

_MAX_REGULATIONS = 50  # in a note
_MAX_REGULATORS = 8  # of one target there, beyond which they are only counted
_MAX_RANKED = 40  # perturbations, which fill about one screen
_MAX_HELD = 10  # nodes that are constant anyway
_CAVEAT = (
    "A decided node reaches its value from every starting state. Others may settle too, through feedback."
)


def knockout_notes(name: str, knockout: Knockout, most: int) -> list[str]:
    """Say which nodes became constant and which regulations fell away, with at most so many of each."""

    def values(levels: Mapping[str, int]) -> str:
        return listed([f"{node}={level}" for node, level in levels.items()], most)

    causes = values(knockout.fixed)
    if knockout.were_constant:
        causes += f" and the model's own constants ({values(knockout.were_constant)})"
    constants = "no other node became constant"
    if became := knockout.became_constant:
        constants = f"{counted(len(became), 'other node')} became constant: {values(became)}"
    regulations = "no regulation fell away"
    if count := sum(map(len, knockout.lost.values())):
        regulations = f"{counted(count, 'regulation')} fell away: {_regulations(knockout.lost, most)}"
    return [f"{name}: with {causes}, {constants}", f"{name}: {regulations}"]


def _regulations(lost: Mapping[str, Sequence[str]], most: int) -> str:
    entries: list[tuple[str, int]] = []  # each with the number of regulations that it stands for
    for target, names in lost.items():
        if len(names) > _MAX_REGULATORS:
            entries.append((f"{len(names):,} regulators -> {target}", len(names)))
        else:
            entries += [(f"{name} -> {target}", 1) for name in names]
    most = min(most, _MAX_REGULATIONS)
    text, left_out = ", ".join(entry for entry, _ in entries[:most]), sum(n for _, n in entries[most:])
    return f"{text} {and_more(left_out)}" if left_out else text


def lacking_note(lacking: Mapping[str, Sequence[str]]) -> str:
    """Name the models of a folder in which a node could not be fixed."""
    return "; ".join(
        f"{node} is not fixed in {counted(len(models), 'model')} without such a node: {', '.join(models)}"
        for node, models in lacking.items()
    )


def fixed_heading(fixed: str, width: int) -> str:
    """Return the line with which a readable report on a mutant begins, or nothing for the wild type."""
    return fixed and wrapped(f"Fixed: {printable(fixed)}", width)


def state_word(level: int) -> str:
    return ("OFF", "ON")[level] if level < 2 else f"level {level}"


def perturbation_text(effect: Effect, background: Levels) -> str:
    return settings_text({name: level for name, level in effect.fixed.items() if name not in background})


def mutant_text(name: str, nodes: int, effect: Effect, baseline: Levels, width: int) -> str:
    """List all that one perturbation decides in a model of so many ``nodes``, by value."""
    others = counted(nodes - len(effect.fixed), "other node")
    lines = [name, f"{settings_text(effect.fixed)} decides {len(effect.decided):,} of the {others}."]
    text = _paragraphs(lines, width)
    for level in sorted(set(effect.decided.values())):
        names = ", ".join(node for node, value in effect.decided.items() if value == level)
        text += wrapped(printable(f"{state_word(level)}: {names}"), width, "  ")
    return text + "\n" + _paragraphs([*_held(baseline, "Without it"), _CAVEAT], width)


def screen_text(
    name: str, nodes: int, background: Levels, effects: Sequence[Effect], baseline: Levels, width: int
) -> str:
    """Rank the perturbations by how many nodes they decide."""
    strong = ranked(effects)
    summary = (
        f"{counted(nodes - len(background), 'other node' if background else 'node')} fixed in turn at each "
        f"value: {len(strong):,} of the {len(effects):,} perturbations decide another node."
    )
    text = _paragraphs([name], width) + fixed_heading(settings_text(background), width)
    text += _paragraphs([summary], width) + "\n"
    held = {node: level for node, level in baseline.items() if node not in background}
    notes = [*_held(held, "Without any of them"), _CAVEAT]
    if len(strong) > _MAX_RANKED:
        notes.insert(0, f"These are the strongest {_MAX_RANKED}. --format csv gives them all.")
    if strong:
        text += _ranking(strong[:_MAX_RANKED], background, width) + "\n"
    return text + _paragraphs(notes, width)


def _ranking(effects: Sequence[Effect], background: Levels, width: int) -> str:
    """Give each perturbation one line, with as many of its nodes as fit."""
    names = [perturbation_text(effect, background) for effect in effects]
    room = width - max(map(len, [*names, "fixed"])) - len("  decides  ")
    rows = [
        {"fixed": name, "decides": len(effect.decided), "nodes": _fitting(effect.decided, room)}
        for name, effect in zip(names, effects, strict=True)
    ]
    return text_table(("fixed", "decides", "nodes"), rows)


def _fitting(levels: Levels, room: int) -> str:
    items = [settings_text({node: level}) for node, level in levels.items()]
    count = min(len(items), max(room // 4, 1))  # an item takes at least so many characters
    while True:
        text = " ".join(items[:count] + [and_more(len(items) - count)] * (count < len(items)))
        if len(text) <= room or count == 1:
            return text
        count -= 1


def _held(baseline: Levels, condition: str) -> list[str]:
    if not baseline:
        return []
    values = listed([f"{node}={level}" for node, level in baseline.items()], _MAX_HELD)
    return [
        f"{condition}, these nodes are constant already, and count only if their value changes: {values}."
    ]


def _paragraphs(lines: Sequence[str], width: int) -> str:
    return "".join(wrapped(printable(line), width) for line in lines)
