from collections.abc import Sequence

from ..gates import GateGraph
from .manager import Handle
from .workspace import Workspace

class Evaluation:
    def __init__(self, graph: GateGraph, roots: Sequence[int], workspace: Workspace) -> None: ...
    def build_root(self, root: int) -> Handle: ...
