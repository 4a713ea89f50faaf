"""Rank efficiency: no assignment has an expected number of agents at rank k or worse that is as small for every k, and
smaller for one."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding, every_assignment
from exactrawls.axioms.of_assignment.programs import scale, too_large
from exactrawls.axioms.of_assignment.sd_efficiency import Trades
from exactrawls.axioms.wording import changes_text
from exactrawls.model.assignment import Assignment
from exactrawls.model.numbers import ZERO
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import listing
from exactrawls.text.numerals import show

if TYPE_CHECKING:
    from exactrawls.lp.polytope import Assignments

VARIABLES = 3_000


def at_or_below(x: Assignment) -> dict[int, Fraction]:
    """M(k): the expected number of agents at rank k or worse."""
    expected = x.rank_distribution()
    return dict(zip(reversed(expected), accumulate(reversed(expected.values()))))


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    trades = Trades(x)
    if gain := next(trades.improving(), None):  # what sd-dominates also rank-dominates
        yield Finding("violated", every_assignment(), partial(_traded, trades, gain))
        return
    if undecided := too_large(x, VARIABLES, budget):
        yield undecided
        return
    from exactrawls.lp import Optimal
    from exactrawls.lp.polytope import Assignments

    space, bounds = Assignments(x.problem, x.max_rank), at_or_below(x)
    for k in space.ranks:
        terms = {variable: 1 for i in range(len(x.rows)) for variable in space.tail(i, k)}
        space.program.add_row(f"rank {k}", terms, "<=", bounds[k])
    steps = {rank: at for at, rank in enumerate(x.problem.ranks)}  # an object counts in that many of the sums M(k)
    best = space.program.minimize({variable: steps[rank] for row in space.shares for rank, _, variable in row})
    if not isinstance(best, Optimal):
        raise ValueError("the assignment is not feasible")
    if best.value < sum(bounds[k] for k in space.ranks):
        yield Finding("violated", every_assignment(), partial(_dominated, x, space.assignment(best.primal)))
    else:
        yield Finding("holds", every_assignment(), partial(_cheapest, space, best.dual))


def _traded(trades: Trades, gain: tuple[int, int]) -> Account:
    return _dominated(trades.x, trades.improvement(*gain).other or trades.x)


def _dominated(x: Assignment, y: Assignment) -> Account:
    before, after = at_or_below(x), at_or_below(y)
    k = next(k for k in before if after[k] < before[k])
    sentence = say(
        "Another assignment lowers the expected number of agents at rank {rank} or worse from {old} to {new}, and "
        "raises that number for no rank.",
        rank=k,
        old=show(before[k]),
        new=show(after[k]),
    )
    return Account([sentence, changes_text(x, y)], {"better": y.to_dict()}, y)


def _cheapest(space: "Assignments", dual: Mapping[str, Fraction]) -> Account:
    rises = (1 - dual[f"rank {k}"] for k in space.ranks)
    costs, prices = dict(zip(space.problem.ranks, accumulate(rises, initial=ZERO))), space.prices(dual)
    factor = scale([*costs.values(), *prices.values()])
    shown = (say("{cost} for rank {rank}", cost=show(cost * factor), rank=rank) for rank, cost in costs.items())
    sentences = [
        say("Give the ranks these rising costs: {costs}.", costs=listing(shown)),
        say(
            "Prices on the objects show that no assignment within those ranks costs less in total, "
            "as one that rank-dominated this one would."
        ),
    ]
    evidence = {
        "costs": {str(rank): show(cost * factor) for rank, cost in costs.items()},
        "prices": {name: show(price * factor) for name, price in prices.items()},
    }
    return Account(sentences, evidence)


RANK_EFFICIENCY = AssignmentAxiom(
    name=phrase("rank-efficiency"),
    summary=phrase("No assignment has a better expected distribution of ranks"),
    examine=examine,
    by_tails=("holds", "violated"),
    clauses="rank-efficiency",
)
