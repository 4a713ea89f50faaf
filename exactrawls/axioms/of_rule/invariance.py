"""Upper (lower) invariance: swapping two neighbours leaves an agent's probabilities strictly above (below) them alone.

Group lower invariance: when a coalition reshuffles its top k, nobody's probability of a rank below k changes.
All three compare totals per rank, which are the probabilities of single objects where there is no tie.
"""

from functools import partial

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations.kinds import Reports
from exactrawls.model.assignment import Assignment, totals
from exactrawls.text.messages import listing
from exactrawls.text.numerals import show


def changed_above(x: Assignment, y: Assignment, swap: Reports) -> int | None:
    changed = _changed_ranks(x, y, swap.agent)
    return swap.agent if changed and min(changed) < swap.moves(x.problem)[0][0] else None


def changed_below(x: Assignment, y: Assignment, swap: Reports) -> int | None:
    changed = _changed_ranks(x, y, swap.agent)
    return swap.agent if changed and max(changed) > swap.moves(x.problem)[-1][0] else None


def anyone_changed_below(x: Assignment, y: Assignment, shuffle: Reports) -> int | None:
    if x.rows == y.rows:
        return None
    k = shuffle.moves(x.problem)[-1][0]
    return next((i for i in range(len(x.rows)) if max(_changed_ranks(x, y, i), default=k) > k), None)


def _changed_ranks(x: Assignment, y: Assignment, i: int) -> list[int]:
    """Among them every rank that the deviation leaves alone and at which agent i's total differs."""
    if x.rows[i] == y.rows[i]:
        return []
    before, after = totals(x, i), totals(y, i)
    return [rank for rank in before.keys() | after.keys() if before.get(rank) != after.get(rank)]


def _explain(above: bool, x: Assignment, y: Assignment, deviation: Reports, i: int) -> str:
    problem, moves = x.problem, deviation.moves(x.problem)
    rank = (min if above else max)(_changed_ranks(x, y, i))
    objects = listing(problem.objects[o] for o, k in zip(problem.choices[i], problem.choice_ranks[i]) if k == rank)
    untouched = f"above rank {moves[0][0]}" if above else f"below rank {moves[-1][0]}"
    before, after = (show(totals(z, i).get(rank, 0)) for z in (x, y))
    return (
        f"No ranking changes {untouched}, yet the probability that agent {problem.agents[i]} gets {objects}, "
        f"her rank {rank}, goes from {before} to {after}."
    )


UPPER_INVARIANCE = RuleAxiom(
    name="upper-invariance",
    summary="Swapping two neighbours does not change the agent's probabilities above them",
    deviations="swaps",
    relation=changed_above,
    explain=partial(_explain, True),
    shortcut="changed",
    clauses="upper-invariance",
)
LOWER_INVARIANCE = RuleAxiom(
    name="lower-invariance",
    summary="Swapping two neighbours does not change the agent's probabilities below them",
    deviations="swaps",
    relation=changed_below,
    explain=partial(_explain, False),
    shortcut="changed",
    clauses="lower-invariance",
)
GROUP_LOWER_INVARIANCE = RuleAxiom(
    name="group-lower-invariance",
    summary="A coalition that reshuffles its top k changes nobody's probabilities below rank k",
    deviations="shuffles",
    relation=anyone_changed_below,
    explain=partial(_explain, False),
    shortcut="felt-below",
    clauses="group-lower-invariance",
)
