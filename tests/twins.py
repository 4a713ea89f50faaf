"""Slow, obvious twins of the engines and the counting rules. They try every set, order or matching."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product

from exactrawls import Assignment


def tails_by_hall(problem, stages):
    """Every tail of a schedule's outcome, from Hall's condition on every set of objects. A stage is (ranks, count)."""
    agents, m = range(len(problem.agents)), len(problem.objects)
    conditions = []  # (how much the tails must carry, the tails) for each set
    for scarce in (s for size in range(1, m + 1) for s in combinations(range(m), size)):
        exits = [[k for o, k in zip(problem.choices[i], problem.choice_ranks[i]) if o not in scarce] for i in agents]
        inside = [i for i in agents if not exits[i] or exits[i][0] > problem.choice_ranks[i][0]]
        if (need := len(inside) - sum(problem.supply[o] for o in scarce)) > 0:
            conditions.append((need, [(i, exits[i][0]) for i in inside if exits[i]]))

    def worst_shortfall(bounds):
        def bound(i, rank):
            return min(bounds.get((i, k), 1) for k in range(1, rank + 1))

        return max((need - sum(bound(*tail) for tail in tails) for need, tails in conditions), default=0)

    def trivial(i, rank):
        return rank <= problem.choice_ranks[i][0]

    bounds, fixed, tiny = {}, {}, Fraction(1, 10**15)
    for ranks, count in stages:
        pool = [(i, rank) for rank in ranks for i in agents]
        while len(free := [tail for tail in pool if tail not in fixed]) > len(pool) - count:

            def capped(level, free=free, bounds=bounds):
                return bounds | {tail: min(level, bounds.get(tail, 1)) for tail in free}

            level = Fraction(any(trivial(*tail) for tail in free))
            while (short := worst_shortfall(capped(level))) > 0:  # piecewise linear in the level
                level += short * tiny / (short - worst_shortfall(capped(level + tiny)))
            bounds = capped(level)
            for tail in free:
                if not level or trivial(*tail) or worst_shortfall(bounds | {tail: level - tiny}) > 0:
                    fixed[tail] = level
    return {(problem.agents[i], rank): level for (i, rank), level in fixed.items()}


def all_matchings(problem):
    """Each matching as a tuple of object numbers. Capacities are whole."""
    square = set(problem.supply) == {1}
    picks = permutations(range(len(problem.objects)), len(problem.agents)) if square else product(*problem.choices)
    return [
        pick
        for pick in picks
        if all(o in choices for o, choices in zip(pick, problem.choices))
        and all(pick.count(o) <= problem.supply[o] for o in pick)
    ]


def average(problem, matchings):
    counts = Counter(pair for matching in matchings for pair in enumerate(matching))
    cells = range(len(problem.objects))
    return Assignment.from_matrix(
        problem, [[Fraction(counts[i, o], len(matchings)) for o in cells] for i in range(len(problem.agents))]
    )


def best_matchings(problem, key):
    """The uniform lottery over the matchings whose list of ranks has the least key."""
    ranks = [dict(zip(*pair)) for pair in zip(problem.choices, problem.choice_ranks)]
    scores = {pick: key([own[o] for own, o in zip(ranks, pick)]) for pick in all_matchings(problem)}
    least = min(scores.values())
    return average(problem, [pick for pick, score in scores.items() if score == least])


def dictatorship(problem):
    """The average over all orders, or None if one of them strands an agent."""
    n = len(problem.agents)
    matrix, orders = [[0] * len(problem.objects) for _ in range(n)], list(permutations(range(n)))
    for order in orders:
        left = [amount if amount.denominator > 1 else int(amount) for amount in problem.supply]
        for i in order:
            need = 1
            for o in problem.choices[i]:
                bite = min(need, left[o])
                need, left[o], matrix[i][o] = need - bite, left[o] - bite, matrix[i][o] + bite
            if need:
                return None
    return Assignment.from_matrix(problem, [[Fraction(total) / len(orders) for total in row] for row in matrix])


def neighbours(x, rng, count):
    """Other feasible assignments: x after small trades between two agents, or moves into spare capacity."""
    problem, found = x.problem, []
    for _ in range(12 * count):
        matrix = [list(row) for row in rng.choice([x, x, *found]).matrix()]
        i = rng.randrange(len(matrix))
        old, new = rng.choice([o for o, p in enumerate(matrix[i]) if p]), rng.choice(problem.choices[i])
        partners = [j for j, row in enumerate(matrix) if j != i and row[new] and old in problem.choices[j]]
        j = rng.choice([*partners, None])
        free = problem.supply[new] - sum(row[new] for row in matrix) if j is None else matrix[j][new]
        amount = min(matrix[i][old], free) / rng.choice([1, 1, 2, 7])
        for agent, sign in ((i, 1), (j, -1))[: 1 if j is None else 2]:
            matrix[agent][old] -= sign * amount
            matrix[agent][new] += sign * amount
        if (y := Assignment.from_matrix(problem, matrix)) != x and y not in found:
            found.append(y)
        if len(found) == count:
            break
    return found
