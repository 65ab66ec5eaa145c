"""Several tables as one, whose messages still name the file and the line."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Container, Sequence
from itertools import accumulate, chain

from ..._errors import ParseError, listed
from ..._files.grid import Grid


class JoinedGrid(Grid):
    """The rows of some grids in turn, with the columns matched by name. Its lines count on through them all.

    Each grid must have every named column, but for the ``optional`` ones, which are given in lower case.
    """

    def __init__(self, parts: Sequence[Grid], optional: Container[str]) -> None:
        self.parts = parts
        self._first_rows = list(accumulate((len(part.lines) for part in parts), initial=0))
        self._first_lines = list(accumulate((part.lines[-1] + 1 for part in parts), initial=0))
        self._positions = list(map(_positions, parts))
        self._keys = list(dict.fromkeys(chain(*self._positions)))
        columns: list[list[str]] = [[] for _ in self._keys]
        for part, positions in zip(parts, self._positions, strict=True):
            for key, cells in zip(self._keys, columns, strict=True):
                if key not in positions and key[0] and key[0].casefold() not in optional:
                    other = next(each for each in parts if each.names.count(key[0]) > key[1])
                    raise part.error(f"the column {key[0]!r} of {other.file} is missing", part.header_line)
                cells += part.columns[positions[key]] if key in positions else [""] * len(part.lines)
        super().__init__(
            listed([str(part.file) for part in parts], 1),
            [name for name, _ in self._keys],
            list(map(tuple, columns)),
            [
                first + line
                for first, part in zip(self._first_lines, parts, strict=False)
                for line in part.lines
            ],
            parts[0].header_line,
            parts[0].column_lines,
            [message for part in parts for message in part.warnings],
        )

    def part_of(self, row: int) -> int:
        return bisect_right(self._first_rows, row) - 1

    def warn(self, cause: str, line: int | None = None, **particulars: object) -> None:
        super().warn(cause, line, **particulars)
        if line is not None:
            i = bisect_right(self._first_lines, line) - 1
            place = self.parts[i].row_line(self.lines.index(line) - self._first_rows[i])
            self.warnings[-1] = self.warnings[-1]._replace(file=self.parts[i].file, line=place)

    def label(self, row: int) -> str:
        i = self.part_of(row)
        return f"{self.parts[i].label(row - self._first_rows[i])} of {self.parts[i].file}"

    def cell_error(self, row: int, column: int, complaint: str) -> ParseError:
        i = self.part_of(row)
        if (position := self._positions[i].get(self._keys[column])) is None:
            return self.parts[i].error(f"column {self.names[column] or column + 1} is missing")
        return self.parts[i].cell_error(row - self._first_rows[i], position, complaint)

    def named_columns(self) -> list[int]:
        for part in self.parts:
            known = len(part.warnings)
            part.named_columns()
            self.warnings += part.warnings[known:] if part is self.parts[0] else []
        return [i for i, name in enumerate(self.names) if name]


def _positions(grid: Grid) -> dict[tuple[str, int], int]:
    """Find each column by its name, and by how many before it have the same."""
    seen, positions = Counter[str](), {}
    for position, name in enumerate(grid.names):
        positions[name, seen[name]] = position
        seen[name] += 1
    return positions
