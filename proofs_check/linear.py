"""Linear programs, and the duality argument behind every claim about one.

Rows and variables are treated alike: each is a quantity with a value at the given point and with bounds. If a cost is
a sum of multiples of quantities, and each is at the bound that makes its term least, then the point minimises the cost,
and every other point that does so has those quantities at the same values.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

from proofs_check.document import DIGITS, Rejected, mapping, number, require

WORK = 20_000_000  # products per document, a product of long numbers counting as many short ones
ZERO = Fraction(0)

Vector = Mapping[Any, Fraction]  # a name that is absent has 0
Sum = tuple[int, int]  # a numerator and a positive denominator, not in lowest terms
Bounds = tuple[Fraction | None, Fraction | None]
Step = tuple[Vector, Vector]  # a weight for some costs, and a multiplier for some rows


class Program(NamedTuple):
    """`variables` and `rows` give the bounds on each variable and on each row's sum of `terms`."""

    variables: Mapping[Any, Bounds]
    rows: Mapping[Any, Bounds]
    terms: Mapping[Any, Vector]


class Arithmetic:
    """Sums of products, within a budget.

    The terms of a sum mostly share one long denominator. Euclid's algorithm is quick on numbers with a long common
    factor, so terms are brought to a common denominator, and only the finished sum is reduced.
    """

    def __init__(self) -> None:
        self._left = WORK

    def add(self, total: Sum, a: Fraction, b: Fraction) -> Sum:
        (top, bottom), p, q = total, a.numerator * b.numerator, a.denominator * b.denominator
        common = gcd(bottom, q)
        mine, its = q // common, bottom // common
        total = top * mine + p * its, bottom * mine
        # Each product, quotient and gcd above takes about the length of the longest number times that of a short one.
        short = min(_bits(*a.as_integer_ratio()), _bits(*b.as_integer_ratio()))
        short += min(_bits(mine, its), _bits(top, bottom), _bits(p, q))
        self._spend(1, max(_bits(*total), _bits(p, q)), short)
        return self.reduced(total).as_integer_ratio() if its.bit_length() > 2 * q.bit_length() + 64 else total

    def reduced(self, total: Sum) -> Fraction:
        value = Fraction(*total)
        self._spend(0, _bits(*total), _bits(*value.as_integer_ratio()))
        return value

    def dot(self, terms: Vector, point: Vector) -> Fraction:
        total = 0, 1
        for name, a in terms.items():
            if name in point:
                total = self.add(total, a, point[name])
        return self.reduced(total)

    def combine(self, parts: Iterable[tuple[Fraction, Vector]]) -> dict[Any, Fraction]:
        totals: dict[Any, Sum] = {}
        for factor, terms in parts:
            for name, a in terms.items():
                totals[name] = self.add(totals.get(name, (0, 1)), factor, a)
        return {name: self.reduced(total) for name, total in totals.items() if total[0]}

    def _spend(self, products: int, longest: int, short: int) -> None:
        self._left -= products + longest * short // 2**20
        if self._left < 0 or longest > 40 * DIGITS:
            raise Rejected("checking it takes more work, or longer numbers, than the limit")


def _bits(a: int, b: int) -> int:
    return (abs(a) | b).bit_length()


def read_vector(value: Any, known: Mapping[Any, Any], place: str) -> dict[Any, Fraction]:
    require(mapping(value, place).keys() <= known.keys(), f"{place} has an unknown name")
    vector = {name: number(text, f"an entry of {place}") for name, text in value.items()}
    return {name: entry for name, entry in vector.items() if entry}


