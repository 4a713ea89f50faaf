"""The long layout: one row for each agent, object and rank."""

from collections import Counter
from typing import NamedTuple

from exactrawls.model.errors import InputError
from exactrawls.reading import headings
from exactrawls.reading.cells import Rank, is_blank, rank_of
from exactrawls.reading.columns import agent_column, unused_columns
from exactrawls.reading.draft import Draft, positional
from exactrawls.reading.lists import number_objects, usual_spellings
from exactrawls.reading.options import Options
from exactrawls.reading.rank_tables import TIES, describe_ties
from exactrawls.reading.tables import Table
from exactrawls.text.messages import quoted


class Roles(NamedTuple):
    agent: int
    obj: int
    rank: int


def find_roles(table: Table, options: Options, chosen: list[int] | None) -> Roles | None:
    """The three columns, if the table has this layout. `chosen` are those of the objects and the ranks."""
    if not 3 <= table.grid.width <= 40 or table.candidates is not None or (chosen and len(chosen) != 2):
        return None
    columns = [c for c in range(table.grid.width) if table.values(c) and not headings.is_aside(table.heading(c))]
    numeric = [c for c in chosen or columns if table.is_numeric(c)]
    headed = [c for c in numeric if headings.names_ranks(table.heading(c)) and not headings.numbered(table.heading(c))]
    last = [c for c in numeric if len(columns) == 3 and c == columns[-1]]
    if not (candidates := headed or (numeric if chosen else last)):
        return None
    # Where objects are numbers too, the ranks are the smaller ones, or else the later column.
    rank = min(reversed(candidates), key=lambda c: max(rank_of(cell) or 0 for cell in table.values(c)))
    for agent in _agent_columns(table, options, chosen or [rank]):
        others = [c for c in chosen or columns if c not in (agent, rank)]
        if (obj := _object_column(table, agent, others, rank, bool(headed))) is None:
            continue
        if table.header and not (headed or options.cells or chosen):
            raise InputError(
                f"column {table.title(rank)} may hold ranks or scores; if its least number is best, pass --cells ranks"
            )
        return Roles(agent, obj, rank)
    return None


def _agent_columns(table: Table, options: Options, taken: list[int]) -> list[int]:
    """The columns that may name the agents: those headed so, or else the first that can."""
    if options.agent_column is not None:
        return [c for c in [agent_column(table, options, taken)] if c is not None]
    free = [c for c in range(table.grid.width) if c not in taken and table.values(c)]
    strength = {c: headings.names_agents(table.heading(c)) for c in free}
    if best := max(strength.values(), default=0):
        if best > 1 or not headings.names_ranks(table.heading(taken[-1])):
            return [c for c in free if strength[c] == best]
        return sorted(free, key=lambda c: -strength[c])[:2]  # a bare `id` may count the rows
    return [c for c in free if not headings.names_objects(table.heading(c))][:1]


def _object_column(table: Table, agent: int, others: list[int], rank: int, headed: bool) -> int | None:
    """The column that varies within each agent's rows. `headed`: a heading marks the ranks."""
    rows = table.grid.rows[:2000]
    names = _filled_down([row[agent] for row in rows])
    agents = len(set(names))
    named = [c for c in others if headings.names_objects(table.heading(c)) or headings.names_ranks(table.heading(c))]
    if agents == len(rows):
        single = headed and len(others) == len(named) == 1 and all(rank_of(row[rank]) == 1 for row in rows)
        return named[0] if single else None
    varying = [c for c in named or others if len(set(zip(names, (row[c] for row in rows)))) > agents]
    if not varying or (not (headed and named) and 4 * agents > 3 * len(rows)):
        return None
    if not headed and not named and table.is_numeric(varying[0]):
        # Three columns of numbers, or names and two, are more often ranks or lists.
        ranks, objects = ({rank_of(row[c]) for row in rows} for c in (rank, varying[0]))
        if not ranks.isdisjoint(objects) or 1 not in ranks:
            return None
    if len(varying) > 1 and not _interchangeable(rows, varying):
        if len(varying) > 3 or 2 * agents > len(rows):
            return None
        raise InputError(
            f"columns {table.title(varying[0])} and {table.title(varying[1])} may each name the objects; "
            "pass --columns with the column of objects and the column of ranks"
        )
    return varying[0]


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
    titles = ", ".join(map(table.title, roles))
    layout = f"a row for each agent, object and rank, in columns {titles}"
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
