"""Anonymity: when agents exchange their preferences, they exchange their lotteries.

Neutrality: when objects exchange their names, every lottery follows the renaming.
"""

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations.kinds import AgentPermutation, ObjectPermutation
from exactrawls.axioms.wording import row_text
from exactrawls.model.assignment import Assignment, from_rows


def judged_by_her_name(x: Assignment, y: Assignment, permutation: AgentPermutation) -> int | None:
    return next((i for i, j in enumerate(permutation.source) if y.rows[i] != x.rows[j]), None)


def judged_by_object_names(x: Assignment, y: Assignment, permutation: ObjectPermutation) -> int | None:
    for i, (before, after) in enumerate(zip(x.rows, y.rows)):
        if {permutation.image[o]: share for o, share in before} != dict(after):
            return i
    return None


def _explain_anonymity(x: Assignment, y: Assignment, permutation: AgentPermutation, i: int) -> str:
    agents, j = x.problem.agents, permutation.source[i]
    return f"Agent {agents[i]} then gets {row_text(y, i)}, where agent {agents[j]} got {row_text(x, j)}."


def _explain_neutrality(x: Assignment, y: Assignment, permutation: ObjectPermutation, i: int) -> str:
    renamed = from_rows(y.problem, ({permutation.image[o]: share for o, share in row} for row in x.rows))
    return (
        f"Agent {x.problem.agents[i]} had {row_text(x, i)}, so she should get {row_text(renamed, i)}, "
        f"but she gets {row_text(y, i)}."
    )


ANONYMITY = RuleAxiom(
    name="anonymity",
    summary="Agents who exchange their preferences exchange their lotteries",
    deviations="agent-permutations",
    relation=judged_by_her_name,
    explain=_explain_anonymity,
    shortcut="standard-form",
    clauses="anonymity",
)
NEUTRALITY = RuleAxiom(
    name="neutrality",
    summary="Renaming the objects only renames them in the lotteries",
    deviations="object-permutations",
    relation=judged_by_object_names,
    explain=_explain_neutrality,
    shortcut="standard-form",
    clauses="neutrality",
)
