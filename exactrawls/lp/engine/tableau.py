"""A sparse simplex tableau over bounded variables.

A constraint is a variable too: it is defined as a sum of others, and its bounds say what it requires. Each basic
variable `v` has a row of integers with `scale[v] · v = Σ rows[v][j] · j` over nonbasic `j`. Values, bounds and step
lengths are rationals of the chosen arithmetic.
"""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from exactrawls.model.errors import InputError
from exactrawls.text.messages import quoted

Number = Any  # an fmpq or a Fraction; the two do not mix
Terms = Mapping[int, Fraction | int]


def _number_type(arithmetic: str) -> Callable[..., Number]:
    if arithmetic == "fraction":
        return Fraction
    if arithmetic != "fmpq":
        raise InputError(f"the arithmetic {quoted(arithmetic)} is unknown; choose 'fmpq' or 'fraction'")
    from flint import fmpq

    kind: Callable[..., Number] = fmpq
    return kind


def fraction(number: Number) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


class Tableau:
    """Variables are numbered from 0, and a missing bound is None. Nonbasic variables are always within their bounds."""

    def __init__(self, arithmetic: str = "fmpq") -> None:
        self.number = _number_type(arithmetic)
        self.zero = self.number(0)
        self.value: list[Number] = []
        self.lower: list[Number] = []
        self.upper: list[Number] = []
        self.rises: list[bool] = []  # whether a nonbasic variable has room above it
        self.falls: list[bool] = []
        self.rows: dict[int, dict[int, int]] = {}
        self.scale: dict[int, int] = {}
        self.dropped: set[int] = set()  # constants, whose columns are gone
        self.pivots = 0

    def copy(self) -> "Tableau":
        twin = copy(self)
        vars(twin).update((name, copy(part)) for name, part in vars(self).items() if type(part) in (list, dict, set))
        twin.rows = {v: row.copy() for v, row in self.rows.items()}
        return twin

    def convert(self, number: Fraction | int | None) -> Number:
        return None if number is None else self.number(number.numerator, number.denominator)

    def add_variable(self, lower: Number, upper: Number, value: Number) -> int:
        self.value.append(value)
        self.lower.append(lower)
        self.upper.append(upper)
        self.rises.append(upper is None or value < upper)
        self.falls.append(lower is None or value > lower)
        return len(self.value) - 1

    def evaluate(self, terms: Terms) -> Number:
        total, value = self.zero, self.value
        for j, a in terms.items():
            if value[j]:
                total += value[j] * (a if type(a) is int else self.convert(a))
        return total

    def add_row(self, terms: Terms, lower: Number = None, upper: Number = None) -> int:
        """Define a new basic variable as this sum."""
        rows, scales = self.rows, self.scale
        scale = lcm(*[a.denominator * scales.get(j, 1) for j, a in terms.items()])
        row: dict[int, int] = {}
        for j, a in terms.items():
            if j in rows:
                factor = a.numerator * scale // (a.denominator * scales[j])
                for k, b in rows[j].items():
                    row[k] = row.get(k, 0) + factor * b
            elif j not in self.dropped:
                row[j] = row.get(j, 0) + a.numerator * scale // a.denominator
        v = self.add_variable(lower, upper, self.evaluate(terms))
        common = gcd(scale, *row.values())
        rows[v], scales[v] = {j: a // common for j, a in row.items() if a}, scale // common
        return v

    def remove_row(self, v: int) -> None:
        """Forget a variable that `add_row` defined, and with it its constraint."""
        if v not in self.rows:
            leaving = min(self.column(v), key=lambda q: self.value[q] not in (self.lower[q], self.upper[q]))
            self.pivot(leaving, v)
            self.set_bounds(leaving, self.lower[leaving], self.upper[leaving])
        del self.rows[v], self.scale[v]
        self.hold(v)

    def set_bounds(self, v: int, lower: Number, upper: Number) -> None:
        """A nonbasic variable moves to its nearer bound. Basic ones may be left outside theirs."""
        self.lower[v], self.upper[v] = lower, upper
        if v not in self.rows:
            gaps = [bound - self.value[v] for bound in (lower, upper) if bound is not None]
            if gap := min(gaps, key=abs, default=0):
                self.move(v, gap, self.column(v))
            self.note_room(v)

    def note_room(self, j: int) -> None:
        value, lower, upper = self.value[j], self.lower[j], self.upper[j]
        self.rises[j] = upper is None or value < upper
        self.falls[j] = lower is None or value > lower

    def hold(self, v: int) -> None:
        """Close both bounds on the present value."""
        self.lower[v] = self.upper[v] = self.value[v]
        self.rises[v] = self.falls[v] = False

    def drop(self, columns: Iterable[int]) -> None:
        """Delete the columns of nonbasic variables that will never move again."""
        if gone := set(columns):
            self.dropped |= gone
            for row in self.rows.values():
                for j in row.keys() & gone:
                    del row[j]

    def column(self, j: int) -> dict[int, int]:
        # Scanning the rows costs less than keeping an index of columns up to date through every pivot.
        return {v: row[j] for v, row in self.rows.items() if j in row}

    def helpers(self, v: int, direction: int) -> list[int]:
        """The nonbasic variables that have room to push the basic variable v up (+1) or down (−1)."""
        along, against = (self.rises, self.falls) if direction > 0 else (self.falls, self.rises)
        return [j for j, a in self.rows[v].items() if (along[j] if a > 0 else against[j])]

    def reach(self, column: Mapping[int, int], direction: int) -> tuple[Number, list[int]]:
        """The ratio test: how far a column's variable can go (None if for ever), and which variables stop it."""
        value, scale = self.value, self.scale
        ahead, behind = (self.upper, self.lower) if direction > 0 else (self.lower, self.upper)
        stuck, ratios = [], {}
        for v, a in column.items():
            bound = ahead[v] if a > 0 else behind[v]
            if bound is None:
                continue
            if bound == value[v]:
                stuck.append(v)
            elif not stuck:
                gap = abs(bound - value[v])
                ratios[v] = gap if abs(a) == scale[v] else gap * scale[v] / abs(a)
        if stuck or not ratios:
            return self.zero if stuck else None, stuck
        least = min(ratios.values())
        return least, [v for v, ratio in ratios.items() if ratio == least]

    def move(self, j: int, change: Number, column: Mapping[int, int]) -> None:
        value, scale = self.value, self.scale
        value[j] += change
        for v, a in column.items():
            if a == scale[v]:
                value[v] += change
            elif a == -scale[v]:
                value[v] -= change
            else:
                value[v] += change * a / scale[v]

    def ray(self, j: int, direction: int) -> dict[int, Fraction]:
        """How fast each variable changes as the nonbasic variable j moves."""
        rates = {v: Fraction(a * direction, self.scale[v]) for v, a in self.column(j).items()}
        return rates | {j: Fraction(direction)}

    def pivot(self, leaving: int, entering: int) -> None:
        """Exchange a basic variable for a nonbasic one in its row. No value changes."""
        rows, scales = self.rows, self.scale
        solved = rows.pop(leaving)
        solved[leaving] = -scales.pop(leaving)
        divisor = -solved.pop(entering)
        if divisor < 0:
            divisor, solved = -divisor, {j: -a for j, a in solved.items()}
        for v in [v for v, row in rows.items() if entering in row]:
            row, scale = rows[v], scales[v]
            factor = row.pop(entering)
            common = gcd(factor, divisor)
            factor //= common
            if (stretch := divisor // common) > 1:
                row, scale = {j: a * stretch for j, a in row.items()}, scale * stretch
            for j, a in solved.items():
                if j not in row:
                    row[j] = factor * a
                elif total := row[j] + factor * a:
                    row[j] = total
                else:
                    del row[j]
            if scale > 1 and (common := gcd(scale, *row.values())) > 1:
                row, scale = {j: a // common for j, a in row.items()}, scale // common
            rows[v], scales[v] = row, scale
        rows[entering], scales[entering] = solved, divisor
        self.note_room(leaving)
        self.pivots += 1

    def add_to_entry(self, v: int, j: int, amount: int) -> None:
        row = self.rows[v]
        if total := row.get(j, 0) + amount:
            row[j] = total
        else:
            del row[j]
