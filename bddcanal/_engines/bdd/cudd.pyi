from collections.abc import Sequence
from types import ModuleType

from ..._limits import Deadline
from .manager import Manager

def connect(module: ModuleType) -> bool: ...

class Cudd(Manager):
    def __init__(
        self, dd: ModuleType, order: Sequence[int], expected_nodes: int, deadline: Deadline
    ) -> None: ...
