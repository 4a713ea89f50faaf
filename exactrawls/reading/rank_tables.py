"""A table with a row for each agent, a column for each object, and ranks in its cells."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from math import inf
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.model.rankings import strict_ranks
from exactrawls.reading.capacities import capacity_of
from exactrawls.reading.cells import is_blank, is_ranking, mostly, rank_of
from exactrawls.reading.columns import begin
from exactrawls.reading.draft import Draft, Ranking, positional
from exactrawls.reading.faults import agents_named
from exactrawls.reading.names import without_point_zero
from exactrawls.reading.options import Options
from exactrawls.reading.sources.spelling import Memo
from exactrawls.reading.tables import Table
from exactrawls.text.messages import counted, listing, quoted

_BLANK, _WRONG = inf, -inf  # sort keys that put blanks after every rank, and faults before

TIES = "correct the ranks, or pass --ties if equal ranks are meant"


def draft_of_ranks(table: Table, agent: int | None, columns: list[int], options: Options) -> Draft:
    grid, m = table.grid, len(columns)
    objects = object_names(table, columns)
    draft = begin(table, "a table of ranks", objects, agent, columns)
    for name, times in Counter(objects).items():
        if times > 1:
            draft.faults.add(f"{table.header_place} names {quoted(name)} twice", "give each object a name of its own")
    _add_capacities(table, columns, draft)
    from_zero = all(sorted(rank_of(row[c]) or 0 for c in columns) == list(range(m)) for row in table.sample) and m > 1
    if from_zero and options.cells:
        draft.notes.append("the ranks count from 0")
    if not options.cells and not options.transpose and _is_turned(table, columns):
        raise InputError(
            "the rows are no rankings, but each column is one; pass --transpose if each agent has a column, "
            "or --cells ranks to read the rows as they are"
        )

    def key(cell: str) -> Any:
        if is_blank(cell):
            return _BLANK
        rank = rank_of(cell)
        if options.cells:
            return rank if rank is not None and (rank > 0 or (from_zero and not rank)) else _WRONG
        return rank if isinstance(rank, int) and 1 <= rank <= m else _WRONG

    keys, everything, closed = Memo(key), list(range(m)), []
    run = slice(columns[0], columns[-1] + 1) if columns == list(range(columns[0], columns[0] + m)) else None
    numerals = [str(rank) for rank in strict_ranks(m)]
    needed = grid.origins[max(columns)] + 1
    hint = "" if options.columns else _unrelated_column(table, columns)
    cure = "" if options.ties else TIES + (f" (or, {hint})" if hint else "")
    if hint and options.ties:
        draft.notes.append(f"all the ties come from one column; {hint}")
    for i, row in enumerate(grid.rows):
        cells = row[run] if run else [row[c] for c in columns]
        if strict := _strict_ranking(cells, everything, numerals):
            draft.rankings.append(strict)
            continue
        values = list(map(keys.__getitem__, cells))
        order = sorted(everything, key=values.__getitem__)
        values.sort()
        ranking: Ranking | None = None
        if values[0] == _WRONG:
            _add_wrong_cells(draft, i, [(o, cells[o]) for o in order[: values.count(_WRONG)]], options)
        elif grid.lengths[i] < needed and not options.unranked and any(cells):
            draft.faults.add(
                f"{draft.who(i)} has only {grid.lengths[i]} of its {needed} cells",
                "add the missing cells, or if the last objects are unranked pass --unranked unacceptable or last",
            )
        else:
            length = bisect_left(values, _BLANK)
            del order[length:], values[length:]
            ranking = tuple(order), positional(values)
            if cure and ranking[1] is not strict_ranks(length):
                draft.faults.add(f"{draft.who(i)} {describe_ties(draft.objects, order, values)}", cure)
            elif tuple(values) != ranking[1] and not from_zero:
                closed.append(draft.agents[i])
        draft.rankings.append(ranking)
    if closed:
        draft.notes.append(
            f"only the order of ranks counts (1, 1, 2 and 1, 1, 4 are 1, 1, 3), "
            f"which renumbers the ranks of {agents_named(closed, 4)}"
        )
    return draft


def _strict_ranking(cells: list[str], objects: list[int], numerals: list[str]) -> Ranking | None:
    """The usual row, with each of 1…m once, needs no sorting."""
    try:
        return tuple(map(dict(zip(cells, objects)).__getitem__, numerals)), strict_ranks(len(cells))
    except KeyError:
        return None


def object_names(table: Table, columns: Sequence[int]) -> list[str]:
    return without_point_zero(table.heading(c) or str(o) for o, c in enumerate(columns, 1))


def describe_ties(objects: Sequence[str], order: Sequence[int], values: Sequence[Any]) -> str:
    """`gives rank 4 to both 302 and 501, and rank 9 to none`."""
    groups = ((rank, [o for _, o in group]) for rank, group in groupby(zip(values, order), lambda pair: pair[0]))
    ties = [(rank, tied) for rank, tied in groups if len(tied) > 1]
    parts = [
        f"rank {rank} to {'both ' * (len(tied) == 2)}{listing((objects[o] for o in tied), 4)}"
        for rank, tied in ties[:3]
    ]
    if unused := sorted(set(range(1, len(values) + 1)).difference(values)):
        parts.append(f"{'ranks' if len(unused) > 1 else 'rank'} {listing(unused, 4)} to none")
    return "gives " + ", and ".join(parts)


def _add_wrong_cells(draft: Draft, i: int, wrong: list[tuple[int, str]], options: Options) -> None:
    o, cell = wrong[0]
    more = f" (and {counted(len(wrong) - 1, 'more such cell')})" if len(wrong) > 1 else ""
    cure = f"write a whole number from 1 to {len(draft.objects)}, or leave the cell empty"
    if not options.cells and rank_of(cell) is not None:
        cure += " (--cells ranks takes any numbers, the smallest as best; --cells lists takes them as objects; "
        cure += "--columns leaves out unrelated columns)"
    elif rank_of(cell) is None:
        cure += " (--columns leaves out unrelated columns)"
    draft.faults.add(f"{draft.who(i)} has {quoted(cell)} as the rank of {quoted(draft.objects[o])}{more}", cure)


def _add_capacities(table: Table, columns: Sequence[int], draft: Draft) -> None:
    if table.capacities:
        for o, c in enumerate(columns):
            try:
                if table.capacities[c]:
                    draft.supply[o] = capacity_of(table.capacities[c], f"the capacity of {quoted(draft.objects[o])}")
            except InputError as error:
                draft.faults.add_error(error)
        draft.notes.append(f"the row {quoted(next(filter(None, table.capacities)))} gives the capacities")


def _is_turned(table: Table, columns: Sequence[int]) -> bool:
    if any(map(table.is_numeric, set(range(min(columns), max(columns))).difference(columns))):
        return False  # the rows lack the ranks in a column that has no heading
    if all(table.ranks_fill(columns, ties=True)) or mostly(table.ranks_fill(columns)) or len(table.grid.rows) < 2:
        return False
    return all(table.values(c) and is_ranking([row[c] for row in table.grid.rows]) for c in columns[:100])


def _unrelated_column(table: Table, columns: list[int]) -> str:
    """A hint, if all the ties come from one column at either end."""
    if len(columns) > 2 and len(table.sample) > 2 and not mostly(table.ranks_fill(columns)):
        for c, rest in ((columns[0], columns[1:]), (columns[-1], columns[:-1])):
            if all(table.ranks_fill(rest)):
                return f"if column {table.title(c)} is no object, choose the others with --columns"
    return ""
