"""Sheets of xlsx, xls and ods workbooks."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from exactrawls.model.errors import InputError
from exactrawls.reading.sources.archives import check_unpacked, valueless_cells
from exactrawls.reading.sources.grid import Grid, check_cells, of_records
from exactrawls.reading.sources.spelling import Directory, clean
from exactrawls.text.messages import listing, quoted


def read_sheet(data: bytes, fits: Callable[[Grid], bool], wanted: str | int | None, cure: str) -> Grid:
    """The sheet that is wanted, or else the only visible one with content, or else the only one that `fits`."""
    valueless = []
    with _damage():
        if data.startswith(b"PK"):
            check_unpacked(data)
            valueless = valueless_cells(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grid = _chosen_sheet(book, fits, wanted, cure)
    if valueless:
        grid.notes.append(
            f"cells in the workbook with an error or an uncomputed formula count as empty: {listing(valueless, 6)}"
        )
    return grid


def _chosen_sheet(book: CalamineWorkbook, fits: Callable[[Grid], bool], wanted: str | int | None, cure: str) -> Grid:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if wanted is not None:
        at = None if isinstance(wanted, int) else Directory(names).find(clean(wanted))
        if at is None and (at := Directory(map(str, range(1, len(names) + 1))).find(str(wanted))) is None:
            raise InputError(f"it has no sheet {quoted(wanted)}; give --sheet one of {listing(map(quoted, names))}")
        return _grid(book, names[at])
    visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    filled, fitting, chosen = [], [], None
    for name in visible:
        if (grid := _grid(book, name)).rows:
            filled.append(name)
            if len(visible) > 1 and fits(grid):
                fitting.append(name)
            if len(filled) == 1 or fitting == [name]:
                chosen = grid
    if chosen is None:
        hidden = listing(quoted(name) for name in names if name not in visible)
        raise InputError(
            f"its visible sheets are empty, and {hidden} is hidden; {cure}"
            if hidden
            else "it is empty; check that it is the right file"
        )
    if len(filled) > 1 and len(fitting) != 1:
        raise InputError(f"it has the sheets {listing(map(quoted, fitting or filled))}; {cure}")
    if len(filled) > 1:
        chosen.notes.append(f"sheets not used: {listing(quoted(name) for name in filled if name not in fitting)}")
    return chosen


def _grid(book: CalamineWorkbook, name: str) -> Grid:
    with _damage():
        sheet = book.get_sheet_by_name(name)
        if sheet.start is None:
            return Grid([], [], [], [])
        check_cells(sheet.height, sheet.width)
        # The rows come from the top of the sheet, and the cells from the first column in use.
        return of_records(enumerate(sheet.iter_rows(), 1), f"sheet {quoted(name)}", sheet.start[1])


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    except BaseException as error:  # a panic in calamine is no Exception
        raise InputError(
            f"it is damaged, or no xlsx, xls or ods workbook ({quoted(str(error))}); "
            "open it in a spreadsheet and save it again"
        ) from None
