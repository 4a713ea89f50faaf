"""Sd-strategyproofness: by her true ranking, the truth gives an agent a lottery at least as good as any misreport does.

The weak form asks only that no misreport give her a strictly better one.
"""

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations.kinds import Misreport
from exactrawls.axioms.wording import chance, row_text, top
from exactrawls.model.assignment import Assignment
from exactrawls.model.dominance import sd_prefers, worse_cutoff


def gains_at_some_cutoff(x: Assignment, y: Assignment, misreport: Misreport) -> int | None:
    i = misreport.agent
    return i if x.rows[i] != y.rows[i] and worse_cutoff(x.problem, i, x.rows[i], y.rows[i]) is not None else None


def gains_outright(x: Assignment, y: Assignment, misreport: Misreport) -> int | None:
    i = misreport.agent
    return i if x.rows[i] != y.rows[i] and sd_prefers(x.problem, i, y.rows[i], x.rows[i]) else None


def _explain(x: Assignment, y: Assignment, misreport: Misreport, i: int) -> str:
    problem, before, after = x.problem, x.rows[i], y.rows[i]
    rank = worse_cutoff(problem, i, before, after) or 0
    outright = ", and it falls at no cutoff" * sd_prefers(problem, i, after, before)
    return (
        f"She then gets {row_text(y, i)} in place of {row_text(x, i)}. By her true ranking, the probability of "
        f"{top(rank)} rises from {chance(problem, i, before, rank)} to {chance(problem, i, after, rank)}{outright}."
    )


SD_STRATEGYPROOFNESS = RuleAxiom(
    name="sd-strategyproofness",
    summary="The truth gives each agent a lottery that sd-dominates that of any misreport",
    deviations="misreports",
    relation=gains_at_some_cutoff,
    explain=_explain,
    aliases=("strategyproofness", "strategy-proofness", "sd-strategy-proofness"),
    shortcut="own-lottery",
    clauses="sd-strategyproofness",
)
WEAK_SD_STRATEGYPROOFNESS = RuleAxiom(
    name="weak-sd-strategyproofness",
    summary="No misreport gives an agent a lottery that she strictly sd-prefers",
    deviations="misreports",
    relation=gains_outright,
    explain=_explain,
    aliases=("weak-strategyproofness", "weak-strategy-proofness", "weak-sd-strategy-proofness"),
    shortcut="own-lottery",
    clauses="weak-sd-strategyproofness",
)
