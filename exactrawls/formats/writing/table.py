"""A table of results, before it has a format."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactrawls.model.numbers import rounded, show


class Rounded(NamedTuple):
    """A number that people read as a decimal. CSV, which programs read, keeps it exact."""

    value: Fraction | int
    places: int = 2
    percent: bool = False

    def __str__(self) -> str:
        scaled = self.value * 100 if self.percent else self.value
        text = rounded(scaled, self.places)
        # Rounding must not turn a chance into an impossibility or a certainty.
        if scaled > 0 and not Fraction(text):
            text = f"<{rounded(Fraction(1, 10**self.places), self.places)}"
        elif self.percent and scaled < 100 == Fraction(text):
            text = f">{rounded(100 - Fraction(1, 10**self.places), self.places)}"
        return text + "%" * self.percent


Cell = str | int | Fraction | Rounded | None


class Table(NamedTuple):
    """Text is raw, and each format makes it harmless. None is an empty cell. CSV leaves out the title and the notes."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    notes: Sequence[str] = ()

    def numeric(self) -> list[bool]:
        """For each column, whether it holds no text, and so lines up on the right."""
        return [not any(isinstance(row[at], str) and row[at] for row in self.rows) for at in range(len(self.header))]


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return str(cell) if isinstance(cell, str | Rounded) else show(cell)
