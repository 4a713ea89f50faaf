"""Where the table lies in a grid: below its titles, and above its totals and remarks."""

from exactrawls.model.errors import InputError
from exactrawls.reading import headings
from exactrawls.reading.cells import DASHES, is_ranking, mostly, rank_of
from exactrawls.reading.headers import is_header, repeats_corner
from exactrawls.reading.matrices import is_number
from exactrawls.reading.names import plain, shape
from exactrawls.reading.sources.grid import Grid
from exactrawls.reading.tables import Table
from exactrawls.text.messages import listing, quoted


def locate(grid: Grid, header: bool | None) -> Table:
    """Find the table, and note every row that is left out. `header` is what the user said about its first row."""
    filled = [len(row) - row.count("") for row in grid.rows]
    remarks = _remarks(grid, filled)
    kept = [r for r in range(len(grid.rows)) if r not in remarks] or list(range(len(grid.rows)))
    candidates = None
    for at, r in enumerate(kept[: min(headings.TITLE_ROWS, len(kept) - 2)]):
        cells = [cell for cell in grid.rows[r] if cell]
        if len(cells) == 2 and plain(cells[0]) == "candidates" and isinstance(count := rank_of(cells[1]), int):
            candidates, kept, header = count, kept[at + 1 :], header is not False
            break

    # Short rows at the top are titles if a header follows them, and agents with short lists if none does.
    widest = max(filled[r] for r in kept)
    tops = enumerate(kept[: headings.TITLE_ROWS])
    top = next((at for at, r in tops if not _is_short(grid.rows[r], filled[r], widest)), 0)
    if top and header is not False:
        stated = header and not _starts_table(grid.rows[kept[0]])
        if stated or is_header(grid.part(kept[top:])):
            kept, header = kept[top:], True
    part = grid.part(kept)
    if header is None and (header := is_header(part)) is None:
        raise InputError(
            f"{part.place(0)} ({listing(filter(None, part.rows[0]), 5)}) may be a header or the first agent; "
            "pass --header or --no-header (and for numbers without names, --cells ranks or --cells lists)"
        )
    table = _table(part, header, candidates)
    used = {*table.grid.numbers, *part.numbers[: 1 + bool(header and _two_row_header(part))]}
    left = [r for r, number in enumerate(grid.numbers) if number not in used and not _gives_capacities(table, grid, r)]
    if left:
        shown = (f"{grid.place(r)} ({quoted(_label(grid.rows[r]))})" for r in left)
        grid.notes.append(f"skipped as titles or remarks: {listing(shown, 6)}")
    return table


def _label(row: list[str]) -> str:
    return next(filter(None, row))


def _gives_capacities(table: Table, grid: Grid, r: int) -> bool:
    return table.capacities is not None and _label(table.capacities) == _label(grid.rows[r])


def _is_short(row: list[str], filled: int, widest: int) -> bool:
    texts = set(row) - {""}
    if filled == 1 or (len(texts) == 1 and rank_of(*texts) is None):  # a merged title may be saved in each column
        return widest > 1
    return filled + (not row[0]) < widest and (filled == 2 or 2 * filled < widest)


def _starts_table(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) > 1 and headings.is_corner(cells[0]) and not headings.is_aside(cells[0])


def _remarks(grid: Grid, filled: list[int]) -> set[int]:
    """Comments, and prose at either end. A lone name is no remark: it is an agent who ranks nothing."""
    rows, widest = grid.rows, max(filled)
    comments = {r for r, row in enumerate(rows) if row[0].startswith("# ") and (filled[r] < widest or widest == 1)}
    if all(row[0].startswith("#") for row in rows[1:]):
        comments = set()
    full = [r for r in range(len(rows)) if filled[r] > 1 and r not in comments]
    if not full:
        return comments
    labels = [_label(rows[r]) for r in full[1:300] or full]
    longest, shapes = max(len(label.split()) for label in labels), set(map(shape, labels))
    gaps = [grid.numbers[r] - grid.numbers[r - 1] > 1 for r in range(1, len(rows))]
    spaced = mostly(gaps[full[0] : full[-1]])
    for r in [*range(full[0]), *range(full[-1] + 1, len(rows))][: 2 * headings.TITLE_ROWS]:
        text, above = _label(rows[r]), r < full[0]
        apart = not spaced and any(gaps[r : full[0]] if above else gaps[full[-1] : r])
        wordy = len(text.split()) > longest
        prose = wordy and text == rows[r][0] and (": " in text or len(text.split()) > max(7, longest + 2))
        if shape(text) not in shapes and (prose or (apart and (above or wordy))):
            comments.add(r)
    return comments


