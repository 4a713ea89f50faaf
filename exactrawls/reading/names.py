"""What names and headings have in common, beyond their spelling."""

import re
import unicodedata
from collections.abc import Iterable

from exactrawls.reading.sources.spelling import WHOLE, fold

_DECIMAL = re.compile(r"[0-9]+[.,][0-9]+")


def plain(text: str) -> str:
    """The lower-case words of a heading, without accents or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text[:300]) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", letters.casefold()))


def without_point_zero(names: Iterable[str]) -> list[str]:
    """`301.0` is a program's way to write 301, unless a name such as `301.1` stands beside it."""
    names = list(names)
    if any(_DECIMAL.fullmatch(name) and not WHOLE.fullmatch(name) for name in names):
        return names
    return [whole[1] if (whole := WHOLE.fullmatch(name)) else name for name in names]


def shape(name: str) -> str:
    """What `F01` and `F17` have in common, or `a` and `b`."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"\d+", "0", fold(name))
