"""Where the table lies in a grid: its titles, its header and the notes below it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from exactrawls.formats.reading import headings
from exactrawls.formats.reading.cells import is_blank, is_ranking, mostly, rank_of
from exactrawls.formats.reading.grid import Grid, letters
from exactrawls.formats.reading.names import fold, plain
from exactrawls.model.errors import InputError
from exactrawls.model.text import counted, listing, quoted

_SAMPLE_CELLS = 100_000
_INSIDE = re.compile(r"[;,>≻|\n{}\[\]'=]")


@dataclass
class Table:
    """`grid` has the agents' rows alone. The layout is judged on `sample`, and then every row is read and checked."""

    grid: Grid
    header: list[str] | None
    header_place: str = ""
    candidates: int | None = None  # the number on the `Candidates` line of the paper's authors' layout
    capacities: list[str] | None = None  # a row labelled `capacity`
    _columns: dict[int, list[str]] = field(default_factory=dict)

    @cached_property
    def sample(self) -> list[list[str]]:
        return _sample(self.grid.rows)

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
        ranks = [rank_of(cell) for cell in self.values(c) if not is_blank(cell)]
        return bool(ranks) and 2 * ranks.count(None) <= len(ranks)

    def is_empty(self, c: int) -> bool:
        return all(map(is_blank, self.values(c)))

    def ranks_fill(self, columns: Sequence[int], ties: bool = False) -> list[bool]:
        """For each row of the sample, whether these columns hold a ranking."""
        return [is_ranking([row[c] for c in columns], ties) for row in self.sample]


