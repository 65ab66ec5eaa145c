from ..circuit import Circuit
from .backend import Ref
from .workspace import Workspace

def evaluate(circuit: Circuit, workspace: Workspace) -> Ref: ...
