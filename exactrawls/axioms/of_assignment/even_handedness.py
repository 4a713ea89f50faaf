"""Even-handedness (Duddy 2025): there is no agent j and assignment y such that j strictly sd-prefers y, and yet at y
nobody has a larger tail than j at any rank.

A small linear program proposes the best lottery for j that is not yet ruled out. A maximum flow then places the others
within her tails, or finds a set of objects that is too small for that, which becomes one more row of the program.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding, every_assignment
from exactrawls.axioms.of_assignment.ceilings import Shortage, Tails, place_within
from exactrawls.axioms.of_assignment.programs import too_large
from exactrawls.axioms.wording import row_text
from exactrawls.model.assignment import Assignment, from_rows, tails
from exactrawls.model.documents import Document
from exactrawls.model.numbers import ONE, ZERO
from exactrawls.model.problem import Problem
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import counted
from exactrawls.text.numerals import show
from exactrawls.text.progress import track

VARIABLES = 5_000
CHECKABLE = 10**8  # bounds × agents × objects

Bound = tuple[list[int], int, Tails, dict[Shortage, Fraction]]  # agents, worst rank, weights of her tails and of sets


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    if undecided := too_large(x, VARIABLES, budget):
        yield undecided
        return
    problem, n, clean = x.problem, len(x.rows), True
    scope = (
        say("all assignments of the problem, for each of the {agents}", agents=counted(n, "agent"))
        if n > 1
        else every_assignment()
    )
    known: list[Shortage] = []
    groups: dict[tuple[Shortage, int], list[int]] = {}
    bounds: list[Bound] = []
    with track("even-handedness", n) as advance:
        for j in range(n):
            hers = {rank: tail for rank, tail in zip(problem.ranks, tails(x, j, problem.ranks)) if tail}
            if shortage := _too_good_for_all(problem, hers, known):
                groups.setdefault((shortage, max(hers)), []).append(j)
            elif isinstance(outcome := _improve(problem, j, hers, known), Assignment):
                clean = False
                yield Finding("violated", scope, partial(_improved, x, j, outcome))
            else:
                bounds.append(outcome)
            advance(1)
    if clean:
        for (shortage, worst), group in groups.items():
            own = {k: Fraction(count) for k, count in sorted(shortage.counts.items()) if problem.ranks[0] < k <= worst}
            bounds.append((group, worst, own, {shortage: ONE}))
        work = len(bounds) * n * len(problem.objects)
        yield Finding("holds", scope, partial(_bounded, problem, bounds), work <= CHECKABLE)


def _too_good_for_all(problem: Problem, hers: Tails, known: list[Shortage]) -> Shortage | None:
    """Most agents need no program: not everyone can have even their present tails."""
    if shortage := next((shortage for shortage in known if shortage.excess(hers) > 0), None):
        return shortage
    if isinstance(placed := place_within(problem, hers), Shortage):
        known.append(placed)
        return placed
    return None


def _improve(problem: Problem, j: int, hers: Tails, known: list[Shortage]) -> Assignment | Bound:
    """Minimise the sum of j's tails. The program's variables are her probabilities, named by object number."""
    from exactrawls.lp import Optimal, Program

    program, ranks = Program(), list(hers)[1:]
    rank_of = {o: rank for o, rank in zip(problem.choices[j], problem.choice_ranks[j]) if rank in hers}
    for o in rank_of:
        program.add_variable(str(o))
    program.add_row("all", {str(o): 1 for o in rank_of}, "=", 1)
    for k in ranks:
        program.add_row(f"tail {k}", {str(o): 1 for o in rank_of if rank_of[o] >= k}, "<=", hers[k])
    objective, rows = {str(o): sum(k <= rank for k in ranks) for o, rank in rank_of.items()}, list[Shortage]()
    while isinstance(best := program.minimize(objective), Optimal) and best.value < sum(hers[k] for k in ranks):
        lottery = {o: share for o in rank_of if (share := best.primal[str(o)])}
        ceiling = {k: sum((share for o, share in lottery.items() if rank_of[o] >= k), ZERO) for k in hers}
        broken = [shortage for shortage in known if shortage not in rows and shortage.excess(ceiling, j, lottery) > 0]
        if not broken:
            if not isinstance(placed := place_within(problem, ceiling, j, lottery), Shortage):
                return from_rows(problem, placed)
            known.append(placed)
        for shortage in broken or known[-1:]:
            program.add_row(f"set {len(rows)}", *shortage.row(j, rank_of))
            rows.append(shortage)
    dual, base = (best.dual, ONE) if isinstance(best, Optimal) else (best.ray, ZERO)
    sets = {shortage: -dual[f"set {at}"] for at, shortage in enumerate(rows) if dual[f"set {at}"]}
    return [j], max(hers), {k: base - dual[f"tail {k}"] for k in ranks}, sets


def _improved(x: Assignment, j: int, y: Assignment) -> Account:
    agent = x.problem.agents[j]
    sentences = [
        say(
            "Another assignment gives agent {agent} {new}, which she strictly sd-prefers to {old}.",
            agent=agent,
            new=row_text(y, j),
            old=row_text(x, j),
        ),
        say(
            "Even there she is the least advantaged: at every k, nobody is less likely than she to get a top-k object."
        ),
    ]
    return Account(sentences, {"agent": agent, "better": y.to_dict()}, y, j)


def _bounded(problem: Problem, bounds: list[Bound]) -> Account:
    sentence = say(
        "For each agent, a dual solution shows that no assignment improves her lottery while everyone's chances of a "
        "top-k object stay at least as high as hers."
    )
    return Account([sentence], {"bounds": [_dual(problem, *bound) for bound in bounds]})


def _dual(problem: Problem, group: list[int], worst: int, own: Tails, sets: dict[Shortage, Fraction]) -> Document:
    """A set's weight goes to the price of each of its objects, and to each agent's tail at her best rank outside it."""
    prices: dict[int, Fraction] = defaultdict(Fraction)
    weights: list[Tails] = [defaultdict(Fraction) for _ in problem.agents]
    for shortage, weight in sets.items():
        for o in shortage.objects:
            prices[o] += weight
        for row, k in zip(weights, shortage.outside):
            if problem.ranks[0] < k <= worst:
                row[k] += weight
    return {
        "agents": [problem.agents[j] for j in group],
        "own": _written(own),
        "weights": {agent: _written(row) for agent, row in zip(problem.agents, weights) if row},
        "prices": {problem.objects[o]: show(prices[o]) for o in sorted(prices)},
    }


def _written(by_rank: Tails) -> dict[str, str]:
    return {str(rank): show(by_rank[rank]) for rank in sorted(by_rank) if by_rank[rank]}


EVEN_HANDEDNESS = AssignmentAxiom(
    name=phrase("even-handedness"),
    summary=phrase("No agent can be made better off and still be the least advantaged at every rank"),
    examine=examine,
    of_chances=True,
    by_tails=("holds", "violated"),
    clauses="even-handedness",
)
