"""The equal-division lower bound: each agent sd-prefers her lottery to an equal share of everything, which gives each
object its capacity over the total capacity."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import lcm

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding
from exactrawls.axioms.wording import chance, row_text, top
from exactrawls.model.assignment import Assignment, totals
from exactrawls.model.numbers import ZERO
from exactrawls.model.problem import Problem
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import counted
from exactrawls.text.numerals import show


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    scope, clean = say("{agents}, at every cutoff", agents=counted(len(x.rows), "agent")), True
    unit = lcm(*{amount.denominator for amount in x.problem.supply})
    supply = [amount.numerator * (unit // amount.denominator) for amount in x.problem.supply]
    for i in range(len(x.rows)):
        if shortfall := _shortfall(x, i, supply):
            clean = False
            yield Finding("violated", scope, partial(_short, x, i, *shortfall))
    if clean:
        yield Finding("holds", scope, _nobody_short)


def _shortfall(x: Assignment, i: int, supply: list[int]) -> tuple[int, Fraction] | None:
    """Her first cutoff at which equal division gives more, with what it gives there."""
    ranks, received = x.problem.choice_ranks[i], totals(x, i)
    total, hers, due = sum(supply), ZERO, 0
    for at, o in enumerate(x.problem.choices[i]):
        due += supply[o]
        if ranks[at + 1 : at + 2] != (ranks[at],):
            if ranks[at] in received and (hers := hers + received[ranks[at]]) == 1:
                break
            if hers.numerator * total < due * hers.denominator:
                return ranks[at], Fraction(due, total)
    return None


def _short(x: Assignment, i: int, rank: int, due: Fraction) -> Account:
    agent = x.problem.agents[i]
    sentence = say(
        "Agent {agent} gets {lottery}. Her probability of {top} is {chance}, and an equal share of everything would "
        "make it {due}.",
        agent=agent,
        lottery=row_text(x, i),
        top=top(rank),
        chance=chance(x.problem, i, x.rows[i], rank),
        due=show(due),
    )
    return Account([sentence], {"agent": agent, "cutoff": rank}, agent=i)


def _nobody_short() -> Account:
    return Account([say("Nobody falls short of an equal share at any cutoff; the checker compares them again.")], {})


def _short_list(problem: Problem) -> str | None:
    return say("it needs everyone to accept every object") if problem.has_short_lists else None


EQUAL_DIVISION_LOWER_BOUND = AssignmentAxiom(
    name=phrase("equal-division-lower-bound"),
    summary=phrase("Each agent sd-prefers her lottery to an equal share of everything"),
    aliases=("sd-proportionality", "proportionality", "uniform-lower-bound"),
    examine=examine,
    clauses="equal-division-lower-bound",
    by_default=False,
    objection=_short_list,
    of_chances=True,
)
