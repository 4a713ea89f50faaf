"""The procedural rules, replayed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from math import factorial, prod

from proofs_check.document import BITS, require
from proofs_check.model import Assignment, Problem, scaled

CROWDS = 2**16  # the sets of agents who can be left waiting, equals being interchangeable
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
    """In round k each agent eats her object of rank k until it is gone or she is full."""
    _require_strict(problem)
    left, need = dict(problem.capacity), dict.fromkeys(x, Fraction(1))
    rounds: dict[int, dict[str, str]] = {rank: {} for rank in problem.all_ranks()}
    for agent in x:
        for o, rank in problem.rank_of(agent).items():
            rounds[rank][agent] = o
    for choice in rounds.values():
        eaters = sorted(filter(need.__getitem__, choice), key=need.__getitem__)
        waiting = Counter(choice[agent] for agent in eaters)
        for agent in eaters:
            o = choice[agent]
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
    kinds = Counter(tuple(choices) for choices in problem.choices.values())
    few = len(kinds) < CROWDS.bit_length() and prod(count + 1 for count in kinds.values()) <= CROWDS
    require(few, "the replay is past the checker's budget")
    lists = [list(_within_reach(kind, supply, len(x) * unit)) for kind in kinds]
    column = {o: at for at, o in enumerate(dict.fromkeys(chain(*lists)))}
    size = len(column) * (64 + unit.bit_length())  # of one state, in bits
    taken = [Counter[str]() for _ in kinds]
    orders, moves = Counter({(tuple(kinds.values()), tuple(supply[o] for o in column)): 1}), 0
    for waiting in range(len(x), 0, -1):
        moves += (more := len(orders) * min(waiting, len(kinds)))
        require(moves <= MOVES and more * size <= BITS, "the replay is past the checker's budget")
        # Each earlier turn goes on in `waiting` ways, so that in the end every one of the n! orders counts once.
        taken = [Counter({o: amount * waiting for o, amount in own.items()}) for own in taken]
        before, orders = orders, Counter()
        for (counts, stock), ways in before.items():
            for at, count in enumerate(counts):
                if count:
                    left, need = list(stock), unit
                    for o in lists[at]:
                        if bite := min(need, left[column[o]]):
                            taken[at][o] += ways * count * bite
                            left[column[o]], need = left[column[o]] - bite, need - bite
                        if not need:
                            break
                    require(not need, "some order strands an agent")
                    orders[(*counts[:at], count - 1, *counts[at + 1 :]), tuple(left)] += ways * count
    total = factorial(len(x)) * unit
    due = {kind: {o: Fraction(own[o], total * kinds[kind]) for o in own} for kind, own in zip(kinds, taken)}
    for agent, row in x.items():
        require(row == due[tuple(problem.choices[agent])], "a probability differs from the average over all orders")


def _within_reach(choices: Iterable[str], supply: dict[str, int], demand: int) -> Iterator[str]:
    """Nobody goes on down her list once the objects so far have room for everyone."""
    for o in choices:
        if demand > 0 and supply[o]:
            demand -= supply[o]
            yield o


REPLAYS = {"eating": check_eating, "boston": check_boston, "uniform": check_uniform, "dictatorship": check_dictatorship}
