"""Which layout a grid has. Where two readings fit and differ, the user is asked."""

import re

from exactrawls.model.errors import InputError
from exactrawls.reading import headings
from exactrawls.reading.capacities import is_capacity_table
from exactrawls.reading.cells import is_blank, is_stamp, mostly, rank_of
from exactrawls.reading.columns import agent_column, chosen_columns
from exactrawls.reading.draft import Draft
from exactrawls.reading.headings import Numbered
from exactrawls.reading.lists import draft_of_cells, draft_of_lists, ranking_separator
from exactrawls.reading.margins import locate
from exactrawls.reading.matrices import is_number
from exactrawls.reading.options import Options
from exactrawls.reading.rank_tables import draft_of_ranks, object_names
from exactrawls.reading.records import draft_of_records, find_roles
from exactrawls.reading.sources.grid import Grid
from exactrawls.reading.sources.spelling import fold
from exactrawls.reading.tables import Table
from exactrawls.text.messages import counted, listing, quoted

_SHARE = re.compile(r"0?[.,]\d+|[\d.]+[eE](?:-\d+|\+00)|\d+/\d+")


def draft_of_grid(grid: Grid, options: Options) -> Draft:
    table = locate(_turned(grid) if options.transpose else grid, options.header)
    if options.cells is None and options.columns is None:
        _refuse_other_files(table)
    if not (options.transpose or options.repeats or options.cells or options.columns) and _lists_run_down(table):
        raise InputError(
            "the rows repeat objects, but each column lists them once; pass --transpose if each agent has a column, "
            "or --repeats first to read the rows as they are"
        )
    draft = _draft(table, options)
    if table.candidates not in (None, len(draft.agents)):
        draft.faults.add(
            f"the Candidates line says {table.candidates}, but there are {counted(len(draft.agents), 'row')}",
            "correct the number, or add the missing rows",
        )
    if table.capacities and not draft.supply and not draft.faults:
        draft.faults.add("a row of capacities needs a column for each object", "give them with --capacities")
    draft.layout += f" ({grid.source})"
    return draft


def may_hold_preferences(grid: Grid) -> bool:
    """False only for a sheet of prose or of capacities: a faulty table must not yield to an older, clean one."""
    rows = [row for row in grid.rows[:100] if sum(map(bool, row)) > 1]
    return len(rows) > 1 and not is_capacity_table(grid)


def _refuse_other_files(table: Table) -> None:
    """The other files of a project are easily given in place of the preferences."""
    numeric = [c for c in range(min(table.grid.width, 50)) if any(map(is_number, table.values(c)))]
    if len(numeric) == 1 and headings.is_capacity_label(table.heading(numeric[0])):
        raise InputError("it holds capacities, and no preferences; pass it with --capacities, beside the preferences")
    cells = {cell for row in table.sample for cell in row[1:] if cell}
    if any(_SHARE.fullmatch(cell) and "/" not in cell for cell in cells) and all(
        _SHARE.fullmatch(cell) or rank_of(cell) in (0, 1) for cell in cells
    ):
        raise InputError("it holds probabilities, and no preferences; judge it with: exactrawls audit PREFERENCES FILE")


def _lists_run_down(table: Table) -> bool:
    """Whether all columns, but for one that counts the choices, list the same objects, and the rows do not."""
    rows = table.sample
    if not table.header or len(rows) < 2 or len(rows) < len(table.grid.rows):
        return False
    counts = [rank_of(row[0]) for row in rows] == list(range(1, len(rows) + 1))
    lists = [row[counts:] for row in rows]
    objects = {row[0] for row in lists if row}
    if len(objects) < len(rows) or "" in objects or all(0 < (rank_of(name) or 0) <= len(rows) for name in objects):
        return False
    return all(set(column) == objects for column in zip(*lists)) and any(len(set(row)) < len(row) for row in lists)


def _turned(grid: Grid) -> Grid:
    """Titles stay above the table, whichever way it runs."""
    top = next((r for r, row in enumerate(grid.rows) if sum(map(bool, row)) > 1), 0)
    return grid.part(range(top, len(grid.rows))).transposed()


