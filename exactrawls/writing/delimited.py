"""CSV in which no text acts as a spreadsheet's formula or steers a terminal."""

import csv
import io
from collections.abc import Iterable

from exactrawls.text.formulas import guard
from exactrawls.writing.table import Cell, Rounded, cell_text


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
