"""Anonymity: when agents exchange their preferences, they exchange their lotteries.

Neutrality: when objects exchange their names, every lottery follows the renaming.
"""

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations import AgentPermutation, ObjectPermutation
from exactrawls.axioms.scopes import AgentPermutations, ObjectPermutations
from exactrawls.axioms.wording import row_text
from exactrawls.model.assignment import Assignment


def judged_by_her_name(x: Assignment, y: Assignment, permutation: AgentPermutation) -> int | None:
    return next((i for i, j in enumerate(permutation.source) if y.rows[i] != x.rows[j]), None)


def judged_by_object_names(x: Assignment, y: Assignment, permutation: ObjectPermutation) -> int | None:
    for i, (before, after) in enumerate(zip(x.rows, y.rows)):
        if {permutation.image[o]: share for o, share in before} != dict(after):
            return i
    return None


def _explain_anonymity(x: Assignment, y: Assignment, permutation: AgentPermutation, i: int) -> str:
    agents, j = x.problem.agents, permutation.source[i]
    return f"Agent {agents[i]} then gets {row_text(y, i)}; with those preferences, {agents[j]} got {row_text(x, j)}."


def _explain_neutrality(x: Assignment, y: Assignment, permutation: ObjectPermutation, i: int) -> str:
    return (
        f"Agent {x.problem.agents[i]} got {row_text(x, i)}. She then gets {row_text(y, i)}, which is not that renamed."
    )


ANONYMITY = RuleAxiom(
    "Agents who exchange their preferences exchange their lotteries",
    AgentPermutations,
    judged_by_her_name,
    _explain_anonymity,
)
NEUTRALITY = RuleAxiom(
    "Renaming the objects only renames them in the lotteries",
    ObjectPermutations,
    judged_by_object_names,
    _explain_neutrality,
)
