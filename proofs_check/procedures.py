"""The procedural rules, replayed."""

from collections import Counter
from fractions import Fraction
from math import factorial

from proofs_check.document import require
from proofs_check.model import Assignment, Problem, scaled

MOVES = 12_000_000


def _require_strict(problem: Problem) -> None:
    require(all(len(set(ranks)) == len(ranks) for ranks in problem.ranks.values()), "the procedure takes no ties")


def check_eating(problem: Problem, x: Assignment) -> None:
    """Each agent eats down her list, and leaves or skips an object exactly when it is gone."""
    _require_strict(problem)
    unit, rows, spare = scaled(problem, x)
    gone = {o: unit if amount else 0 for o, amount in spare.items()}
    for agent, row in rows.items():
        time = 0
        for o in filter(row.__contains__, problem.choices[agent]):
            time += row[o]
            gone[o] = max(gone[o], time)
    for agent, row in rows.items():
        time = 0
        for o in problem.choices[agent]:
            until, time = max(time, gone[o]), time + row.get(o, 0)
            require(time == until, "an agent leaves an object before it is gone")


def check_boston(problem: Problem, x: Assignment) -> None:
    """In round k each agent eats her k-th choice until it is gone or she is full."""
    _require_strict(problem)
    left, need = dict(problem.capacity), dict.fromkeys(x, Fraction(1))
    choice = {agent: dict(zip(problem.ranks[agent], problem.choices[agent])) for agent in x}
    for rank in problem.all_ranks():
        eaters = sorted((agent for agent in x if need[agent] and rank in choice[agent]), key=need.__getitem__)
        waiting = Counter(choice[agent][rank] for agent in eaters)
        for agent in eaters:
            o = choice[agent][rank]
            share = min(need[agent], left[o] / waiting[o])
            require(x[agent].get(o, 0) == share, "a probability differs from the replay of the Boston rounds")
            need[agent], left[o], waiting[o] = need[agent] - share, left[o] - share, waiting[o] - 1


def check_uniform(problem: Problem, x: Assignment) -> None:
    total = sum(problem.capacity.values())
    row = {o: amount / total for o, amount in problem.capacity.items() if amount}
    require(all(own == row for own in x.values()), "a probability is not in proportion to the capacity")


def check_dictatorship(problem: Problem, x: Assignment) -> None:
    """Count all orders at once. A state is how many of each ranking still wait, and what is left of each object."""
    _require_strict(problem)
    unit, _, supply = scaled(problem, {})
    column = {o: at for at, o in enumerate(supply)}
    kinds = Counter(tuple(choices) for choices in problem.choices.values())
    taken: dict[tuple[str, ...], Counter[str]] = {kind: Counter() for kind in kinds}
    orders, moves = Counter({(tuple(kinds.values()), tuple(supply.values())): 1}), 0
    for waiting in range(len(x), 0, -1):
        moves += len(orders) * min(waiting, len(kinds))
        require(moves <= MOVES and len(kinds) <= 16, "the replay is past the checker's budget")
        before, orders, completions = orders, Counter(), factorial(waiting - 1)
        for (counts, stock), ways in before.items():
            for at, (kind, count) in enumerate(zip(kinds, counts)):
                left, need = list(stock), unit if count else 0
                for o in kind:
                    if not need:
                        break
                    if bite := min(need, left[column[o]]):
                        taken[kind][o] += ways * count * bite * completions
                        left[column[o]], need = left[column[o]] - bite, need - bite
                require(not need, "some order strands an agent")
                if count:
                    orders[(*counts[:at], count - 1, *counts[at + 1 :]), tuple(left)] += ways * count
    for agent, row in x.items():
        kind = tuple(problem.choices[agent])
        expected = {o: Fraction(amount, factorial(len(x)) * unit * kinds[kind]) for o, amount in taken[kind].items()}
        require(row == expected, "a probability differs from the average over all orders")
