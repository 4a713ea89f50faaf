"""Comparisons between two agents' lotteries.

Sd-envy-freeness: each agent sd-prefers her own lottery to every other. The weak form: she strictly sd-prefers no other.
Sd-pairwise efficiency: no two agents would exchange their lotteries, both at least as well off and one better.
Equal treatment of equals: agents with the same ranks get the same total at each rank.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from math import lcm

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding
from exactrawls.axioms.wording import chance, row_text, top
from exactrawls.model.assignment import Assignment, ranked_row
from exactrawls.model.dominance import worse_cutoff
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import counted

CHECKABLE = 10**8  # agents × positive probabilities: what the checker agrees to recompute

Envy = tuple[int, int, int]


def envy(x: Assignment) -> Iterator[Envy]:
    """Each (i, j, k) such that j's lottery has more than i's own of i's objects of rank k or better, at the best k."""
    unit = lcm(*{share.denominator for row in x.rows for _, share in row})
    holders: list[list[tuple[int, int]]] = [[] for _ in x.problem.objects]
    for j, row in enumerate(x.rows):
        for o, share in row:
            holders[o].append((j, share.numerator * (unit // share.denominator)))
    cleared = set()
    for i, (choices, ranks) in enumerate(zip(x.problem.choices, x.problem.choice_ranks)):
        if (kind := (choices, ranks, tuple((o, q.numerator, q.denominator) for o, q in x.rows[i]))) in cleared:
            continue
        held, envied, tier = [0] * len(x.rows), set(), []
        for at, o in enumerate(choices):
            tier += holders[o]
            if at + 1 < len(ranks) and ranks[at + 1] == ranks[at]:
                continue
            for j, amount in tier:
                held[j] += amount
            if (own := held[i]) == unit:
                break
            for j, _ in tier:
                if held[j] > own and j not in envied:
                    envied.add(j)
                    yield i, j, ranks[at]
            tier = []
        if not envied:
            cleared.add(kind)


def outright_envy(x: Assignment) -> Iterator[Envy]:
    would_take = _willingness(x)
    return ((i, j, k) for i, j, k in envy(x) if would_take(i, j))


def willing_pairs(x: Assignment) -> Iterator[Envy]:
    would_take = _willingness(x)
    return ((i, j, k) for i, j, k in envy(x) if would_take(j, i) and would_take(i, j))


def unequal_equals(x: Assignment) -> Iterator[Envy]:
    firsts: dict[object, int] = {}
    rankings = zip(x.problem.choices, x.problem.choice_ranks)
    first = [firsts.setdefault(ranking, i) for i, ranking in enumerate(rankings)]
    if any(row != x.rows[i] for row, i in zip(x.rows, first)):
        yield from ((i, j, k) for i, j, k in envy(x) if first[i] == first[j])


def _willingness(x: Assignment) -> Callable[[int, int], bool]:
    """Whether i weakly sd-prefers j's lottery. Most pairs fail at once, as j may get something below all that i may."""
    problem, within = x.problem, dict[int, set[int]]()

    def would_take(i: int, j: int) -> bool:
        if i not in within:
            within[i] = set(problem.choices[i][: bisect_right(problem.choice_ranks[i], ranked_row(x, i)[-1][0])])
        return all(o in within[i] for o, _ in x.rows[j]) and worse_cutoff(problem, i, x.rows[j], x.rows[i]) is None

    return would_take


def _examine(
    offenders: Callable[[Assignment], Iterator[Envy]], remark: str, x: Assignment, budget: int | None
) -> Iterator[Finding]:
    n, clean = len(x.rows), True
    scope = say("all {pairs} of agents", pairs=counted(n * (n - 1), "ordered pair"))
    for pair in offenders(x):
        clean = False
        yield Finding("violated", scope, partial(_account, x, remark, *pair))
    if clean:
        yield Finding("holds", scope, _no_offence, n * sum(map(len, x.rows)) <= CHECKABLE)


def _no_offence() -> Account:
    return Account([say("No pair of agents offends at any cutoff; the checker compares them all again.")], {})


def _account(x: Assignment, remark: str, i: int, j: int, rank: int) -> Account:
    problem = x.problem
    agent, other = problem.agents[i], problem.agents[j]
    sentences = [
        say(
            "Agent {agent} gets {own} and agent {other} gets {hers}.",
            agent=agent,
            own=row_text(x, i),
            other=other,
            hers=row_text(x, j),
        ),
        say(
            "For agent {agent}, the probability of {top} is {own} in her own lottery and {hers} in the other{remark}.",
            agent=agent,
            top=top(rank),
            own=chance(problem, i, x.rows[i], rank),
            hers=chance(problem, i, x.rows[j], rank),
            remark=say(remark),
        ),
    ]
    return Account(sentences, {"agent": agent, "other": other, "cutoff": rank}, agent=i)


SD_ENVY_FREENESS = AssignmentAxiom(
    name=phrase("sd-envy-freeness"),
    summary=phrase("Each agent sd-prefers her own lottery to every other"),
    examine=partial(_examine, envy, ""),
    aliases=("envy-freeness", "no-envy", "sd-no-envy"),
    clauses="sd-envy-freeness",
    of_chances=True,
)
WEAK_SD_ENVY_FREENESS = AssignmentAxiom(
    name=phrase("weak-sd-envy-freeness"),
    summary=phrase("No agent strictly sd-prefers another's lottery to her own"),
    examine=partial(
        _examine, outright_envy, phrase(". For every k, the other gives her at least as much of her top k")
    ),
    aliases=("weak-envy-freeness", "sd-weak-envy-freeness"),
    clauses="weak-sd-envy-freeness",
    of_chances=True,
)
SD_PAIRWISE_EFFICIENCY = AssignmentAxiom(
    name=phrase("sd-pairwise-efficiency"),
    summary=phrase("No two agents would gain by exchanging their lotteries"),
    examine=partial(_examine, willing_pairs, phrase(". If the two exchange lotteries, neither loses at any cutoff")),
    clauses="sd-pairwise-efficiency",
)
EQUAL_TREATMENT_OF_EQUALS = AssignmentAxiom(
    name=phrase("equal-treatment-of-equals"),
    summary=phrase("Agents with the same ranking get the same probability of each rank"),
    examine=partial(_examine, unequal_equals, phrase(", although the two have the same ranking")),
    aliases=("ete",),
    clauses="equal-treatment-of-equals",
    of_chances=True,
)
