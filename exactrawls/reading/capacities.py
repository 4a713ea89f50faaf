"""Capacities from a second file, or from a dict."""

import os
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.model.numbers import exact
from exactrawls.reading import headings
from exactrawls.reading.cells import mostly
from exactrawls.reading.draft import Draft
from exactrawls.reading.faults import located
from exactrawls.reading.matrices import is_number, number
from exactrawls.reading.names import without_point_zero
from exactrawls.reading.options import Options
from exactrawls.reading.sources.files import Content
from exactrawls.reading.sources.grid import Grid, cell_text
from exactrawls.reading.sources.spelling import Directory
from exactrawls.reading.sources.text import label, read_bytes
from exactrawls.text.messages import counted, listing, quoted, suggestion
from exactrawls.text.numerals import show

Entry = tuple[str, Any, str]  # an object, its capacity, and the place


def capacity_of(value: Any, place: str) -> Fraction:
    if isinstance(value, str) and "," in value and len(value.rpartition(",")[2]) == 3:
        raise InputError(
            f"{place} is {quoted(value)}, whose comma may mark thousands or decimals; write it without one"
        )
    amount = exact(value, place) if not isinstance(value, str) or "/" in value else number(value, place)
    if amount < 0:
        raise InputError(f"{place} is {show(amount)}, which is negative; give 0 or more")
    return amount


def add_capacities(draft: Draft, options: Options) -> None:
    """Lay the capacities over the draft's own. If its objects are only those mentioned, further ones join them."""
    source, known = options.capacities, Directory(draft.objects)
    if isinstance(source, str | os.PathLike):
        data, name = read_bytes(source), label(source)
        with located(f"the capacities in {name}"):
            entries = _entries(Content.of(data, name, options.encoding), known, name)
    elif hasattr(source, "items"):
        name, entries = "the argument", [(cell_text(obj), value, "capacities") for obj, value in source.items()]
    else:
        raise InputError(f"the capacities are {quoted(source)}; give a file, or a map from objects to numbers")

    found = [known.find(obj) for obj, _, _ in entries]
    given = set(found)
    unstated = [obj for o, obj in enumerate(draft.objects) if o not in given and o not in draft.supply]
    # An unknown name beside an object without a capacity is more likely a misspelling than a further object.
    further = draft.open_ended and (not unstated or options.capacity is not None)
    seen: set[int | str] = set()
    added: dict[str, Fraction] = {}
    for (obj, value, place), o in zip(entries, found):
        if o is None and not (further and obj):
            hint = "" if draft.faults else suggestion(obj, unstated)
            cure = "correct the name, or remove the line"
            if draft.open_ended:
                cure += f" (if it is right, give {listing(unstated, 3)} a capacity too, or pass --capacity)"
            draft.faults.add(f"{place} gives a capacity to the unknown object {quoted(obj)}{hint}", cure)
        elif (key := obj if o is None else o) in seen:
            draft.faults.add(f"{place} gives {quoted(obj)} a second capacity", "keep one")
        else:
            seen.add(key)
            try:
                amount = capacity_of(value, f"the capacity of {quoted(obj)} ({place})")
            except InputError as error:
                draft.faults.add_error(error)
                continue
            if o is None:
                added[obj] = amount
            else:
                draft.supply[o] = amount
    for obj, amount in added.items():
        draft.supply[len(draft.objects)] = amount
        draft.objects.append(obj)
    draft.notes.append(f"{name} gives the capacities of {counted(len(entries), 'object')}")
    if added:
        draft.notes.append(f"it adds objects that nobody ranks: {listing(added, 6)}")
    if unstated:
        draft.notes.append(f"it leaves {listing(unstated, 6)} at {1 if options.capacity is None else options.capacity}")


def is_capacity_table(grid: Grid) -> bool:
    """Whether a column is headed `capacity`, or the like."""
    return any(sum(map(bool, row)) > 1 and any(map(headings.names_capacities, row[1:8])) for row in grid.rows[:5])


def _entries(content: Content, known: Directory, name: str) -> list[Entry]:
    if content.is_json:
        document = content.json()
        if isinstance(document, list):
            from exactrawls.reading.shapes import grid_of_rows

            return _of_grid(grid_of_rows(document), known, name)
        if isinstance(document, Mapping) and isinstance(inner := document.get("capacities", document), Mapping):
            return [(obj, str(value) if isinstance(value, Decimal) else value, name) for obj, value in inner.items()]
        raise InputError('the JSON is no map; write it like {"a": 2, "b": 1}')
    return _of_grid(content.grid(is_capacity_table), known, name)


def _of_grid(grid: Grid, known: Directory, name: str) -> list[Entry]:
    full = [r for r, row in enumerate(grid.rows) if sum(map(bool, row)) > 1]
    if not full:
        raise InputError("it has one column; give a row for each object, with its name and its capacity")
    last = next(
        (r for r in range(len(grid.rows) - 1, full[-1], -1) if known.find(grid.rows[r][0]) is not None), full[-1]
    )
    grid = grid.part(range(full[0], last + 1))

    def hits(cells: list[str]) -> int:
        return sum(known.find(cell) is not None for cell in set(cells[:300]))

    if len(grid.rows) == 2 and hits(grid.rows[0]) > max(1, hits([row[0] for row in grid.rows])):
        grid = grid.transposed()
    rows, columns = grid.rows, range(min(grid.width, 50))
    top = next(
        (r for r, row in enumerate(rows[:5]) if any(map(headings.names_capacities, row)) and not hits(row)), None
    )
    if top is None and not any(is_number(cell) for cell in rows[0][1:] if cell) and not hits(rows[0]):
        top = 0
    head, body = ([""] * grid.width, rows) if top is None else (rows[top], rows[top + 1 :])
    amounts = [c for c in columns if headings.names_capacities(head[c])]
    objects = max((c for c in columns if c not in amounts), key=lambda c: hits([row[c] for row in body]), default=0)
    amounts = amounts or [
        c for c in columns if c != objects and (grid.width == 2 or mostly(is_number(row[c]) for row in body))
    ]
    if len(amounts) != 1 or not body:
        raise InputError(
            "no single column holds the capacities; give a row for each object, and head that column 'capacity'"
        )
    names = without_point_zero(row[objects] for row in body)
    return [
        (obj, row[amounts[0]], f"{grid.place(r)} of {name}")
        for r, (obj, row) in enumerate(zip(names, body), len(rows) - len(body))
        if known.find(obj) is not None or not headings.is_summary(obj)
    ]