def _draft(table: Table, options: Options) -> Draft:
    chosen = None if options.columns is None else chosen_columns(table, options.columns)
    places, series = _numbered_columns(table, chosen)
    sure = bool(series and series.is_place and table.candidates is None)
    if sure and options.cells != "ranks":
        return _checked_width(table, places, draft_of_lists(table, agent_column(table, options, places), places))
    if not sure and (roles := find_roles(table, options, chosen)):
        return draft_of_records(table, roles, options)
    if series and not chosen and not mostly(table.is_numeric(c) for c in places if not table.is_empty(c)):
        return _checked_width(table, places, draft_of_lists(table, agent_column(table, options, places), places))

    unsure = bool(series and series.may_be_place)
    known = chosen or (places if unsure else [])
    agent = agent_column(table, options, known)
    pool = known or [c for c in range(table.grid.width) if c != agent]
    related = known or [c for c in pool if not _is_unrelated(table, c)]
    filled = [c for c in related if not table.is_empty(c)]
    numeric = [c for c in filled if table.is_numeric(c)]
    ranked = len(numeric) > 1 and mostly(table.ranks_fill(numeric, ties=True))
    if not ranked and options.cells != "ranks" and (whole := _whole_rankings(table, filled)):
        return draft_of_cells(table, agent, *whole)
    if not related:
        raise InputError(
            "no column holds preferences; give each agent a row with her ranks or her choices, "
            "or name the columns with --columns"
        )
    if not ranked and 2 * len(numeric) < len(filled) + (not numeric and bool(filled)) and options.cells != "ranks":
        return draft_of_lists(table, agent, known or _list_columns(table, related))
    columns = known or _rank_columns(table, pool, agent)
    if not columns:
        raise InputError(f"{table.header_place} names no object; give each column of ranks a heading")
    by_header = bool(table.header) and table.candidates is None and not unsure
    draft = _draft_of_numbers(table, agent, columns, known or related, options, by_header, unsure)
    return draft if chosen else _checked_width(table, columns, draft)


def _numbered_columns(table: Table, chosen: list[int] | None) -> tuple[list[int], Numbered | None]:
    """The columns whose headings count from 0 or 1, as `Choice 1, Choice 2` do, in that order."""
    groups: dict[str, list[tuple[Numbered, int]]] = {}
    for c in chosen or range(table.grid.width if table.header else 0):
        if found := headings.numbered(table.heading(c)):
            groups.setdefault(found.stem, []).append((found, c))
    runs = []
    for stem, members in groups.items():
        members.sort(key=lambda member: member[0].number)
        numbers, first = [found.number for found, _ in members], members[0][0]
        if chosen and len(members) < len(chosen):
            continue
        if first.is_place and first.number <= 1 and (len(members) > 1 or not table.is_numeric(members[0][1])):
            if len(set(numbers)) < len(numbers):
                raise InputError(f"{table.header_place} numbers two choices alike; give each column its own number")
            runs.append((True, len(members), -len(stem), members))
        elif (
            len(members) > 1
            and numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
            and not _beside_other_ranks(table, [c for _, c in members])
        ):
            runs.append((False, len(members), -len(stem), members))
    if not runs:
        return [], None
    members = max(runs, key=lambda run: run[:3])[3]
    return [c for _, c in members], members[0][0]


def _beside_other_ranks(table: Table, columns: list[int]) -> bool:
    """In `1, 2, 3, 3A` or `1, 2, none` the numbers name some of the objects, and are no series of choices."""
    if not any(map(table.is_numeric, columns[:5])):
        return False
    others = [c for c in range(1, table.grid.width) if table.heading(c)]
    return any(
        table.is_numeric(c) and not headings.is_descriptive(table.heading(c)) for c in set(others).difference(columns)
    ) or (columns[0] > 0 and table.is_numeric(0) and all(table.ranks_fill([0, *columns])))


def _is_unrelated(table: Table, c: int) -> bool:
    return headings.is_aside(table.heading(c)) or mostly(map(is_stamp, table.values(c)[:50]))


def _whole_rankings(table: Table, filled: list[int]) -> tuple[int, str] | None:
    found = [(c, mark) for c in filled[:200] if (mark := ranking_separator(table, c, len(filled) == 1)) is not None]
    if not found and (named := [c for c in filled if headings.names_ranks(table.heading(c))]) and len(named) == 1:
        found = [(named[0], mark)] if (mark := ranking_separator(table, named[0], True)) is not None else []
    if len(found) > 1:
        shown = listing(table.title(c) for c, _ in found)
        raise InputError(f"columns {shown} each look like whole rankings; choose one with --columns")
    return found[0] if found else None


def _list_columns(table: Table, columns: list[int]) -> list[int]:
    """The columns of choices, where no heading marks them: objects turn up in more than one."""
    if table.header:
        columns = [c for c in columns if not headings.names_agents(table.heading(c))] or columns
    words = {c: set(map(fold, set(table.values(c)))) for c in columns}
    homes: dict[str, int] = {}
    shared = {word for c in columns for word in words[c] if homes.setdefault(word, c) != c}
    for c in columns if shared else ():
        heading = table.heading(c)
        apart = words[c] and words[c].isdisjoint(shared) and not headings.names_ranks(heading)
        if apart and (heading or table.is_numeric(c) or len(words[c]) == len(table.sample) > 3):
            raise InputError(
                f"column {table.title(c)} ({listing(table.values(c), 3)}) shares no value with the other columns "
                "of choices; name those that hold choices with --columns"
            )
    return columns


