"""The assignments within a maximum rank as a linear program, for the axioms that need one."""

from bisect import bisect_right
from collections.abc import Mapping
from fractions import Fraction
from math import gcd, lcm

from exactrawls.axioms.axiom import Finding
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.problem import Problem


def too_large(x: Assignment, default: int, budget: int | None) -> Finding | None:
    """Undecided, if the program would have more variables than the default and the budget allow."""
    size, most = sum(bisect_right(ranks, x.max_rank) for ranks in x.problem.choice_ranks), max(default, budget or 0)
    if size <= most:
        return None
    return Finding(
        "undecided", f"not examined: it needs a linear program of {size:,} variables, past the budget of {most:,}"
    )


def scale(numbers: list[Fraction]) -> Fraction:
    """The positive factor that makes these numbers whole, and as small as they can then be."""
    unit = lcm(*(number.denominator for number in numbers))
    return Fraction(unit, gcd(*(int(number * unit) for number in numbers)) or 1)


class Assignments:
    """`shares[i]` lists agent i's (rank, object, variable), best first. More rows may be added to `program`."""

    def __init__(self, problem: Problem, worst: int) -> None:
        from exactrawls.lp import Program

        self.problem, self.program = problem, Program()
        self.ranks = [rank for rank in problem.ranks[1:] if rank <= worst]
        self.shares = [
            [(rank, o, f"{i} gets {o}") for o, rank in zip(choices, ranks) if rank <= worst]
            for i, (choices, ranks) in enumerate(zip(problem.choices, problem.choice_ranks))
        ]
        takers: dict[int, dict[str, int]] = {}
        for _, o, variable in sorted(share for row in self.shares for share in row):
            self.program.add_variable(variable)
            takers.setdefault(o, {})[variable] = 1
        for i in range(len(self.shares)):
            self.program.add_row(f"agent {i}", self.tail(i, 1), "=", 1)
        for o, terms in takers.items():
            self.program.add_row(f"object {o}", terms, "<=", problem.supply[o])

    def tail(self, i: int, rank: int) -> dict[str, int]:
        return {variable: 1 for k, _, variable in self.shares[i] if k >= rank}

    def assignment(self, point: Mapping[str, Fraction]) -> Assignment:
        return from_rows(self.problem, ({o: point[variable] for _, o, variable in row} for row in self.shares))

    def prices(self, dual: Mapping[str, Fraction]) -> dict[str, Fraction]:
        """The positive prices, from the dual solution of a minimum or from a Farkas ray."""
        return {name: -dual[f"object {o}"] for o, name in enumerate(self.problem.objects) if dual.get(f"object {o}")}
