"""Swap monotonicity: an agent who swaps an object with the one above it keeps her lottery, or gets more of it."""

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations.kinds import Reports
from exactrawls.axioms.wording import row_text
from exactrawls.model.assignment import Assignment


def changed_without_gain(x: Assignment, y: Assignment, swap: Reports) -> int | None:
    i = swap.agent
    if x.rows[i] == y.rows[i]:
        return None
    _, raised, _ = swap.moves(x.problem)[1]
    return None if dict(y.rows[i]).get(raised, 0) > dict(x.rows[i]).get(raised, 0) else i


def _explain(x: Assignment, y: Assignment, swap: Reports, i: int) -> str:
    raised = x.problem.objects[swap.moves(x.problem)[1][1]]
    return f"Her lottery changes from {row_text(x, i)} to {row_text(y, i)}, yet she gets no more of {raised}."


SWAP_MONOTONICITY = RuleAxiom(
    name="swap-monotonicity",
    summary="Moving an object up one place gives the agent more of it, or changes nothing for her",
    deviations="swaps",
    relation=changed_without_gain,
    explain=_explain,
    shortcut="changed",
    clauses="swap-monotonicity",
)
