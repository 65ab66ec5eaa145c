from collections.abc import Sequence

from ..gates import GateGraph
from .backend import Ref
from .workspace import Workspace

class Evaluation:
    def __init__(self, graph: GateGraph, roots: Sequence[int], workspace: Workspace) -> None: ...
    def build_root(self, root: int) -> Ref: ...
