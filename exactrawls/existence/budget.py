"""Work is counted and time is not, so a verdict is the same on every machine."""

from exactrawls.text.progress import Advance

DEFAULT = 100_000
Z3_STEPS = 10_000  # steps of z3's own counter in one unit


class Spent(Exception):
    """The budget has run out."""


class Budget:
    """A unit is one output of a rule, one linear program, or `Z3_STEPS` steps of z3."""

    def __init__(self, units: int, advance: Advance | None = None) -> None:
        self.units, self.used, self._advance = units, 0, advance

    @property
    def left(self) -> int:
        return max(0, self.units - self.used)

    def spend(self, units: int = 1) -> None:
        self.used += units
        if self._advance is not None:
            self._advance(units)
        if self.used > self.units:
            raise Spent
