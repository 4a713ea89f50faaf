"""What one cell can hold: a rank, a mark for nothing, or a whole ranking."""

import csv
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from exactrawls.reading import headings
from exactrawls.reading.sources.spelling import clean

Rank = int | Fraction

DASHES = frozenset(["", "-", "--", "–", "—"])
_NO_RANK = DASHES | {".", "na", "n/a", "#n/a", "nan", "null", "none", "<na>", "\\n"}
_ORDINAL_ENDING = r"(?:st|nd|rd|th|[ºª°]|era?|[rdtmvn][oa])?"
_NUMBER = re.compile(r"#?([-+]?\d{1,18})(?:[.,](\d{0,18}))?(?:[eE]\+?0?(\d))?\.?" + _ORDINAL_ENDING)
_STAMP = re.compile(r"\S+@\S+\.\w+|\d{1,4}[-/.]\d\d?[-/.]\d{2,4}(?:[ T,].*)?|\d\d?:\d\d.*|https?://.*")
_TIER = re.compile(r"\{([^{}]*)\}")
_ITEM = re.compile(r"(\d{1,6})[.):] +(.+)", re.DOTALL)

SEPARATORS = (">", "≻", ";", "|", "\n", ",")


@lru_cache(maxsize=1 << 15)
def rank_of(cell: str) -> Rank | None:
    """The number in `2`, `2.0`, `2nd` or `Second choice`."""
    if found := _NUMBER.fullmatch(cell):
        decimals = found[2] or ""
        value = Fraction(int(found[1] + decimals) * 10 ** int(found[3] or 0), 10 ** len(decimals))
        return value.numerator if value.denominator == 1 else value
    place = headings.numbered(cell) if 4 < len(cell) < 30 else None
    return place[1] if place and place.is_bare_place else None


def is_blank(cell: str) -> bool:
    """Whether the cell stands for no rank, as spreadsheets, R and pandas write that."""
    return len(cell) < 5 and cell.lower() in _NO_RANK


def is_stamp(cell: str) -> bool:
    """An address, a date or a time."""
    return len(cell) < 200 and bool(_STAMP.fullmatch(cell))


def mostly(tests: Iterable[object]) -> bool:
    results = list(map(bool, tests))
    return 2 * sum(results) > len(results)


def is_ranking(cells: Sequence[str], ties: bool = False) -> bool:
    """Whether the cells that are not blank hold 1, 2, 3, … in some order; with `ties`, also 1, 1, 2 or 1, 1, 3."""
    ranks = [rank_of(cell) for cell in cells if not is_blank(cell)]
    values = sorted(rank for rank in ranks if rank is not None)
    if len(values) < len(ranks):
        return False
    if not ties:
        return values == list(range(1, len(values) + 1))
    return not values or (values[0] == 1 and values[-1] <= len(cells))


def tiers_of(cell: str, separator: str) -> list[list[str]]:
    """The classes of tied objects in `a; b; c;`, `a > b = c`, `a, {b, c}`, `['a', 'b']` or `1. a; 2. b`."""
    if not separator:
        return [[letter] for letter in cell]
    if cell.startswith("[") and cell.endswith("]") and "]" not in cell[:-1]:
        inside = cell[1:-1].replace("\n", " ")
        mark = "'" if inside.startswith("'") else '"'
        parts = next(
            csv.reader([inside], delimiter=separator.strip() or " ", quotechar=mark, skipinitialspace=True), []
        )
        return [[name] for name in map(clean, parts) if name]
    tiers = []
    for at, part in enumerate(_TIER.split(cell)):
        if at % 2:
            tiers.append(re.split("[,;]", part))
        else:
            tiers += [re.split("[=~∼]", t) if separator in ">≻" else [t] for t in part.split(separator)]
    tiers = [names for tier in tiers if (names := [name for name in map(clean, tier) if name])]
    items = [_ITEM.fullmatch(tier[0]) for tier in tiers]
    if all(item and int(item[1]) == at for at, item in enumerate(items, 1)):
        return [[item[2], *tier[1:]] for item, tier in zip(items, tiers) if item]
    return tiers
