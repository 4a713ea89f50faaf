"""Minimal maximum rank: no assignment has a better worst rank among those that it gives with positive probability."""

from collections.abc import Iterator
from functools import partial

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding, every_assignment
from exactrawls.axioms.wording import agents_named, changes_text
from exactrawls.flow.bottleneck import bottleneck
from exactrawls.model.assignment import Assignment, ranked_row
from exactrawls.model.numbers import ZERO
from exactrawls.rules import optimal_matching, solve
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import counted, listing
from exactrawls.text.numerals import show


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    least, crowd = bottleneck(x.problem)
    if least < x.max_rank:
        yield Finding("violated", every_assignment(), partial(_lower, x))
    else:
        yield Finding("holds", every_assignment(), partial(_crowded, x, crowd))


def _lower(x: Assignment) -> Account:
    """A matching is answered with a matching, where the capacities allow one."""
    problem = x.problem
    whole = all(len(row) == 1 for row in x.rows) and all(amount.denominator == 1 for amount in problem.supply)
    y = optimal_matching(problem) if whole else solve(problem)
    i = next(i for i in range(len(x.rows)) if ranked_row(x, i)[-1][0] == x.max_rank)
    _, o, share = ranked_row(x, i)[-1]
    sentences = [
        say(
            "Agent {agent} gets {object}, her rank {rank}, with probability {share}.",
            agent=problem.agents[i],
            object=problem.objects[o],
            rank=x.max_rank,
            share=show(share),
        ),
        say("Another assignment has maximum rank {rank}.", rank=y.max_rank),
        changes_text(x, y),
    ]
    return Account(sentences, {"better": y.to_dict()}, y)


def _crowded(x: Assignment, crowd: list[int]) -> Account:
    problem, worst = x.problem, x.max_rank
    wanted = sorted({o for i in crowd for o, rank in zip(problem.choices[i], problem.choice_ranks[i]) if rank < worst})
    room = sum((problem.supply[o] for o in wanted), ZERO)
    who = agents_named(problem, crowd)
    if wanted:
        reason = say(
            "Above that rank, the lists of {who} hold only {objects}: a capacity of {room} for {count}.",
            who=who,
            objects=listing(problem.objects[o] for o in wanted),
            room=show(room),
            count=counted(len(crowd), "agent"),
        )
    elif len(crowd) > 1:
        reason = say("There is no better rank in the lists of {who}.", who=who)
    else:
        reason = say("There is no better rank in the list of {who}.", who=who)
    sentences = [say("The maximum rank is {rank}.", rank=worst), reason]
    return Account(sentences, {"crowd": [problem.agents[i] for i in crowd]})


MIN_MAX_RANK = AssignmentAxiom(
    name=phrase("min-max-rank"),
    summary=phrase("The worst rank that anyone may get is as good as it can be"),
    examine=examine,
    clauses="min-max-rank",
)
