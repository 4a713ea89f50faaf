"""The uniform lottery over optimal matchings. Prices say which matchings are optimal, and the checker counts those."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from proofs_check.document import BITS, PASSES, fields, mapping, number, require, sequence
from proofs_check.model import Assignment, Problem, scaled

STATES = 1_000_000
State = tuple[int, ...]  # the places used in each open bin: one that both an earlier and a later agent want


def check_mtav(problem: Problem, x: Assignment, proof: Any) -> None:
    prices, queue, crowd = fields(proof, "the proof", "prices", "queue", "crowd")
    worst = max(k for i in x for o, k in zip(problem.choices[i], problem.ranks[i]) if o in x[i])
    better = {o for i in _agents(problem, crowd) for o, k in zip(problem.choices[i], problem.ranks[i]) if k < worst}
    require(sum(problem.capacity[o] for o in better) < len(crowd), "the crowd could do with better ranks")
    _check_uniform(problem, x, worst, prices, queue)


def check_rank_minimizing(problem: Problem, x: Assignment, proof: Any) -> None:
    _check_uniform(problem, x, problem.all_ranks()[-1], *fields(proof, "the proof", "prices", "queue"))


def _agents(problem: Problem, value: Any) -> list[str]:
    names = sequence(value, "a list of agents")
    known = all(type(name) is str and name in problem.choices for name in names)
    require(known and len(set(names)) == len(names), "a list of agents repeats one, or names an unknown one")
    return names


def _check_uniform(problem: Problem, x: Assignment, worst: int, prices: Any, queue: Any) -> None:
    """By duality the optima, if there are any such, give everyone a cheapest object and fill all that is priced."""
    require(all(amount.denominator == 1 for amount in problem.capacity.values()), "a capacity is not whole")
    require(len(_agents(problem, queue)) == len(x), "the queue leaves out an agent")
    problem.objects(list(mapping(prices, "'prices'")), "'prices'")
    unit, rows, _ = scaled(problem, {"": {o: number(text, "a price") for o, text in prices.items()}})
    price = rows[""]
    require(all(amount > 0 for amount in price.values()), "a listed price is not positive")
    wanting: dict[str, list[int]] = {o: [] for o in problem.capacity}
    for turn, i in enumerate(queue):
        cost = {o: k * unit + price.get(o, 0) for o, k in zip(problem.choices[i], problem.ranks[i]) if k <= worst}
        least = min(cost.values())
        for o in (o for o in cost if cost[o] == least):
            wanting[o].append(turn)
    # Single places that the same agents want are interchangeable, and are counted together as one bin.
    alike: dict[object, list[str]] = {}
    for o, turns in wanting.items():
        require(o not in price or len(turns) >= problem.capacity[o], "too few agents want a priced object")
        alike.setdefault((o in price, *turns) if problem.capacity[o] == 1 else o, []).append(o)
    bins = list(alike.values())
    options: list[list[tuple[int, int, int, int]]] = [[] for _ in queue]
    for b, objects in enumerate(bins):
        size, turns = len(objects) * int(problem.capacity[objects[0]]), wanting[objects[0]]
        require(objects[0] not in price or len(turns) >= size, "too few agents want some priced objects")
        for later, turn in enumerate(reversed(turns)):
            options[turn].append((b, size, later, size - later if objects[0] in price else 0))
    opened: list[list[int]] = [[]]  # before each turn, and after the last
    for own in options:
        wanted_later = dict.fromkeys(opened[-1], 1) | {b: later for b, _, later, _ in own}
        opened.append([b for b, later in wanted_later.items() if later])

    def moves(turn: int, state: State) -> Iterator[tuple[int, int, State]]:
        used = dict(zip(opened[turn], state))
        behind = {b for b, _, _, least in options[turn] if used.get(b, 0) < least}  # must be filled, and lag
        for b, size, _, _ in options[turn]:
            if (count := used.get(b, 0)) < size and behind <= {b}:
                after = tuple([used.get(other, 0) + (other == b) for other in opened[turn + 1]])
                yield b, size - count if len(bins[b]) > 1 else 1, after

    layers, states, work = [Counter[State]({(): 1})], 0, 0
    room = min(STATES, BITS // (64 * max(1, *map(len, opened))))
    for turn in range(len(queue)):
        work += len(layers[-1]) * len(options[turn]) * (1 + len(opened[turn + 1]) // 16)
        require(work <= PASSES, "the count is past the checker's budget")
        layers.append(Counter())
        for state, count in layers[-2].items():
            for _, ways, after in moves(turn, state):
                layers[-1][after] += count * ways
                require(states + len(layers[-1]) <= room, "the count is past the checker's budget")
        states += len(layers[-1])
    total, completions = layers.pop()[()], Counter[State]({(): 1})
    require(total, "no matching meets the prices")
    for turn in reversed(range(len(queue))):
        earlier, through = Counter[State](), Counter[int]()
        for state, count in layers.pop().items():
            for b, ways, after in moves(turn, state):
                earlier[state] += ways * completions[after]
                through[b] += count * ways * completions[after]
        row = {o: Fraction(count, total * len(bins[b])) for b, count in through.items() if count for o in bins[b]}
        require(row == x[queue[turn]], "a probability differs from the count of the optimal matchings")
        completions = earlier
