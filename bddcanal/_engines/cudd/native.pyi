from types import ModuleType

from ..._limits import Deadline
from .backend import Manager
from .portable import Portable

def connect(module: ModuleType) -> bool: ...

class Native(Portable):
    def __init__(self, manager: Manager, deadline: Deadline, most_slots: int) -> None: ...
    def set_room(self, nodes: int) -> None: ...
