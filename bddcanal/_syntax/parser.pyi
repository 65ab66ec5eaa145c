from collections.abc import Container
from typing import Any

from .dialect import Dialect
from .term import Term

def parse(text: str, dialect: Dialect = ..., declared: Container[str] = ..., start: int = ...) -> Term: ...
def parse_lines(text: str, start: int) -> tuple[dict[str, Any], dict[str, int], tuple[str, ...]] | None: ...
