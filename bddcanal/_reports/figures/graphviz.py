"""Save a drawing as DOT, or as a picture by way of Graphviz."""

from ..._diagram.tree import find_tree
from ..._errors import LimitError
from ..._files.saving import write_whole
from ..._files.suffixes import extension
from ..._function import BooleanFunction, diagram_of
from ..._writing.dot import draw
from ..._writing.graphviz import USE_DOT, render
from ..._writing.parts import write_tree_dot

# Nobody can read a picture of more nodes, so it is refused before Graphviz spends time on it.
MAX_NODES = 2000
MAX_SECONDS = 60
PICTURES = ("svg", "png", "pdf")


def draw_diagram(function: BooleanFunction, title: str, path: str, *, fold: bool) -> None:
    dot, nodes = draw(diagram_of(function), function.variables, fold=fold, title=title)
    _check_size("diagram", nodes, path)
    _save_dot(dot, path)


def draw_tree(function: BooleanFunction, title: str, path: str) -> None:
    tree = find_tree(diagram_of(function), function.variables)
    _check_size("tree", len(tree.parts), path)
    _save_dot(write_tree_dot(tree, title), path)


def _save_dot(dot: str, path: str) -> None:
    """Save any DOT text, as it is or as the picture that the path's suffix names."""
    kind = extension(path)
    write_whole(path, render(dot, kind, MAX_SECONDS) if kind in PICTURES else dot.encode())


def _check_size(what: str, nodes: int, path: str) -> None:
    if nodes > MAX_NODES and extension(path) in PICTURES:
        raise LimitError(f"the {what} has more than {MAX_NODES:,} nodes, too many for a picture; {USE_DOT}")