def _table(grid: Grid, headed: bool, candidates: int | None) -> Table:
    rows, header, capacities = grid.rows, None, None
    kept = list(range(headed, len(rows)))
    if headed:
        header = _header(grid)
        if any(rank_of(cell) is None for cell in rows[0]):  # a header repeats where pages or files were joined
            kept = [r for r in kept if rows[r] != rows[0]]
        kept = [r for r in kept if not DASHES.issuperset(rows[r])]
        if second := [r for r in repeats_corner(grid) if rows[r] != rows[0]]:
            raise InputError(
                f"{grid.place(second[0])} heads a second table; save each table as a sheet or a file of its own, "
                "or join them under one header and pass --unranked unacceptable"
            )
        if len(kept) > 1 and (joined := _two_row_header(grid)):
            header, kept = joined, kept[1:]
        while len(kept) > 1 and _describes_objects(grid, kept[0]):
            del kept[0]
        for r in kept[:1] + kept[-2:]:
            if capacities is None and headings.is_capacity_label(_label(rows[r])):
                capacities = rows[r]
                kept.remove(r)
    while len(kept) > 1 and _is_summary(rows[kept[-1]]):
        kept.pop()
    if not kept:
        raise InputError("it has a header and no rows; give each agent a row with her ranking")
    return Table(grid.only(kept), header, grid.place(0) if headed else "", candidates, capacities)


def _two_row_header(grid: Grid) -> list[str] | None:
    """Merged cells such as `Floor 1` over `A, B`. The lower row names the objects, with the upper one if it must."""
    upper, (label, *lower), last = grid.rows[0], grid.rows[1], grid.rows[-1]
    if label or not (all(lower) and _is_agent_with_ranks(last)) or is_ranking(lower, ties=True):
        return None
    if all(upper[1:]) or not upper[1]:
        return None
    if len(set(lower)) < len(lower):
        group = ""
        lower = [f"{(group := cell or group)} {name}" for cell, name in zip(upper[1:], lower)]
    return [upper[0], *lower]


def _describes_objects(grid: Grid, r: int) -> bool:
    """Whether a row under the header gives the objects' sizes, say, above a table of ranks."""
    (label, *cells), last = grid.rows[r], grid.rows[-1]
    if not (_is_agent_with_ranks(last) and all(cells)):
        return False
    numbers = set(map(rank_of, cells))
    if label:  # Price is also a surname, but a family has a first choice
        return 1 not in numbers if headings.is_measure(label) else headings.is_aside(label) and not is_ranking(cells)
    return bool(grid.rows[0][0]) and numbers == {None}


def _is_agent_with_ranks(row: list[str]) -> bool:
    return bool(row[0]) and 1 in map(rank_of, row[1:]) and is_ranking(row[1:], ties=True)


def _header(grid: Grid) -> list[str]:
    header, body = headings.without_question(grid.rows[0]), grid.rows[1:]
    header = [header[0].removeprefix("# "), *header[1:]]  # NumPy writes the header as a comment
    one_short = not header[-1] and set(grid.lengths[1:]) == {grid.lengths[0] + 1} and not headings.is_corner(header[0])
    if one_short and all(rank_of(row[0]) is None and rank_of(row[-1]) is not None for row in body):
        return ["", *header[:-1]]  # R writes no heading over the names
    return header


def _is_summary(row: list[str]) -> bool:
    figures = [cell for cell in row[1:] if cell]
    if not headings.is_summary(row[0]) or not all(map(is_number, figures)):
        return False
    return not figures or not is_ranking(row[1:], ties=True)
