"""The words of one language, from its file in `phrases/`, and its way of writing numbers and lists."""

import tomllib
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Any

from exactrawls.text.messages import printable
from exactrawls.text.numerals import show
from exactrawls.writing import Rounded

LONG_FRACTION = 15  # characters; past this, a fraction tells a reader less than its percentage


class Language:
    def __init__(self, code: str) -> None:
        self.code = code
        self.chance = cache(self._chance)  # a large assignment repeats a few values
        self.phrases: dict[str, Any] = tomllib.loads((files(__package__) / f"phrases/{code}.toml").read_text("utf-8"))

    def say(self, key: str, **values: object) -> str:
        """A phrase with its blanks filled. One with a singular and a plural form agrees with `count`."""
        section, name = key.split(".", 1)
        phrase = self.phrases[section][name]
        return str(phrase if isinstance(phrase, str) else phrase[values["count"] != 1]).format(**values)

    def decimal(self, value: Fraction | int) -> str:
        return self._local(str(Rounded(value)))

    def percent(self, share: Fraction) -> str:
        number = str(Rounded(share, 0 if (100 * share).denominator == 1 else 1, percent=True)).rstrip("%")
        return self.say("style.percent", number=self._local(number))

    def _chance(self, share: Fraction) -> str:
        """`1/5 (20%)`."""
        if share.denominator == 1:
            return self.percent(share)
        if len(show(share)) > LONG_FRACTION:
            return self.say("style.about", number=self.percent(share))
        return f"{show(share)} ({self.percent(share)})"

    def names(self, names: Sequence[object], most: int | None = None) -> str:
        """`a, b and c`, cut after `most` names unless only one more would follow."""
        cut = most is not None and len(names) > most + 1
        shown = [printable(str(name)) for name in (names[:most] if cut else names)]
        if cut:
            shown.append(self.say("style.more", count=len(names) - len(shown)))
        return "".join(shown) if len(shown) < 2 else self.say("style.and", first=", ".join(shown[:-1]), last=shown[-1])

    def _local(self, number: str) -> str:
        return number.replace(".", self.say("style.point"))
