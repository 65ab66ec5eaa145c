from collections.abc import Sequence

from ..._limits import Deadline
from .manager import Manager

class Oxidd(Manager):
    def __init__(self, order: Sequence[int], expected_nodes: int, deadline: Deadline) -> None: ...
