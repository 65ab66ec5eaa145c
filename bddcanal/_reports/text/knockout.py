"""What fixing some nodes has done to a model, in words."""

from collections.abc import Mapping, Sequence

from ..._errors import counted, listed
from ..._knockouts import Knockout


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
    if lost := [f"{regulator} -> {target}" for target, names in knockout.lost.items() for regulator in names]:
        regulations = f"{counted(len(lost), 'regulation')} fell away: {listed(lost, most)}"
    return [f"{name}: with {causes}, {constants}", f"{name}: {regulations}"]


def lacking_note(lacking: Mapping[str, Sequence[str]]) -> str:
    """Name the models of a folder in which a node could not be fixed."""
    return "; ".join(
        f"{node} is not fixed in {counted(len(models), 'model')} without such a node: {', '.join(models)}"
        for node, models in lacking.items()
    )
