"""The proof of a cardinal leximin assignment: the dual solution of each step, which together pin every entry."""

from exactrawls.lp.results import written
from exactrawls.model.assignment import Assignment
from exactrawls.model.documents import Document
from exactrawls.model.errors import InputError
from exactrawls.rules.cardinal import Utilities, optimum
from exactrawls.text.messages import quoted
from exactrawls.text.numerals import show


def prove(x: Assignment, utilities: Utilities | None = None) -> Document:
    """What `proofs_check.cardinal` needs to accept x. Raises InputError unless x is the rule's output."""
    agents, objects = x.problem.agents, x.problem.objects
    best, polytope = optimum(x.problem, utilities, proving=True)
    for agent, row, due in zip(agents, x.rows, best.rows):
        if row != due:
            raise InputError(
                f"the assignment is not the cardinal leximin one, which gives agent {quoted(agent)} another lottery; "
                "certify that rule's own output, with the same utilities"
            )
    entries = [(agent, objects[o]) for agent, row in zip(agents, polytope.shares) for o in sorted(row)]
    steps = []
    for weights, multipliers in polytope.face.steps:
        shares: dict[str, dict[str, str]] = {}
        for number in sorted(weights):
            if number >= len(agents):
                agent, obj = entries[number - len(agents)]
                shares.setdefault(agent, {})[obj] = show(weights[number])
        steps.append(
            {
                "utilities": written({agent: weights.get(i, 0) for i, agent in enumerate(agents)}),
                "shares": shares,
                "agents": written({agent: multipliers.get(v, 0) for agent, v in zip(agents, polytope.demands)}),
                "objects": written({obj: multipliers.get(v, 0) for obj, v in zip(objects, polytope.supplies)}),
            }
        )
    return {"steps": steps}
