"""Dixon's lifting: solve modulo a prime, digit by digit, and then find the fractions that have those digits.

The factors never grow longer than the prime. A solution is returned only once it satisfies the equations exactly.
"""

from collections.abc import Callable, Mapping
from operator import mul

from exactrawls.lp.engine.lu import LU, Sparse
from exactrawls.lp.engine.numbers import Number

PRIME = 2**512 - 569

Whole = Mapping[int, int]
Solution = tuple[dict[int, int], int]  # integers, and their positive denominator


class Lifted:
    """A square matrix of integers, factored modulo the prime. It needs FLINT."""

    def __init__(self, columns: Mapping[int, Whole]) -> None:
        from flint import fmpz, fmpz_mod_ctx

        self._integer, self._residue = fmpz, fmpz_mod_ctx(PRIME)
        self._columns = dict(columns)
        self._lu = LU({c: self._reduced(column) for c, column in columns.items()})
        self.pivots = self._lu.pivots
        self._denominator = 1  # of the last solution; the next one's is mostly the same, which halves its digits

    def solve(self, side: Whole) -> Solution:
        return self._lift(side, self._lu.solve, self._columns)

    def solve_transposed(self, side: Whole) -> Solution:
        rows: dict[int, dict[int, int]] = {}
        for c, column in self._columns.items():
            for r, a in column.items():
                rows.setdefault(r, {})[c] = a
        return self._lift(side, self._lu.solve_transposed, rows)

    def replace(self, old: int, new: int, column: Whole) -> bool:
        """Exchange a column, or say that it is time for new factors."""
        self._lu.replace(old, new, self._reduced(column))
        del self._columns[old]
        self._columns[new], self._denominator = column, 1
        return self._lu.updates < 30 and bool(self.pivots[new][1])

    def _reduced(self, vector: Whole) -> Sparse:
        residue = self._residue
        return {i: residue(rest) for i, a in vector.items() if (rest := a % PRIME)}

    def _lift(self, side: Whole, solve: Callable[[Sparse], Sparse], columns: Mapping[int, Whole]) -> Solution:
        """Throughout, the digits times the columns, plus `rest` at the next digit's place, add up to the side."""
        rest, digits, attempt = dict(side), list[dict[int, int]](), 1
        mixed, modulus = self._integer(0), self._integer(1)  # a sum of the entries shows when there are enough digits
        while True:
            digit = {c: int(x) for c, x in solve(self._reduced(rest)).items()}
            rest = {r: a // PRIME for r, a in _less(rest, digit, columns).items() if a}
            digits.append(digit)
            mixed += modulus * sum(map(mul, digit.values(), map(hash, zip(digit))))
            modulus *= PRIME
            if len(digits) >= attempt:
                attempt += 1 + attempt // 6
                if denominator := _denominator(mixed * self._denominator % modulus, modulus):
                    solution, scale = self._fractions(digits, modulus, denominator * self._denominator)
                    if scale and not any(_less({r: a * scale for r, a in side.items()}, solution, columns).values()):
                        self._denominator = scale
                        return solution, scale

    def _fractions(self, digits: list[dict[int, int]], modulus: Number, scale: Number) -> Solution:
        """The denominator grows whenever an entry times it is not short. It is 0 if there are too few digits."""
        numerators, half, longest = {}, modulus // 2, modulus.bit_length() - 64
        prime = self._integer(PRIME)
        for c in set().union(*digits):
            residue = _joined([self._integer(digit.get(c, 0)) for digit in digits], prime) * scale
            numerator = (residue + half) % modulus - half
            if numerator.bit_length() > longest:
                if not (factor := _denominator(numerator % modulus, modulus)):
                    return {}, 0
                scale, numerator = scale * factor, (numerator * factor + half) % modulus - half
            numerators[c] = numerator, scale
        return {c: int(a * (scale // own)) for c, (a, own) in numerators.items() if a}, int(scale)


def _less(side: dict[int, int], solution: Whole, columns: Mapping[int, Whole]) -> dict[int, int]:
    """What is left of the side, which is used up, once these multiples of the columns are taken from it."""
    for c, x in solution.items():
        for r, a in columns[c].items():
            side[r] = side.get(r, 0) - a * x
    return side


def _joined(digits: list[Number], base: Number) -> Number:
    """The number with these digits, the lowest first."""
    total = digits.pop()
    while digits:
        total = total * base + digits.pop()
    return total


def _denominator(residue: Number, modulus: Number) -> Number:
    """The denominator of a short fraction with this residue, or 0. A huge quotient in Euclid's algorithm marks it."""
    slack = 64 + modulus.bit_length() // 64
    a, b, s, t = modulus, residue, 0, 1
    while b and a.bit_length() - b.bit_length() < slack:
        quotient, remainder = divmod(a, b)
        a, b, s, t = b, remainder, t, s - quotient * t
    return abs(t) if b or a.bit_length() > slack else 0
