"""Whether the first row of a table is a header or an agent. Mistaking one for the other would add or lose an agent."""

import re
from collections import Counter
from itertools import pairwise

from exactrawls.reading import headings
from exactrawls.reading.cells import is_blank, is_ranking, is_stamp, mostly, rank_of
from exactrawls.reading.names import shape
from exactrawls.reading.sources.grid import Grid
from exactrawls.reading.sources.spelling import fold
from exactrawls.reading.tables import Table

_INSIDE = re.compile(r"[;,>≻|\n{}\[\]'=]")


def is_header(grid: Grid) -> bool | None:
    """None if the file does not settle it."""
    first, body = grid.rows[0], Table(grid.below(1), None)
    if repeats_corner(grid):
        return True
    met: Counter[str] = Counter()
    for cell, times in body.mentions.items():
        met.update(dict.fromkeys(_words(cell), times))
    new = {cell for cell in first if not is_blank(cell) and met.keys().isdisjoint(_words(cell))}
    texts = {cell for cell in new if not (is_stamp(cell) or (cell[-1].isdigit() and rank_of(cell) is not None))}
    places = [found for cell in texts if (found := headings.numbered(cell)) and found.is_place]
    if len(places) > 1 or any(map(headings.is_descriptive, texts)):
        return True
    if not body.sample:
        return False
    labels = [row[0] for row in body.sample]
    like_others = bool(first[0]) and shape(first[0]) in map(shape, labels)
    if first[0] in texts and headings.is_corner(first[0]) and not like_others:
        return True
    numeric = [c for c in range(grid.width) if not is_blank(first[c]) and body.is_numeric(c)]
    if mostly(first[c] in texts for c in numeric):
        return True
    named = not body.is_numeric(0) or (rank_of(first[0]) is None and not _may_be_all_ranks(body))
    cells = [cell for cell in first[named:] if not is_blank(cell)]
    if not cells or (named and like_others):
        return False
    if named and not first[0] and all(labels):
        return True
    if all(rank_of(cell) is not None for cell in cells):
        return _is_header_of_numbers(first, named, body, new)
    return new.issuperset(cells) and _is_header_of_words(cells, body, met)


def repeats_corner(grid: Grid) -> list[int]:
    """The later rows that open with the header's own first word, such as `Family`."""
    corner = grid.rows[0][0]
    if not (headings.names_agents(corner) > 1 and headings.is_corner(corner)):
        return []
    return [r for r in range(1, len(grid.rows)) if grid.rows[r][0] == corner and not is_ranking(grid.rows[r][1:], True)]


def _words(cell: str) -> set[str]:
    return {fold(part) for part in _INSIDE.split(cell)} - {""}


def _may_be_all_ranks(body: Table) -> bool:
    """Whether the first column belongs with the ranks, and so names nobody."""
    labels = [row[0] for row in body.sample]
    return all(body.ranks_fill(range(body.grid.width))) or len(set(labels)) < len(labels) or not all(labels)


def _is_header_of_words(cells: list[str], body: Table, met: Counter[str]) -> bool | None:
    """A row that shares nothing with the others is a header, unless it looks like them, or rows share little anyway."""
    shapes = set(map(shape, body.mentions))
    if mostly(shape(cell) in shapes and shape(cell) != "a" for cell in cells) or len(cells) == 1:
        return False
    if len({shape(cell) for cell in cells}) == 1 and headings.numbered(cells[0]):
        return True
    return True if sum(times > 1 and 2 * times > len(body.sample) for times in met.values()) > 1 else None


def _is_header_of_numbers(first: list[str], named: bool, body: Table, new: set[str]) -> bool | None:
    """`Coop, 301, 302` is a header and `F01, 2, 1` is not, but `Coop, 1, 2` may be either."""
    cells, m, n = [cell for cell in first[named:] if not is_blank(cell)], len(first) - named, len(body.grid.rows)
    numbers = [rank_of(cell) or 0 for cell in cells]
    if named and body.is_numeric(0):
        return True
    rising = len(numbers) == m and all(a < b for a, b in pairwise(numbers))
    unfit = [cell in new and not 1 <= number <= m for cell, number in zip(cells, numbers)]
    if any(unfit) and mostly((rank_of(cell) or 0) <= m for row in body.sample for cell in row[named:] if cell):
        if not named and unfit[0] and numbers[0] and is_ranking(first[1:], ties=True):  # the number names an agent
            return False
        return True if rising or mostly(unfit) else None
    if not rising:
        return False
    # Most problems are square, so with as many rows as objects below it the first row may well be a header.
    if n == m or (named and n > m and numbers == list(range(1, m + 1))):
        return None
    return None if named and n > 1 and len({shape(row[0]) for row in body.sample}) == 1 else False
