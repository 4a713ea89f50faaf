"""Python values, known by their shape: no library is imported to recognise its objects."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.model.problem import Problem
from exactrawls.reading import documents
from exactrawls.reading.draft import Draft
from exactrawls.reading.options import Options
from exactrawls.reading.sources.grid import Grid, check_cells, of_records
from exactrawls.text.messages import quoted

_TIES = (list, tuple, set, frozenset)


def draft_of_value(value: Any, options: Options, kind: str = "a dict") -> Draft:
    if isinstance(value, Problem):
        return documents.draft_of_problem(value, "a Problem")
    if hasattr(value, "alternatives_name") and hasattr(value, "multiplicity"):
        from exactrawls.reading.preflib import draft_of_instance

        return draft_of_instance(value)
    if hasattr(value, "columns") and (hasattr(value, "itertuples") or hasattr(value, "iter_rows")):
        return _draft_of_frame(value, options)
    if hasattr(value, "to_dict") and hasattr(value, "index"):  # a series of rankings
        if len(rankings := value.to_dict()) < len(value):
            raise InputError("two agents have the same name in the index; give each agent a name of her own")
        value = rankings
    if isinstance(value, Mapping):
        return documents.draft_of_mapping(value, kind)

    from exactrawls.reading.layouts import draft_of_grid

    if hasattr(value, "shape") and hasattr(value, "tolist"):
        if len(value.shape) != 2:
            raise InputError(f"the array has the shape {value.shape}; give it a row for each agent, and two dimensions")
        check_cells(*value.shape)
        if getattr(getattr(value, "dtype", None), "kind", "") in ("i", "u", "f"):
            options = replace(options, header=bool(options.header), agent_column=options.agent_column or "none")
        value = value.tolist()
    rows = list(value) if isinstance(value, Iterable) and not isinstance(value, set | frozenset) else None
    if not rows:
        raise InputError(f"{quoted(value)} holds no preferences; give a path, a dict, a list of rows or a frame")
    if any(isinstance(row, list | tuple) and not set(_TIES).isdisjoint(map(type, row)) for row in rows):
        return documents.draft_of_mapping({"preferences": dict(enumerate(rows, 1))}, "a list of rankings")
    return draft_of_grid(grid_of_rows(rows), options)


def grid_of_rows(rows: list[Any], source: str = "a list of rows") -> Grid:
    """Rows that are sequences, or records whose keys make the header. A list in a record is a whole ranking."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        check_cells(len(rows), len(keys))
        rows = [keys, *([_joined(row.get(key)) for key in keys] for row in rows)]
    for number, row in enumerate(rows, 1):
        if isinstance(row, str | bytes | Mapping | set | frozenset) or not isinstance(row, Iterable):
            raise InputError(f"row {number} is {quoted(row)}; give a list of cells for each agent")
    grid = of_records(enumerate((row.tolist() if hasattr(row, "tolist") else list(row) for row in rows), 1), source)
    if not grid.rows:
        raise InputError("all the cells are empty; give a row for each agent")
    return grid


def _joined(cell: Any) -> Any:
    if not isinstance(cell, list | tuple):
        return cell
    return " > ".join(" = ".join(map(str, tier)) if isinstance(tier, _TIES) else str(tier) for tier in cell)


def _draft_of_frame(frame: Any, options: Options) -> Draft:
    """Labels that only count from 0 are no names, in the index and in the columns alike."""
    from exactrawls.reading.layouts import draft_of_grid

    columns, index = list(frame.columns), list(getattr(frame, "index", ()))
    check_cells(len(frame), len(columns))
    rows = [list(row) for row in (frame.itertuples(index=False) if index else getattr(frame, "iter_rows", list)())]
    if rows and any(isinstance(cell, list | tuple) for cell in rows[0]):
        rows = [list(map(_joined, row)) for row in rows]
    headed = columns != list(range(len(columns)))
    counting = (
        all(isinstance(label, int) for label in index) and getattr(getattr(frame, "index", 0), "name", None) is None
    )
    # Filtering a frame leaves gaps in its counting, so unnamed whole numbers name agents only if no column does.
    renumbered = index != list(range(len(index))) and not any(isinstance(cell, str) for cell in rows[0][:1])
    if renumbered or not counting:
        rows, columns = [[label, *row] for label, row in zip(index, rows)], ["agent", *columns]
        options = options if options.transpose else replace(options, agent_column=options.agent_column or 1)
    if headed and options.header is None and not any(str(name).startswith("Unnamed: ") for name in columns[1:]):
        options = replace(options, header=True)
    columns = ["" if str(name).startswith("Unnamed: ") else name for name in columns]
    return draft_of_grid(grid_of_rows([columns, *rows] if headed else rows, "a frame"), options)
