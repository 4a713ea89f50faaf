"""CSV in which no text acts as a spreadsheet's formula or steers a terminal."""

import csv
import io
import re
from collections.abc import Iterable

from exactrawls.text.messages import UNPRINTABLE
from exactrawls.writing.table import Cell, Rounded, cell_text

# A formula's first sign; or a leading apostrophe with a backslash, which would look like the guard's own work.
_RISKY = re.compile(r"'*\s*[-=+@－＝＋＠]|'.*\\", re.DOTALL)
_ESCAPE = re.compile(r"\\(\\|u[0-9a-f]{4})")


def guard(text: str) -> str:
    """Risky text gets a leading apostrophe, and its control characters become `\\uXXXX`. `unguard` undoes it."""
    if not _RISKY.match(text) and not UNPRINTABLE.search(text):
        return text
    return "'" + UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text.replace("\\", "\\\\"))


def unguard(cell: str) -> str:
    """The text that `guard` made this cell from. Any other cell, such as `'t Hart`, stays as it is."""
    if not cell.startswith("'"):
        return cell
    text = _ESCAPE.sub(lambda found: "\\" if found[1] == "\\" else chr(int(found[1][1:], 16)), cell[1:])
    return text if guard(text) == cell else cell


def csv_text(rows: Iterable[Iterable[Cell]]) -> str:
    out = io.StringIO()
    plain, quoted = (csv.writer(out, lineterminator="\n", quoting=how) for how in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    for row in rows:
        fields = [_field(cell) for cell in row]
        # Where the list separator is a semicolon, a spreadsheet would start a new cell at an unquoted one.
        (quoted if ";" in "".join(fields) else plain).writerow(fields)
    return out.getvalue()


def _field(cell: Cell) -> str:
    if isinstance(cell, str):
        return guard(cell)
    return cell_text(cell.value if isinstance(cell, Rounded) else cell)
