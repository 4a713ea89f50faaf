"""A table as aligned text."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from exactrawls.text.messages import printable
from exactrawls.writing.table import Table, cell_text

GAP = "  "
NARROWEST = 30  # a column with less room than this is not worth wrapping
WIDEST = 60  # one overlong cell does not push the other rows aside


def plain_text(table: Table, width: int = 100) -> str:
    """Columns line up. Text in the last one wraps at `width`, and long names before it wrap in their columns."""
    grid = [[printable(cell_text(cell)) for cell in row] for row in [table.header, *table.rows]]
    numeric = table.numeric()
    sizes = [min(WIDEST, max(map(_size, column))) for column in zip(*grid)]
    margin = sum(sizes[:-1]) + len(GAP) * (len(sizes) - 1)
    wraps = not numeric[-1] and width - margin >= NARROWEST
    if wraps:
        sizes[-1] = min(sizes[-1], width - margin)
    elif (excess := margin + sizes[-1] - width) > 0:
        widest = max(range(len(sizes)), key=sizes.__getitem__)
        if not numeric[widest] and sizes[widest] - excess >= NARROWEST:
            sizes[widest] -= excess
    rooms = [*sizes[:-1], width - margin if wraps else sizes[-1]]
    grid.insert(1, ["-" * size for size in sizes])
    lines = [*paragraph(table.title, width), ""] if table.title else []
    for row in grid:
        pieces = ([cell] if len(cell) <= room else paragraph(cell, room) for cell, room in zip(row, rooms))
        lines += (_line(cells, sizes, numeric) for cells in zip_longest(*pieces, fillvalue=""))
    if table.notes:
        lines += ["", *(line for note in table.notes for line in paragraph(note, width))]
    return "\n".join(lines) + "\n"


def paragraph(text: str, width: int, indent: str = "") -> list[str]:
    """Harmless lines of at most `width` characters. A long word, such as a fingerprint, stays whole."""
    text = printable(text)
    if len(indent + text) <= width:
        return [indent + text]
    wrapper = textwrap.TextWrapper(width, indent, indent, break_long_words=False, break_on_hyphens=False)
    return wrapper.wrap(text) or [""]


def _line(cells: Sequence[str], sizes: Sequence[int], numeric: Sequence[bool]) -> str:
    padding = (" " * (size - _size(cell)) for cell, size in zip(cells, sizes))
    return GAP.join(pad + cell if right else cell + pad for cell, pad, right in zip(cells, padding, numeric)).rstrip()


def _size(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
