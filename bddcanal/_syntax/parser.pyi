from collections.abc import Container

from .dialect import Dialect
from .term import Term

def parse(text: str, dialect: Dialect = ..., declared: Container[str] = ..., start: int = ...) -> Term: ...
