"""Non-bossiness: a misreport that leaves the agent's own lottery as it was leaves everyone's as it was.

The welfare form asks only that such a misreport make no other agent strictly better off in the sd sense.
"""

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations.kinds import Misreport
from exactrawls.axioms.wording import row_text
from exactrawls.model.assignment import Assignment
from exactrawls.model.dominance import sd_prefers


def bossed(x: Assignment, y: Assignment, misreport: Misreport) -> int | None:
    if x.rows[misreport.agent] != y.rows[misreport.agent]:
        return None
    return next((j for j, (before, after) in enumerate(zip(x.rows, y.rows)) if before != after), None)


def favoured(x: Assignment, y: Assignment, misreport: Misreport) -> int | None:
    if x.rows[misreport.agent] != y.rows[misreport.agent]:
        return None
    rows = enumerate(zip(x.rows, y.rows))
    return next((j for j, (before, after) in rows if before != after and sd_prefers(x.problem, j, after, before)), None)


def _explain(x: Assignment, y: Assignment, misreport: Misreport, j: int) -> str:
    better = ", which she strictly sd-prefers" * sd_prefers(x.problem, j, y.rows[j], x.rows[j])
    return (
        f"Her own lottery stays {row_text(x, misreport.agent)}, but that of agent {x.problem.agents[j]} goes from "
        f"{row_text(x, j)} to {row_text(y, j)}{better}."
    )


NON_BOSSINESS = RuleAxiom(
    name="non-bossiness",
    summary="No agent can change another's lottery without changing her own",
    deviations="misreports",
    relation=bossed,
    explain=_explain,
    aliases=("nonbossiness",),
    shortcut="same-lottery",
    clauses="non-bossiness",
)
WELFARE_NON_BOSSINESS = RuleAxiom(
    name="welfare-non-bossiness",
    summary="No agent can make another strictly better off without changing her own lottery",
    deviations="misreports",
    relation=favoured,
    explain=_explain,
    shortcut="same-lottery",
    clauses="welfare-non-bossiness",
)