def _sample(rows: list[list[str]]) -> list[list[str]]:
    most = max(30, _SAMPLE_CELLS // len(rows[0])) if rows else 1
    return rows[:: -(-len(rows) // most) or 1]


def locate(grid: Grid, header: bool | None) -> Table:
    """Find the table. `header` is what the user said about its first row, if anything."""
    rows = grid.rows
    filled = [len(row) - row.count("") for row in rows]
    remarks = _remarks(grid, filled)
    candidates, start = None, next((r for r in range(len(rows)) if r not in remarks), 0)
    for r, row in enumerate(rows[: min(headings.TITLE_ROWS, len(rows) - 2)]):
        cells = [cell for cell in row if cell]
        if len(cells) == 2 and plain(cells[0]) == "candidates" and isinstance(count := rank_of(cells[1]), int):
            candidates, start = count, r + 1
            break

    # Short rows at the top are titles if a header follows them, and agents with short lists if none does.
    widest = max(filled)
    tops = range(start, min(start + headings.TITLE_ROWS, len(rows)))
    top = next((r for r in tops if not _is_short(rows[r], filled[r], widest)), start)
    headed = candidates is not None and header is not False
    if top > start and header is not False and not headed:
        headed = _is_header(grid.part(r for r in range(top, len(rows)) if r not in remarks or r == top)) is True
        if headed or (header and not _starts_table(rows[start])):
            start, headed = top, True
    if not headed:
        verdict = header if header is not None else _is_header(_without(grid, start, remarks))
        if verdict is None:
            raise InputError(
                f"{grid.place(start)} ({listing(filter(None, rows[start]), 5)}) may be a header or the first agent; "
                "pass --header or --no-header"
            )
        headed = verdict
    return _table(_without(grid, start, remarks), grid, headed, candidates)


def _without(grid: Grid, start: int, remarks: set[int]) -> Grid:
    return (
        grid.part(r for r in range(start, len(grid.rows)) if r not in remarks or r == start)
        if start or remarks
        else grid
    )


def _is_short(row: list[str], filled: int, widest: int) -> bool:
    if filled == 1 or (not row[0] and len(set(row)) == 2 < widest):
        return widest > 1
    if len(set(row) - {""}) == 1 < widest and rank_of(row[0]) is None:  # a merged title, saved once for each column
        return True
    return filled + (not row[0]) < widest and (filled == 2 or 2 * filled < widest)


def _starts_table(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) > 1 and headings.is_corner(cells[0]) and not headings.is_aside(cells[0])


def _remarks(grid: Grid, filled: list[int]) -> set[int]:
    """Rows at either end that are prose. A lone name is no remark: it is an agent who ranks nothing."""
    rows = grid.rows
    if max(filled) == 1:
        return {r for r, row in enumerate(rows) if row[0].startswith("# ")}
    middle = rows[len(rows) // 2]
    comments = (
        set()
        if any(cell.startswith("#") for cell in middle) and filled[len(rows) // 2] > 1
        else {r for r, row in enumerate(rows) if row[0].startswith("# ") or (row[0].startswith("#") and filled[r] == 1)}
    )
    comments -= {r for r in comments if filled[r] == max(filled) and r + 1 not in comments and r + 1 < len(rows)}
    full = [r for r in range(len(rows)) if filled[r] > 1 and r not in comments]
    if not full:
        return set()
    labels = [next(filter(None, rows[r])) for r in full[1:300] or full]
    longest, shapes = max(len(label.split()) for label in labels), set(map(shape, labels))
    gaps = [grid.numbers[r] - grid.numbers[r - 1] > 1 for r in range(1, len(rows))]
    spaced = mostly(gaps[full[0] : full[-1]])
    found = set(comments)
    for r in [*range(full[0]), *range(full[-1] + 1, len(rows))]:
        text = next(filter(None, rows[r]))
        apart = not spaced and any(gaps[r : full[0]] if r < full[0] else gaps[full[-1] : r])
        words = len(text.split())
        if words > longest + 2 or (shape(text) not in shapes and apart and (r < full[0] or words > longest)):
            found.add(r)
    return found


def shape(name: str) -> str:
    """What `F01` and `F17` have in common, or `a` and `b`."""
    return "?" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", fold(name))


def _mentions(cell: str) -> set[str]:
    return {fold(part) for part in _INSIDE.split(cell)} - {""} if cell else set()


def _is_header(grid: Grid) -> bool | None:
    """Whether the first row is a header; None if the file does not settle that."""
    first, body = grid.rows[0], Table(grid.below(1), None)
    met = Counter(word for row in body.sample for cell in set(row) for word in _mentions(cell))
    new = [cell for cell in first if cell and not is_blank(cell) and met.keys().isdisjoint(_mentions(cell))]
    words = [cell for cell in new if not cell[0].isdigit() or rank_of(cell) is None or not cell[-1].isdigit()]
    places = [found for cell in words if (found := headings.numbered(cell)) and found.is_place]
    if len(places) > 1 or any(headings.is_descriptive(cell) for cell in words):
        return True
    if not body.grid.rows:
        return False
    labels = [row[0] for row in body.sample]
    if first[0] in words and headings.is_corner(first[0]) and shape(first[0]) not in map(shape, labels):
        return True
    if not first[0] and all(labels) and not is_ranking(first[1:]):
        return True
    numeric = [c for c in range(grid.width) if first[c] and not is_blank(first[c]) and body.is_numeric(c)]
    if numeric and mostly(first[c] in words for c in numeric):
        return True
    named = not body.is_numeric(0) or not first[0] or rank_of(first[0]) is None
    cells = [cell for cell in first[named:] if cell]
    if cells and all(rank_of(cell) is not None for cell in cells):
        return _is_header_of_numbers(first, named, body, new)
    if not cells or any(cell not in new for cell in cells):
        return False
    if all(" " in cell and not met.keys().isdisjoint(cell.split()) for cell in cells):
        return False
    # A row that shares nothing with the others is a header, unless rows share little anyway.
    if len({found.stem for cell in cells if (found := headings.numbered(cell))}) == 1 < len(cells):
        if shape(cells[0]) not in {shape(cell) for row in body.sample for cell in row}:
            return True
    if shape(first[0]) in map(shape, labels) or len(cells) == 1:
        return False
    return True if sum(times > 1 and 2 * times > len(labels) for times in met.values()) > 1 else None


def _is_header_of_numbers(first: list[str], named: bool, body: Table, new: list[str]) -> bool | None:
    """`Coop, 301, 302` is a header and `F01, 2, 1` is not, but `Coop, 1, 2` may be either."""
    cells, labels = [cell for cell in first[named:] if cell], [row[0] for row in body.sample]
    numbers, m = [rank_of(cell) or 0 for cell in cells], len(first) - named
    if named and not first[0]:
        return (
            True
            if all(labels) and len(set(labels)) == len(labels) and not body.is_numeric(0)
            else (
                None if numbers == list(range(1, m + 1)) and len(set(labels)) == len(labels) and all(labels) else False
            )
        )
    if named and shape(first[0]) in map(shape, labels):
        return False
    if named and body.is_numeric(0):
        return True
    ranks = mostly((rank_of(cell) or 0) <= m for row in body.sample for cell in row[named:] if cell)
    rising = len(numbers) == m and all(a < b for a, b in zip(numbers, numbers[1:]))
    unfit = [cell in new and not 1 <= number <= m for cell, number in zip(cells, numbers)]
    if ranks and any(unfit):
        if not named and unfit[0] and not any(unfit[1:]) and numbers[0]:  # a number that names the agent
            return False
        return True if rising or mostly(unfit) else None
    if not rising or (not named and len(labels) + 1 != m + 1):
        return False
    counts = numbers == list(range(1, m + 1))
    alike = named and len(labels) > 1 and len(set(map(shape, labels))) == 1
    square = len(body.grid.rows) + 1 <= m
    return None if alike or (counts and not square) or (not counts and len(body.grid.rows) == m) else False


def _table(grid: Grid, whole: Grid, headed: bool, candidates: int | None) -> Table:
    rows, header, capacities = grid.rows, None, None
    kept = list(range(headed, len(rows)))
    if headed:
        header = headings.without_question(rows[0])
        # R leaves out the heading of the names.
        if not header[-1] and not headings.is_corner(header[0]) and set(grid.lengths[1:]) == {grid.lengths[0] + 1}:
            if all(row[-1] for row in rows[1:]) and all(rank_of(row[0]) is None for row in rows[1:]):
                header = ["", *header[:-1]]
        kept = [r for r in kept if rows[r] != rows[0] or all(rank_of(cell) is not None for cell in rows[0][1:])]
        for r in {*kept[:1], *kept[-2:]}:
            if capacities is None and headings.is_capacity_label(next(filter(None, rows[r]))):
                capacities = rows[r]
                kept.remove(r)
    summaries = set()
    while len(kept) > 1 and headings.is_summary((last := rows[kept[-1]])[0]):
        if any(last[1:]) and is_ranking(last[1:], ties=True):
            break
        summaries.add(grid.numbers[kept.pop()])
    if not kept:
        raise InputError("it has a header and no rows; give each agent a row with her ranking")
    used = set(grid.numbers) - summaries
    if skipped := [r for r, number in enumerate(whole.numbers) if number not in used]:
        shown = (f"{whole.place(r)} ({quoted(next(filter(None, whole.rows[r])))})" for r in skipped[:4])
        more = f" and {counted(len(skipped) - 4, 'more')}" if len(skipped) > 4 else ""
        grid.notes.append(f"skipped as titles or remarks: {', '.join(shown)}{more}")
    return Table(grid.only(kept), header, grid.place(0) if headed else "", candidates, capacities)
