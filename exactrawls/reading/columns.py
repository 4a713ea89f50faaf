"""Which column names the agents, and which columns the user chose."""

import csv
from collections.abc import Sequence

from exactrawls.model import limits
from exactrawls.model.errors import InputError
from exactrawls.reading import headings
from exactrawls.reading.cells import is_stamp, mostly, rank_of
from exactrawls.reading.draft import Draft
from exactrawls.reading.names import shape, without_point_zero
from exactrawls.reading.options import Options
from exactrawls.reading.sources.spelling import Directory, fold
from exactrawls.reading.tables import Table
from exactrawls.text.messages import listing, quoted


def chosen_columns(table: Table, wanted: str | Sequence[str | int]) -> list[int]:
    """The columns that `--columns` names, in its order: headings, letters, numbers, and ranges such as `C:H`."""
    known = Directory(table.header or ())
    if isinstance(wanted, str | int):
        text = str(wanted)
        wanted = [text] if known.find(text) is not None else next(csv.reader([text.replace("\n", " ")]), [])
    columns: list[int] = []
    for name in wanted:
        ends: list[str | int] = [name]
        if isinstance(name, str) and name.count(":") == 1 and known.find(name.strip()) is None:
            ends = list(name.split(":"))
        found = [table.grid.column(end, table.header, "--columns") for end in ends]
        step = 1 if found[0] <= found[-1] else -1
        columns += range(found[0], found[-1] + step, step)
    if not columns or len(set(columns)) < len(columns):
        raise InputError("--columns names no column, or one twice; name each column of preferences once")
    return columns


def agent_column(table: Table, options: Options, taken: Sequence[int] = ()) -> int | None:
    """The column of names, or None if the agents go by their row. `taken` are known to hold preferences."""
    if options.agent_column is not None:
        if str(options.agent_column).lower() == "none" and "none" not in (table.header or ()):
            return None
        if (column := table.grid.column(options.agent_column, table.header, "--agent-column")) in taken:
            raise InputError(f"column {table.title(column)} holds preferences; give another to --agent-column")
        return column
    busy = set(taken)
    free = [c for c in range(table.grid.width) if c not in busy and table.values(c)]
    if not free or table.grid.width == 1:
        return None
    if table.header:
        named = [c for c in free if _announces_agents(table, c, bool(taken)) and (c == 0 or _variety(table, c) > 0.5)]
        if named:
            return max(named, key=lambda c: (headings.names_agents(table.heading(c)), _variety(table, c) == 1))
    plain = [c for c in free if not headings.is_aside(table.heading(c)) and not mostly(map(is_stamp, table.values(c)))]
    addresses = [c for c in free if mostly("@" in cell for cell in table.values(c))]
    if taken:
        varied = [c for c in [*plain, *addresses] if c == 0 or _variety(table, c) > 0.5]
        return next((c for c in varied if c < min(taken) or not table.is_numeric(c)), None)
    if len(plain) > 1 and _first_names_agents(table, plain[0], plain[1:]):
        return plain[0]
    named_last = len(plain) > 2 and not table.is_numeric(plain[-1]) and _variety(table, plain[-1]) == 1
    if named_last and all(table.ranks_fill(plain[:-1], ties=True)):
        return plain[-1]
    return next(iter(addresses), None)


def _announces_agents(table: Table, c: int, others_known: bool) -> bool:
    """Among columns of ranks, `Family room` and `n` are objects."""
    heading = table.heading(c)
    if not headings.names_agents(heading):
        return False
    return others_known or not table.is_numeric(c) or headings.is_descriptive(heading) or (c == 0 and heading in "#n")


def _variety(table: Table, c: int) -> float:
    """The share of the rows that have a value of their own."""
    return len({row[c] for row in table.sample} - {""}) / len(table.sample)


