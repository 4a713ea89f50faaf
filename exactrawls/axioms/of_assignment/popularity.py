"""Popularity (Kavitha, Mestre and Nasre 2011): no matching wins a vote against the assignment, in expectation.

An agent votes for whichever gives her the better rank, and abstains at a tie. What she adds to a matching's margin
depends on her own object alone, so the matching with the largest margin is one of least cost, and prices bound it.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import lcm

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding
from exactrawls.axioms.of_assignment.programs import fractional_capacity
from exactrawls.flow.rank_sum import Optimum, least_rank_sum
from exactrawls.model.assignment import Assignment, ranked_row, totals
from exactrawls.model.numbers import ONE, ZERO
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import listing
from exactrawls.text.numerals import show


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    problem, scope = x.problem, say("all matchings of the problem")
    unit = lcm(*{share.denominator for row in x.rows for _, share in row})
    costs = tuple(_costs(x, i, unit) for i in range(len(x.rows)))
    best = least_rank_sum(replace(problem, choice_ranks=costs), 3 * unit)
    if sum(row[listed.index(o)] for listed, row, o in zip(problem.choices, costs, best.matching)) < 2 * unit * len(
        costs
    ):
        yield Finding("violated", scope, partial(_outvoted, x, best.matching))
    else:
        yield Finding("holds", scope, partial(_priced, x, best, unit))


def _costs(x: Assignment, i: int, unit: int) -> tuple[int, ...]:
    """For each of her objects, 2 less her margin for it, over `unit`. Like ranks, these are positive and never fall."""
    received = {rank: int(share * unit) for rank, share in totals(x, i).items()}
    better, cost = 0, {}
    for rank in dict.fromkeys(x.problem.choice_ranks[i]):
        cost[rank] = unit + 2 * better + received.get(rank, 0)
        better += received.get(rank, 0)
    return tuple(map(cost.__getitem__, x.problem.choice_ranks[i]))


def _outvoted(x: Assignment, matching: list[int]) -> Account:
    problem, y = x.problem, Assignment(x.problem, tuple(((o, ONE),) for o in matching))
    offers = [(ranked_row(y, i)[0][0], totals(x, i)) for i in range(len(matching))]
    ayes = sum((share for offer, hers in offers for rank, share in hers.items() if rank > offer), ZERO)
    noes = sum((share for offer, hers in offers for rank, share in hers.items() if rank < offer), ZERO)
    pairs = (
        say("{object} to agent {agent}", object=problem.objects[o], agent=agent)
        for agent, o in zip(problem.agents, matching)
    )
    sentences = [
        say("Put it to a vote against the matching that gives {pairs}.", pairs=listing(pairs, 8)),
        say("In expectation that matching wins, by {ayes} to {noes}.", ayes=show(ayes), noes=show(noes)),
    ]
    return Account(sentences, {"better": y.to_dict()}, y)


def _priced(x: Assignment, best: Optimum, unit: int) -> Account:
    prices = {name: Fraction(price, best.unit * unit) for name, price in zip(x.problem.objects, best.prices) if price}
    sentence = say("Prices on the objects show that no matching gets more votes than it does, in expectation.")
    return Account([sentence], {"prices": {name: show(price) for name, price in prices.items()}})


POPULARITY = AssignmentAxiom(
    name=phrase("popularity"),
    summary=phrase("No matching wins a vote against it, in expectation"),
    aliases=("mixed-popularity",),
    examine=examine,
    clauses="popularity",
    by_default=False,
    objection=fractional_capacity,
)
