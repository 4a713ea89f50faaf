"""Bounded invariance (Bogomolnaia and Heo 2012): when one agent changes her report only strictly below an object,
nobody's probability of that object changes."""

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations.kinds import Misreport
from exactrawls.model.assignment import Assignment
from exactrawls.text.numerals import show


def untouched(x: Assignment, y: Assignment, i: int) -> list[int]:
    """Agent i's objects down to the last rank at which her two reports still agree."""
    truth, report = (dict(zip(z.problem.choices[i], z.problem.choice_ranks[i])) for z in (x, y))
    first_change = min((rank for _, rank in truth.items() ^ report.items()), default=0)
    return [o for o, rank in truth.items() if rank < first_change]


def disturbed(x: Assignment, y: Assignment, misreport: Misreport) -> int | None:
    i = misreport.agent
    if x.problem.choices[i][0] != y.problem.choices[i][0] or x.rows == y.rows:
        return None
    objects = set(untouched(x, y, i))
    for j, (before, after) in enumerate(zip(x.rows, y.rows)):
        if [pair for pair in before if pair[0] in objects] != [pair for pair in after if pair[0] in objects]:
            return j
    return None


def _explain(x: Assignment, y: Assignment, misreport: Misreport, j: int) -> str:
    before, after = dict(x.rows[j]), dict(y.rows[j])
    o = next(o for o in untouched(x, y, misreport.agent) if before.get(o) != after.get(o))
    name = x.problem.objects[o]
    return (
        f"Her report changes only below {name}, yet the probability that agent {x.problem.agents[j]} gets {name} goes "
        f"from {show(before.get(o, 0))} to {show(after.get(o, 0))}."
    )


BOUNDED_INVARIANCE = RuleAxiom(
    name="bounded-invariance",
    summary="A report that changes only below an object changes nobody's probability of it",
    deviations="misreports",
    relation=disturbed,
    explain=_explain,
    shortcut="common-top",
    clauses="bounded-invariance",
    by_default=False,
)