class Face:
    """A feasible point, and the variables, rows and costs whose values every point at least as good must share."""

    def __init__(self, program: Program, point: Vector) -> None:
        self.program, self.point, self.arithmetic = program, point, Arithmetic()
        self.sums = {name: self.arithmetic.dot(terms, point) for name, terms in program.terms.items()}
        for role, bounds, values in ("variable", program.variables, point), ("row", program.rows, self.sums):
            for name, (lower, upper) in bounds.items():
                value = values.get(name, ZERO)
                if (lower is not None and value < lower) or (upper is not None and value > upper):
                    raise Rejected(f"the point is not feasible: it breaks {role} {name!r}")
        self.pinned_variables = {name for name, (low, high) in program.variables.items() if low == high is not None}
        self.pinned_rows = {name for name, (low, high) in program.rows.items() if low == high is not None}
        self.pinned_costs: dict[Hashable, Vector] = {}

    def minimises(self, cost: Iterable[tuple[Fraction, Vector]], multipliers: Vector) -> None:
        """Check that the point minimises a weighted sum, and pin what all its minimisers share."""
        rows = ((-y, self.program.terms[name]) for name, y in multipliers.items())
        reduced = self.arithmetic.combine([*cost, *rows])
        _pin(multipliers, self.sums, self.program.rows, self.pinned_rows, "row")
        _pin(reduced, self.point, self.program.variables, self.pinned_variables, "variable")

    def follow(self, groups: Sequence[Mapping[Any, Vector]], steps: Sequence[Step]) -> list[Vector]:
        """Check steps that make the largest cost of each group least, then its next, group after group.

        Return the costs of the first group that the steps leave free; there are none if the point is best.
        """
        dot = self.arithmetic.dot
        costs = {name: cost for group in groups for name, cost in group.items()}
        turn = {name: (at, -dot(costs[name], self.point)) for at, group in enumerate(groups) for name in group}
        waiting = sorted(turn, key=turn.__getitem__, reverse=True)  # the largest cost of the first group is last
        unpinned = {name: list(cost) for name, cost in costs.items()}

        def fixed(name: Hashable) -> bool:
            while unpinned[name] and unpinned[name][-1] in self.pinned_variables:
                unpinned[name].pop()
            return name in self.pinned_costs or not unpinned[name]

        def first_free() -> tuple[int, Fraction] | None:
            while waiting and fixed(waiting[-1]):
                waiting.pop()
            return turn[waiting[-1]] if waiting else None

        require(len(steps) <= len(costs), "there are more steps than objectives")
        for weights, multipliers in steps:
            require(weights, "a step has no weight")
            largest = first_free()
            for name, weight in weights.items():
                # A point at least as good has no free cost of this group above the largest, so it cannot raise these.
                if not fixed(name) and (weight < 0 or turn[name] != largest):
                    raise Rejected(f"a step weighs objective {name!r} negatively, or before it is the worst one free")
            self.minimises([(weight, costs[name]) for name, weight in weights.items()], multipliers)
            self.pinned_costs.update((name, costs[name]) for name in weights)
        last = first_free()
        return [cost for name, cost in groups[last[0]].items() if not fixed(name)] if last else []

    def recedes(self, ray: Vector, costs: Sequence[Vector]) -> None:
        """Check that the ray keeps all that is pinned, never meets a bound, and lowers each of these costs."""
        dot, program = self.arithmetic.dot, self.program
        rates = {name: dot(terms, ray) for name, terms in program.terms.items()}
        for role, bounds, pinned, moves in (
            ("variable", program.variables, self.pinned_variables, ray),
            ("row", program.rows, self.pinned_rows, rates),
        ):
            for name, rate in moves.items():
                if rate and (name in pinned or bounds[name][rate > 0] is not None):
                    raise Rejected(f"the ray is stopped by {role} {name!r}")
        require(not any(dot(cost, ray) for cost in self.pinned_costs.values()), "the ray moves a fixed objective")
        require(costs and all(dot(cost, ray) < 0 for cost in costs), "the ray does not improve the objective")


def _pin(factors: Vector, values: Vector, bounds: Mapping[Any, Bounds], pinned: set[Hashable], role: str) -> None:
    for name, factor in factors.items():
        if name not in pinned and values.get(name, ZERO) != bounds[name][factor < 0]:
            raise Rejected(f"the multipliers do not prove optimality: {role} {name!r} is not at the bound they need")
    pinned.update(factors)
