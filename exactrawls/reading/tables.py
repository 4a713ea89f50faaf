"""A table apart from its titles: a header, if it has one, and the rows of the agents."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from exactrawls.reading.cells import is_blank, is_ranking, rank_of
from exactrawls.reading.sources.grid import Grid, letters
from exactrawls.text.messages import quoted

_SAMPLE_CELLS = 100_000


@dataclass
class Table:
    """`grid` has the agents' rows alone. The layout is judged on `sample`, and then every row is read and checked."""

    grid: Grid
    header: list[str] | None
    header_place: str = ""
    candidates: int | None = None  # the number on the `Candidates` line of the paper's authors' layout
    capacities: list[str] | None = None  # a row labelled `capacity`
    _columns: dict[int, list[str]] = field(default_factory=dict)
    _numeric: dict[int, bool] = field(default_factory=dict)

    @cached_property
    def sample(self) -> list[list[str]]:
        return _sample(self.grid.rows)

    @cached_property
    def mentions(self) -> Counter[str]:
        """How often each cell that is not empty occurs in the sample."""
        return Counter(cell for row in self.sample for cell in row if cell)

    def heading(self, c: int) -> str:
        return self.header[c] if self.header else ""

    def title(self, c: int) -> str:
        """What messages call the column."""
        if self.heading(c):
            return quoted(self.heading(c))
        origin = self.grid.origins[c]
        return letters(origin) if self.grid.unit == "row" else str(origin + 1)

    def values(self, c: int) -> list[str]:
        """Cells of the column that are not empty: a sample of them, and none only if there are none."""
        if c not in self._columns:
            found = [row[c] for row in self.sample if row[c]]
            self._columns[c] = found or [row[c] for row in self.grid.rows if row[c]]
        return self._columns[c]

    def is_numeric(self, c: int) -> bool:
        if c not in self._numeric:
            ranks = [rank_of(cell) for cell in self.values(c) if not is_blank(cell)]
            self._numeric[c] = bool(ranks) and 2 * ranks.count(None) <= len(ranks)
        return self._numeric[c]

    def is_empty(self, c: int) -> bool:
        return all(map(is_blank, self.values(c)))

    def ranks_fill(self, columns: Sequence[int], ties: bool = False) -> list[bool]:
        """For each row of the sample, whether these columns hold a ranking."""
        return [is_ranking([row[c] for c in columns], ties) for row in self.sample]


def _sample(rows: list[list[str]]) -> list[list[str]]:
    most = max(30, _SAMPLE_CELLS // len(rows[0])) if rows else 1
    return rows[:: -(-len(rows) // most) or 1]