def _first_names_agents(table: Table, c: int, rest: list[int]) -> bool:
    """Whether the first column holds names, where no heading says so."""
    heading, cells = table.heading(c), table.values(c)
    if table.header and (not heading or table.candidates is not None):
        return True
    numbers = mostly(table.is_numeric(other) or table.is_empty(other) for other in rest)
    own, others = set(map(fold, cells)), set(map(fold, {cell for other in rest for cell in table.values(other)}))
    distinct = _variety(table, c) == 1
    if not table.is_numeric(c) and numbers and own.isdisjoint(others):
        return True
    if table.is_numeric(c) and numbers:
        verdict = distinct and _numbers_name_agents(table, c, rest, own.isdisjoint(others))
    elif own.isdisjoint(others):
        listed = [cell for other in rest for cell in table.values(other)]
        sparse = 3 * len(others) > 2 * len(listed)
        alike = sparse and not table.header and set(map(shape, cells)) == set(map(shape, listed))
        verdict = _variety(table, c) > 0.5 and (None if alike and len(rest) > 1 else True)
    else:
        verdict = None if distinct and 2 * len(own & others) < len(own) else False
    if verdict is None:
        raise InputError(
            f"column {table.title(c)} ({listing(cells[:200], 3)}) may name the agents or hold preferences; "
            f"pass --agent-column {table.title(c) if heading else table.grid.origins[c] + 1} or --agent-column none"
        )
    return verdict


def _numbers_name_agents(table: Table, c: int, rest: list[int], disjoint: bool) -> bool | None:
    whole = [c, *rest]
    if all(table.ranks_fill(whole)) or (_same_sets(table, whole) and len(table.sample) > 1):
        return False
    numbers = [rank_of(row[c]) for row in table.grid.rows]
    counts = numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
    rest_fits = mostly(table.ranks_fill(rest, ties=True)) or _same_sets(table, rest)
    if counts and len(numbers) > 2 and all(table.ranks_fill(rest)):
        return True
    if table.header:
        alike = shape(table.heading(c)) == shape(table.heading(rest[0]))
        if alike or not mostly(table.ranks_fill(whole, ties=True)):
            return not alike and (counts or rest_fits or disjoint)
        if any((number or 0) > len(whole) for number in numbers):
            return rest_fits
        return None if counts or all(table.ranks_fill(rest)) else False
    if counts and (len(numbers) > 3 or all(table.ranks_fill(rest))):
        return True
    return True if disjoint and rest_fits and not all(table.ranks_fill(whole, ties=True)) else None


def _same_sets(table: Table, columns: Sequence[int]) -> bool:
    return len({tuple(sorted(fold(row[c]) for c in columns)) for row in table.sample}) == 1


def begin(table: Table, layout: str, objects: list[str], agent: int | None, used: Sequence[int]) -> Draft:
    """A draft with an agent for each row, and with notes on the columns."""
    grid = table.grid
    limits.check_size(len(grid.rows), len(objects))
    parts = [] if agent is None else _name_columns(table, agent, used)
    if parts:
        names = without_point_zero(" ".join(filter(None, (row[c] for c in parts))) for row in grid.rows)
    else:
        names = [str(i) for i in range(1, len(grid.rows) + 1)]
    draft = Draft(layout, objects, names, places=[grid.place(r) for r in range(len(grid.rows))])
    draft.notes += grid.notes
    if agent is None:
        draft.notes.append("the agents have no names, and are numbered from 1")
    elif agent or len(used) + 1 < grid.width:
        titles = listing(map(table.title, parts))
        draft.notes.append(f"the agents' names are in column{'s' * (len(parts) > 1)} {titles}")
    draft.notes += unused_columns(table, [*used, *parts])
    if alike := Directory(set(names)).alike():
        draft.doubts.append(f"{listing(map(quoted, sorted(alike)), 4)} are taken as separate agents")
    return draft


def _name_columns(table: Table, agent: int, used: Sequence[int]) -> list[int]:
    """Where a surname repeats, the given name beside it tells the agents apart, and the other way round."""
    rows = table.grid.rows
    if headings.is_name_part(table.heading(agent)) and len({row[agent] for row in rows}) < len(rows):
        for c in (agent + 1, agent - 1):
            if 0 <= c < table.grid.width and c not in used and headings.is_name_part(table.heading(c)):
                return sorted((agent, c))
    return [agent]


def unused_columns(table: Table, used: Sequence[int | None]) -> list[str]:
    kept = set(used)
    left = [table.title(c) for c in range(table.grid.width) if c not in kept and table.values(c)]
    return [f"columns not used: {listing(left, 6)}"] if left else []
