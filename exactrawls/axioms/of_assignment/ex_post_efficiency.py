"""Ex-post efficiency: the assignment is a lottery over Pareto-efficient matchings.

Deciding it is NP-hard. Every lottery for an sd-efficient assignment will do. Otherwise the efficient matchings among
its positive entries are listed, within the budget, and a linear program mixes them or separates it from them.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from statistics import mode

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding
from exactrawls.axioms.of_assignment.programs import fractional_capacity, scale
from exactrawls.axioms.of_assignment.sd_efficiency import Trades, priced
from exactrawls.model.assignment import Assignment
from exactrawls.model.numbers import ONE
from exactrawls.model.problem import Problem
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import counted, grouped, listing
from exactrawls.text.numerals import show
from exactrawls.text.progress import track

PARTIAL_MATCHINGS = 20_000
LISTED = 10**6  # positive entries × agents × objects; past it, prices stand in for the lottery
CHECKABLE = 10**8

Matching = tuple[int, ...]


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    trades, n, m = Trades(x), len(x.rows), len(x.problem.objects)
    if (gain := next(trades.improving(), None)) is None:
        yield Finding(
            "holds", say("every lottery that gives it, since it is sd-efficient"), partial(_decomposed, trades)
        )
        return
    if all(len(row) == 1 for row in x.rows):
        yield Finding("violated", say("the one matching"), partial(trades.improvement, *gain))
        return
    most = budget or min(PARTIAL_MATCHINGS, max(100, 10**7 // (n * m)))
    efficient, visited = _efficient_matchings(x, most)
    if visited > most:
        yield Finding(
            "undecided",
            say(
                "it is not sd-efficient, and listing its efficient matchings passes the budget of {most} steps",
                most=grouped(most),
            ),
        )
        return
    from exactrawls.lp import Optimal, Program

    program, users = Program(), {(i, o): dict[str, int]() for i, row in enumerate(x.rows) for o, _ in row}
    for at, matching in enumerate(efficient):
        program.add_variable(str(at))
        for pair in enumerate(matching):
            users[pair][str(at)] = 1
    for i, row in enumerate(x.rows):
        for o, share in row:
            program.add_row(f"{i} {o}", users[i, o], "=", share)
    scope = say("all efficient matchings among its positive entries ({count})", count=grouped(len(efficient)))
    if isinstance(mix := program.minimize({}), Optimal):
        lottery = [(mix.primal[str(at)], matching) for at, matching in enumerate(efficient) if mix.primal[str(at)]]
        yield Finding("holds", scope, partial(_lottery, x.problem, lottery), len(lottery) * n * m <= CHECKABLE)
    else:
        work = (visited + 1) * (n * n + m) + bool(trades.spare) * visited * n * n * (n + m)
        yield Finding("violated", scope, partial(_separated, x, efficient, mix.ray), work <= CHECKABLE)


def _efficient_matchings(x: Assignment, most: int) -> tuple[list[Matching], int]:
    """Extend partial matchings agent by agent, and count them. One whose agents could trade is dropped."""
    problem, n = x.problem, len(x.rows)
    ranks = [dict(zip(*listed)) for listed in zip(problem.choices, problem.choice_ranks)]
    places = [int(amount) for amount in problem.supply]
    efficient: list[Matching] = []
    stack: list[Matching] = [()]
    visited = -1
    with track("ex-post-efficiency", most) as advance:
        while stack and (visited := visited + 1) <= most:
            advance(1)
            if (matching := stack.pop()) and _last_can_trade(ranks, matching):
                continue
            if len(matching) < n:
                stack += [(*matching, o) for o, _ in x.rows[len(matching)] if matching.count(o) < places[o]]
            elif sum(places) == n or not any(Trades(_as_assignment(problem, matching)).improving()):
                efficient.append(matching)
    return efficient, visited


def _last_can_trade(ranks: Sequence[Mapping[int, int]], matching: Matching) -> bool:
    """Whether the last agent lies on a cycle of willing trades with a strict gain."""
    last = len(matching) - 1
    gained, queue = {last: False}, [last]
    for i in queue:
        own = ranks[i][matching[i]]
        for j, o in enumerate(matching):
            if (rank := ranks[i].get(o, own + 1)) <= own:
                strict = gained[i] or rank < own
                if j == last and strict:
                    return True
                if j not in gained or (strict and not gained[j]):
                    gained[j] = strict
                    queue.append(j)
    return False


def _as_assignment(problem: Problem, matching: Matching) -> Assignment:
    return Assignment(problem, tuple(((o, ONE),) for o in matching))


def _decomposed(trades: Trades) -> Account:
    from exactrawls.lottery import decompose

    x, problem = trades.x, trades.x.problem
    if sum(map(len, x.rows)) * len(problem.agents) * len(problem.objects) > LISTED:
        sentences, evidence, _, _ = priced(trades)
        conclusion = say("Every lottery that gives it therefore uses efficient matchings alone.")
        return Account([*sentences, conclusion], evidence)
    lots = decompose(x).matchings
    return _lottery(
        problem, [(weight, tuple(problem.object_number(lot[i]) for i in problem.agents)) for weight, lot in lots]
    )


def _lottery(problem: Problem, lottery: list[tuple[Fraction, Matching]]) -> Account:
    lots = [
        {
            "weight": show(weight),
            "matching": {agent: problem.objects[o] for agent, o in zip(problem.agents, matching)},
            **priced(Trades(_as_assignment(problem, matching))).evidence,
        }
        for weight, matching in lottery
    ]
    count = counted(len(lots), "Pareto-efficient matching")
    if len(problem.agents) > 8:
        return Account([say("It is a lottery over {count}.", count=count)], {"lottery": lots})
    shown = (
        say("({objects}) with {weight}", objects=", ".join(problem.objects[o] for o in matching), weight=show(weight))
        for weight, matching in lottery
    )
    sentence = say(
        "It is a lottery over {count}, the objects in the agents' order: {lots}.", count=count, lots=listing(shown, 6)
    )
    return Account([sentence], {"lottery": lots})


def _separated(x: Assignment, efficient: list[Matching], ray: Mapping[str, Fraction]) -> Account:
    agents, objects = x.problem.agents, x.problem.objects
    if not efficient:
        return Account([say("No Pareto-efficient matching keeps to its positive entries.")], {"scores": {}})
    usual = [mode(ray[f"{i} {o}"] for o, _ in row) for i, row in enumerate(x.rows)]  # shifts both sides alike
    score = {(i, o): ray[f"{i} {o}"] - usual[i] for i, row in enumerate(x.rows) for o, _ in row}
    factor = scale(list(score.values()))
    score = {pair: value * factor for pair, value in score.items()}
    expected = sum(score[i, o] * share for i, row in enumerate(x.rows) for o, share in row)
    best = max(sum(score[pair] for pair in enumerate(matching)) for matching in efficient)
    terms = (
        say("{score} if agent {agent} gets {object}", score=show(value), agent=agents[i], object=objects[o])
        for (i, o), value in score.items()
        if value
    )
    sentences = [
        say("Let a matching score the sum of {terms}.", terms=listing(terms)),
        say(
            "The assignment scores {expected} in expectation, but no Pareto-efficient matching among its positive "
            "entries scores more than {best}.",
            expected=show(expected),
            best=show(best),
        ),
    ]
    scores = {agents[i]: {objects[o]: show(score[i, o]) for o, _ in row if score[i, o]} for i, row in enumerate(x.rows)}
    return Account(sentences, {"scores": {agent: row for agent, row in scores.items() if row}})


EX_POST_EFFICIENCY = AssignmentAxiom(
    name=phrase("ex-post-efficiency"),
    summary=phrase("The assignment is a lottery over Pareto-efficient matchings"),
    examine=examine,
    aliases=("ex-post-pareto-efficiency",),
    objection=fractional_capacity,
    clauses="ex-post-efficiency",
)
