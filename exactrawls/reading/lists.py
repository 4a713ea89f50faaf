"""Rankings that name their objects in order: across columns, or inside one cell."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from exactrawls.model import limits
from exactrawls.model.rankings import natural_key, strict_ranks
from exactrawls.reading.cells import DASHES, SEPARATORS, is_stamp, mostly, tiers_of
from exactrawls.reading.columns import begin
from exactrawls.reading.draft import Draft, from_tiers
from exactrawls.reading.faults import agents_named
from exactrawls.reading.names import without_point_zero
from exactrawls.reading.sources.spelling import Directory, fold
from exactrawls.reading.tables import Table
from exactrawls.text.messages import listing, quoted, suggestion

_PADDING = ("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "<NA>", "0")


def draft_of_lists(table: Table, agent: int | None, columns: list[int], objects: list[str] | None = None) -> Draft:
    """Each row lists objects across these columns. Given `objects`, a cell may also be an object's number from 1."""
    draft = begin(table, "ordered lists", objects or [], agent, columns)
    rows = [[row[c] for c in columns] for row in table.grid.rows]
    mentions = Counter(chain.from_iterable(rows))
    blanks = DASHES | _padding(rows, mentions)
    if padding := sorted(blanks - DASHES):
        draft.notes.append(f"{listing(map(quoted, padding))} only fills the ends of lists, and is taken as empty")
    gaps = []
    for i, row in enumerate(rows if not blanks.isdisjoint(mentions) else ()):
        rows[i] = [cell for cell in row if cell not in blanks]
        if not blanks.isdisjoint(row[: len(rows[i])]):
            gaps.append(draft.agents[i])
    if gaps:
        draft.notes.append(f"choices after an empty cell move up, for {agents_named(gaps, 4)}")
    for blank in blanks:
        del mentions[blank]
    numbers = _known_objects(draft, mentions) if objects else number_objects(draft, rows, mentions)
    for i, row in enumerate(rows):
        try:
            draft.rankings.append((tuple(map(numbers.__getitem__, row)), strict_ranks(len(row))))
        except KeyError as error:
            draft.rankings.append(None)
            draft.faults.add(
                f"{draft.who(i)} lists the unknown object {quoted(error.args[0])}",
                f"give a name from the header, or a number from 1 to {len(draft.objects)}",
            )
    return draft


def draft_of_cells(table: Table, agent: int | None, column: int, separator: str) -> Draft:
    """Each cell of this column holds a whole ranking."""
    draft = begin(table, f"a whole ranking in each cell of column {table.title(column)}", [], agent, [column])
    rankings, total = [], 0
    for row in table.grid.rows:
        rankings.append([] if row[column] in DASHES else tiers_of(row[column], separator))
        limits.check_size(len(table.grid.rows), (total := total + len(rankings[-1])) // len(table.grid.rows))
    rows = [list(chain.from_iterable(tiers)) for tiers in rankings]
    numbers = number_objects(draft, rows, Counter(chain.from_iterable(rows)))
    draft.rankings += (from_tiers([[numbers[name] for name in tier] for tier in tiers]) for tiers in rankings)
    return draft


def ranking_separator(table: Table, c: int, alone: bool) -> str | None:
    """What joins the objects in this column's cells, if they are rankings. `alone`: no other column can be."""
    cells = table.values(c)[:300]
    if not cells or (table.is_numeric(c) and not alone):
        return None
    found = [mark for mark in SEPARATORS if any(mark in cell for cell in cells)]
    for mark in sorted(found, key=lambda mark: not mostly(mark in cell for cell in cells)):
        lists = [[fold(name) for tier in tiers_of(cell, mark) for name in tier] for cell in cells]
        met = Counter(chain.from_iterable(lists))
        if alone or (mostly(mark in cell for cell in cells) and 3 * len(met) <= 2 * met.total() and _vary(lists)):
            return mark
    for mark in (" / ", " - ", "/", "-") if alone else ():  # these also stand inside names, as in `2-1`
        lists = [[name.strip() for name in cell.split(mark)] for cell in cells]
        long = mostly(len(names) > 2 for names in lists) and not mostly(map(is_stamp, cells))
        if _vary(lists) and (long or len(set(map(frozenset, lists))) == 1):
            return mark
    if alone and _vary([cell.split() for cell in cells]):
        return " "
    letters = {"".join(sorted(cell)) for cell in cells}
    if alone and len(letters) == 1 and 1 < len(cells[0]) == len(set(cells[0])) and cells[0].isalpha():
        return "" if len(set(cells)) > 1 else None
    return None


def _vary(lists: Iterable[Sequence[str]]) -> bool:
    """Whether some word is met at two places, as in rankings and unlike in `Flat 2` or `Pérez, Ana`."""
    places: dict[str, int] = {}
    return any(places.setdefault(word, at) != at for words in lists for at, word in enumerate(words))


def _padding(rows: list[list[str]], mentions: Collection[str]) -> set[str]:
    """`NA` is a name, unless some list repeats it and no list goes on after it."""
    found = set()
    for mark in _PADDING:
        if mark in mentions:
            ends = [row[row.index(mark) :] for row in rows if mark in row]
            if all(set(end) <= {mark, ""} for end in ends) and any(end.count(mark) > 1 for end in ends):
                found.add(mark)
    return found


def _known_objects(draft: Draft, mentions: Iterable[str]) -> dict[str, int]:
    names, places = Directory(draft.objects), Directory(map(str, range(1, len(draft.objects) + 1)))
    by_name, by_place = (
        {cell: o for cell in mentions if (o := known.find(cell)) is not None} for known in (names, places)
    )
    return by_place if len(by_place) > len(by_name) else by_name


def number_objects(draft: Draft, rows: Sequence[Sequence[str]], mentions: Counter[str]) -> dict[str, int]:
    """Make the draft's objects those that are mentioned, and give each spelling its object's number."""
    names = usual_spellings(mentions, rows)
    draft.objects, draft.open_ended = sorted(set(names.values()), key=natural_key), True
    limits.check_size(len(draft.agents), len(draft.objects))
    if others := [f"{quoted(cell)} as {quoted(name)}" for cell, name in names.items() if cell != name]:
        draft.notes.append(f"took {listing(others, 4)}")
    times: Counter[str] = Counter()
    for cell, name in names.items():
        times[name] += mentions[cell]
    common = [name for name in draft.objects if 2 * times[name] > len(rows) > 2]
    if common and (rare := [name for name in draft.objects if times[name] == 1]) and len(rare) <= len(common):
        shown = listing(
            (quoted(name) + (suggestion(name, common) if at < 4 else "") for at, name in enumerate(rare)), 4
        )
        draft.doubts.append(f"only one agent mentions {shown}")
    index = {name: o for o, name in enumerate(draft.objects)}
    return {cell: index[name] for cell, name in names.items()}


def usual_spellings(mentions: Counter[str], rows: Sequence[Sequence[str]] = ()) -> dict[str, str]:
    """The most frequent spelling of each name. Spellings that most of the `rows` set side by side stay apart."""
    groups: dict[str, list[str]] = {}
    for cell, _ in mentions.most_common():
        groups.setdefault(fold(cell), []).append(cell)
    names: dict[str, str] = {}
    for spellings in groups.values():
        apart = len(spellings) > 1 and 2 * mentions[spellings[1]] > len(rows)
        apart = apart and mostly(spellings[0] in row and spellings[1] in row for row in rows)
        names |= {cell: cell if apart else spellings[0] for cell in spellings}
    return dict(zip(names, without_point_zero(names.values())))
