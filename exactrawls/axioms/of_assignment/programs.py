"""What the axioms that solve a linear program share."""

from bisect import bisect_right
from fractions import Fraction
from math import gcd, lcm

from exactrawls.axioms.findings import Finding
from exactrawls.model.assignment import Assignment
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.messages import grouped


def too_large(x: Assignment, default: int, budget: int | None) -> Finding | None:
    """Undecided, if the program would have more variables than the default and the budget allow."""
    size, most = sum(bisect_right(ranks, x.max_rank) for ranks in x.problem.choice_ranks), max(default, budget or 0)
    if size <= most:
        return None
    reason = say(
        "not examined: it needs a linear program of {size} variables, past the budget of {most}",
        size=grouped(size),
        most=grouped(most),
    )
    return Finding("undecided", reason)


def scale(numbers: list[Fraction]) -> Fraction:
    """The positive factor that makes these numbers whole, and as small as they can then be."""
    unit = lcm(*(number.denominator for number in numbers))
    return Fraction(unit, gcd(*(int(number * unit) for number in numbers)) or 1)


def fractional_capacity(problem: Problem) -> str | None:
    if all(amount.denominator == 1 for amount in problem.supply):
        return None
    return say("it concerns matchings, and a capacity here is fractional")