def _rank_columns(table: Table, pool: list[int], agent: int | None) -> list[int]:
    """The columns of objects, without those beside them that tell something else about the agents."""
    if table.header:
        pool = [c for c in pool if table.heading(c)]
    numeric = [c for c in pool if table.is_numeric(c)]
    if not (len(numeric) > 1 and mostly(table.ranks_fill(numeric))):
        plain = [c for c in numeric if not headings.is_descriptive(table.heading(c))]
        small = [c for c in plain if any((rank_of(cell) or 0) <= len(pool) for cell in table.values(c))]
        inner = [c for c in plain if small and small[0] <= c <= small[-1]]
        numeric = inner if len(inner) > 1 and table.header and all(table.ranks_fill(inner)) else plain or numeric
    if not numeric:
        return pool
    kept, texts = set(numeric), [c for c in pool if not table.is_empty(c) and not table.is_numeric(c)]
    start = max([-1 if agent is None or agent > numeric[0] else agent, *(c for c in texts if c < numeric[0])])
    for c in pool:
        beside = c in (numeric[0] - 1, numeric[-1] + 1) and not _is_unrelated(table, c)
        among = numeric[0] < c < numeric[-1] or (c > start and table.is_empty(c))
        among = among or (beside and any(map(is_number, table.values(c))))
        if among and not table.is_numeric(c) and not headings.is_descriptive(table.heading(c)):
            kept.add(c)
    return sorted(kept)


def _draft_of_numbers(
    table: Table, agent: int | None, columns: list[int], related: list[int], options: Options, ranks: bool, unsure: bool
) -> Draft:
    """`ranks`: the header names the objects. `unsure`: it only counts, and so may number objects or choices."""
    m = len(columns)
    named = object_names(table, columns) if table.header and not unsure else None

    def as_lists() -> Draft:
        if named and table.candidates is None:
            fitting = {*map(fold, named), *map(str, range(1, m + 1))}
            if not mostly(fold(cell) in fitting for c in columns for cell in table.values(c)):
                return draft_of_lists(table, agent, columns)
        return draft_of_lists(table, agent, columns if named else related, named)

    if options.cells == "lists":
        return as_lists()
    if options.cells or ranks:
        return draft_of_ranks(table, agent, columns, options)
    rows = [[row[c] for c in related if not is_blank(row[c])] for row in table.sample]
    if mostly(any((rank := rank_of(cell)) is None or rank > m for cell in row) for row in rows if row):
        return as_lists()
    first, second = draft_of_ranks(table, agent, columns, options), as_lists()
    if (first.objects, first.rankings) == (second.objects, second.rankings) and not first.faults:
        first.notes.append("read as lists, the numbers give the same rankings")
        return first
    i = next((i for i, pair in enumerate(zip(first.rankings, second.rankings)) if pair[0] != pair[1]), 0)
    cells = [table.grid.rows[i][c] for c in columns]
    c = next((c for c, cell in enumerate(cells) if cell and cell != str(c + 1)), 0)
    raise InputError(
        f"the numbers can be read in two ways, which differ in {first.who(i)}: its {quoted(cells[c])} may be the rank "
        f"of object {quoted(first.objects[c])}, or the object that is choice number {c + 1}; "
        "pass --cells ranks or --cells lists"
    )


def _checked_width(table: Table, columns: list[int], draft: Draft) -> Draft:
    """A cell just past the last heading is a choice or a rank that would be lost, and may mean a shifted row."""
    for c in range(min(columns), max(columns)) if table.header else ():
        if not table.heading(c) and table.is_numeric(c):
            draft.faults.add(f"column {table.title(c)} has no heading", "name it, or choose the others with --columns")
    c = max(columns) + 1
    if table.header and c < table.grid.width and not table.header[c]:
        objects = set(map(fold, draft.objects))
        for i, row in enumerate(table.grid.rows):
            lost = draft.open_ended or fold(row[c]) in objects or rank_of(row[c]) is not None or not row[c - 1]
            if row[c] and (lost or draft.rankings[i] is None):
                draft.faults.add(
                    f"{draft.who(i)} has {quoted(row[c])} in column {table.title(c)}, past the last heading",
                    "remove the extra cell, add a heading, or choose the columns with --columns",
                )
    return draft
