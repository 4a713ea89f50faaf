"""The long layout: one row for each agent, object and rank."""

from collections import Counter
from typing import NamedTuple

from exactrawls.formats.reading import headings
from exactrawls.formats.reading.cells import Rank, is_blank, mostly, rank_of
from exactrawls.formats.reading.columns import agent_column, unused_columns
from exactrawls.formats.reading.draft import Draft, positional
from exactrawls.formats.reading.lists import number_objects, usual_spellings
from exactrawls.formats.reading.options import Options
from exactrawls.formats.reading.rank_tables import TIES, describe_ties
from exactrawls.formats.reading.tables import Table
from exactrawls.model.errors import InputError
from exactrawls.model.text import quoted


class Roles(NamedTuple):
    agent: int
    obj: int
    rank: int


def find_roles(table: Table, options: Options, chosen: list[int] | None) -> Roles | None:
    """The three columns, if the table has this layout."""
    columns = [c for c in range(table.grid.width) if table.values(c) and not headings.is_aside(table.heading(c))]
    if not 3 <= table.grid.width <= 40 or table.candidates is not None or (chosen and len(chosen) != 2):
        return None
    numeric = [c for c in chosen or columns if table.is_numeric(c)]
    ranks = [c for c in numeric if headings.names_ranks(table.heading(c)) and not headings.numbered(table.heading(c))]
    if not (ranks or (numeric and (chosen or len(columns) == 3))):
        return None
    rank = min(
        reversed(ranks or numeric),
        key=lambda c: (
            len({rank_of(cell) for cell in table.values(c)})
            if "1" in table.values(c) or "1.0" in table.values(c)
            else 10**9
        ),
    )
    rest = [c for c in range(table.grid.width) if c != rank and table.values(c)]
    if options.agent_column is not None:
        agents = [c for c in [agent_column(table, options, [rank])] if c is not None]
    else:
        named = sorted(
            (c for c in rest if headings.names_agents(table.heading(c))),
            key=lambda c: -headings.names_agents(table.heading(c)),
        )
        agents = [
            c
            for c in [*named, *(c for c in rest if not headings.names_objects(table.heading(c)))]
            if c not in (chosen or ())
        ]
        agents = [c for c in agents if c in columns] + [c for c in agents if c not in columns]
    rows = table.grid.rows[:2000]
    found = []
    for agent in agents:
        others = [c for c in chosen or columns if c not in (agent, rank)]
        named = [
            c for c in others if headings.names_objects(table.heading(c)) or headings.names_ranks(table.heading(c))
        ]
        names = _filled_down([row[agent] for row in rows])
        groups = len(set(names))
        objects = [c for c in named or others if len(set(zip(names, (row[c] for row in rows)))) > groups]
        if groups == len(rows) and ranks and len(others) == len(named) == 1:
            objects = named if all(rank_of(row[rank]) == 1 for row in rows) else []
        if not objects or (not (ranks and named) and 4 * groups > 3 * len(rows)):
            continue
        if (
            not ranks
            and table.is_numeric(objects[0])
            and not named
            and mostly(table.ranks_fill([objects[0], rank], True))
        ):
            continue  # a table of ranks for two objects, with repeated names
        if len(objects) > 1 and len(named) != 1 and not _interchangeable(rows, objects):
            if len(objects) > 3 or 2 * groups > len(rows):
                continue
            raise InputError(
                f"columns {table.title(objects[0])} and {table.title(objects[1])} may each name the objects; "
                "pass --columns with the column of objects and the column of ranks"
            )
        clashes = len(rows) - len(set(zip(names, (row[rank] for row in rows))))
        announced = options.agent_column is not None or headings.names_agents(table.heading(agent)) > 0
        found.append((not announced, clashes > 0, Roles(agent, objects[0], rank)))
    if not found:
        return None
    roles = min(found, key=lambda entry: entry[:2])[2]
    if table.header and not ranks and not options.cells and not chosen:
        raise InputError(
            f"column {table.title(rank)} may hold ranks or scores; if its smallest number is the best, pass --cells ranks"
        )
    return roles


def _interchangeable(rows: list[list[str]], columns: list[int]) -> bool:
    """Whether the columns say the same, as an object's code and its name do."""
    joint = len({tuple(row[c] for c in columns) for row in rows})
    return all(len({row[c] for row in rows}) == joint for c in columns)


def _filled_down(names: list[str]) -> list[str]:
    """A name that stands once above its rows, as in a merged cell, holds for all of them."""
    given = [name for name in names if name]
    if len(set(given)) < len(given):
        return names
    last = ""
    return [last := name or last for name in names]


def draft_of_records(table: Table, roles: Roles, options: Options) -> Draft:
    grid = table.grid
    layout = f"a row for each agent ({table.title(roles.agent)}), object ({table.title(roles.obj)}) and rank ({table.title(roles.rank)})"
    draft = Draft(layout, [], notes=[*grid.notes, *unused_columns(table, roles)])
    names = _filled_down([row[roles.agent] for row in grid.rows])
    spellings = usual_spellings(Counter(names))
    if others := [name for name, usual in spellings.items() if name != usual]:
        draft.notes.append(
            f"took the agent {quoted(others[0])} as {quoted(spellings[others[0]])}, and likewise any others"
        )
    entries: dict[str, list[tuple[Rank, str]]] = {}
    for r, (name, row) in enumerate(zip(names, grid.rows)):
        obj, cell = row[roles.obj], row[roles.rank]
        if not name or (not obj and not is_blank(cell)):
            draft.faults.add(
                f"{grid.place(r)} names no {'object' if name else 'agent'}", "fill it in, or remove the row"
            )
            continue
        if (agent := spellings[name]) not in entries:
            entries[agent] = []
            draft.places.append(grid.place(r))
        if (rank := rank_of(cell)) is not None and (options.cells or (isinstance(rank, int) and rank > 0)):
            entries[agent].append((rank, obj))
        elif not is_blank(cell):
            draft.faults.add(
                f"{grid.place(r)} has {quoted(cell)} as a rank",
                "write a whole number from 1 (--cells ranks takes any numbers, the smallest as best)",
            )
    draft.agents = list(entries)
    mentions = Counter(row[roles.obj] for row in grid.rows if row[roles.obj])
    numbers = number_objects(draft, [[obj for _, obj in pairs] for pairs in entries.values()], mentions)
    for i, pairs in enumerate(entries.values()):
        ranked = sorted((rank, numbers[obj]) for rank, obj in pairs)
        values, order = [rank for rank, _ in ranked], tuple(o for _, o in ranked)
        draft.rankings.append((order, positional(values)))
        if not options.ties and len(set(values)) < len(distinct := sorted(set(ranked))):
            tied = describe_ties(draft.objects, [o for _, o in distinct], [rank for rank, _ in distinct])
            draft.faults.add(f"{draft.who(i)} {tied}", TIES)
    return draft
