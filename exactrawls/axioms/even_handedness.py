"""Even-handedness (Duddy 2025): there is no agent j and assignment y such that j strictly sd-prefers y, and yet at y
nobody has a larger tail than j at any rank.

Such a y gives everyone tails no larger than j's present ones. A maximum flow shows for most agents that even this is
impossible, and a linear program decides for the others.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import lcm

from exactrawls.axioms.axiom import Account, AssignmentAxiom, Finding
from exactrawls.axioms.programs import Assignments, too_large
from exactrawls.axioms.wording import row_text
from exactrawls.flow.network import Network
from exactrawls.model.assignment import Assignment, tails
from exactrawls.model.documents import Document
from exactrawls.model.numbers import ZERO, show
from exactrawls.model.problem import Problem
from exactrawls.model.progress import track
from exactrawls.model.text import counted

VARIABLES = 2_000
CHECKABLE = 10**8  # bounds × agents × objects

Tails = dict[int, Fraction]  # the positive ones, by rank


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    if undecided := too_large(x, VARIABLES, budget):
        yield undecided
        return
    problem, clean = x.problem, True
    scope = f"all assignments of the problem, for {'each of ' * (len(x.rows) > 1)}the {counted(len(x.rows), 'agent')}"
    shortages: dict[tuple[Shortage, int], list[int]] = {}
    bounds: list[Document] = []
    with track("even-handedness", len(x.rows)) as advance:
        for j in range(len(x.rows)):
            hers = {rank: tail for rank, tail in zip(problem.ranks, tails(x, j, problem.ranks)) if tail}
            known = (shortage for shortage, _ in shortages if shortage.forbids(hers))
            if shortage := next(known, None) or _shortage(problem, hers):
                shortages.setdefault((shortage, max(hers)), []).append(j)
            elif isinstance(outcome := _improve(problem, j, hers), Assignment):
                clean = False
                yield Finding("violated", scope, partial(_improved, x, j, outcome))
            else:
                bounds.append(outcome)
            advance(1)
    if clean:
        work = (len(bounds) + len(shortages)) * len(problem.agents) * len(problem.objects)
        yield Finding("holds", scope, partial(_bounded, shortages, bounds), work <= CHECKABLE)


class Shortage:
    """A set of objects. An agent whose best rank outside it is k takes at least 1 − b(k) from it."""

    def __init__(self, problem: Problem, objects: set[int]) -> None:
        self.problem, self.objects = problem, objects
        self.capacity = sum((problem.supply[o] for o in objects), ZERO)
        lists = zip(problem.choices, problem.choice_ranks)
        self.outside = [next((k for o, k in zip(*listed) if o not in objects), 0) for listed in lists]  # 0: none
        self.counts = Counter(self.outside)

    def forbids(self, most: Tails) -> bool:
        """Whether the set is too small for everyone to have tails within these."""
        return sum(count * (1 - most.get(k, ZERO)) for k, count in self.counts.items()) > self.capacity

    def bound(self, group: list[int], worst: int) -> Document:
        problem, best = self.problem, self.problem.ranks[0]
        return {
            "agents": [problem.agents[j] for j in group],
            "own": {str(k): str(count) for k, count in sorted(self.counts.items()) if best < k <= worst},
            "weights": {agent: {str(k): "1"} for agent, k in zip(problem.agents, self.outside) if best < k <= worst},
            "prices": {problem.objects[o]: "1" for o in sorted(self.objects)},
        }


def _shortage(problem: Problem, most: Tails) -> Shortage | None:
    """A set that forbids these tails to everyone at once, if there is one. The arc into a rank carries its tail."""
    m, unit = len(problem.objects), lcm(*(amount.denominator for amount in (*most.values(), *problem.supply)))
    network, room = Network(m + 1, unit), {rank: int(tail * unit) for rank, tail in most.items()}
    network.supply(m, -unit * len(problem.agents))
    for o, amount in enumerate(problem.supply):
        network.add_arc(o, m, int(amount * unit))
    for choices, ranks in zip(problem.choices, problem.choice_ranks):
        node, reached = network.add_node(), 0
        network.supply(node, unit)
        for o, rank in zip(choices, ranks):
            if rank not in room:
                break
            if rank > reached:
                above, node, reached = node, network.add_node(), rank
                network.add_arc(above, node, room[rank])
            network.add_arc(node, o, 2 * unit)
    cut = network.route()
    return Shortage(problem, {o for o in cut if o < m}) if cut else None


def _improve(problem: Problem, j: int, hers: Tails) -> Assignment | Document:
    """Minimise the sum of j's tails. The rows that keep others' tails within hers enter only once they are broken."""
    from exactrawls.lp import Optimal

    space = Assignments(problem, max(hers))
    program, ranks = space.program, space.ranks
    added: list[tuple[int, int]] = []
    for k in ranks:
        program.add_row(f"own {k}", space.tail(j, k), "<=", hers[k])
    objective = Counter(variable for k in ranks for variable in space.tail(j, k))
    while isinstance(best := program.minimize(objective), Optimal) and best.value < sum(hers[k] for k in ranks):
        y = space.assignment(best.primal)
        limit, before = tails(y, j, ranks), len(added)
        for i in range(len(problem.agents)):
            excess, k = max(((tail - most, k) for tail, most, k in zip(tails(y, i, ranks), limit, ranks)))
            if excess > 0:
                program.add_row(f"tail {i} {k}", space.tail(i, k) | dict.fromkeys(space.tail(j, k), -1), "<=", 0)
                added.append((i, k))
        if len(added) == before:
            return y
    if isinstance(best, Optimal):
        dual, base = best.dual, 1
    else:
        dual, base = best.ray, 0
    weights: dict[str, dict[str, str]] = {}
    for i, k in sorted(added):
        if weight := -dual[f"tail {i} {k}"]:
            weights.setdefault(problem.agents[i], {})[str(k)] = show(weight)
    return {
        "agents": [problem.agents[j]],
        "own": {str(k): show(base - dual[f"own {k}"]) for k in ranks},
        "weights": weights,
        "prices": {name: show(price) for name, price in space.prices(dual).items()},
    }


def _improved(x: Assignment, j: int, y: Assignment) -> Account:
    agent = x.problem.agents[j]
    sentences = [
        f"Another assignment gives agent {agent} {row_text(y, j)}, which she strictly sd-prefers to {row_text(x, j)}.",
        "Even there she is the least advantaged: at every k, nobody is less likely than she to get a top-k object.",
    ]
    return Account(sentences, {"agent": agent, "better": y.to_dict()}, y, j)


def _bounded(shortages: dict[tuple[Shortage, int], list[int]], bounds: list[Document]) -> Account:
    sentence = (
        "For each agent, a dual solution shows that no assignment improves her lottery while everyone's chances of a "
        "top-k object stay at least as high as hers."
    )
    flows = [shortage.bound(group, worst) for (shortage, worst), group in shortages.items()]
    return Account([sentence], {"bounds": flows + bounds})


EVEN_HANDEDNESS = AssignmentAxiom(
    "No agent can be made better off and still be the least advantaged at every rank", examine
)
