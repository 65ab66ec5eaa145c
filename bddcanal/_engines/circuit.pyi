class Circuit:
    variables: int
    output: int
    is_netlist: bool
    gates: list[tuple[int, int, tuple[int, ...]]]
    def __init__(self, code: bytes, variables: int) -> None: ...
