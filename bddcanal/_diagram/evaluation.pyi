from .circuit import Circuit
from .engine import Ref
from .workspace import Workspace

def evaluate(circuit: Circuit, workspace: Workspace) -> Ref: ...
