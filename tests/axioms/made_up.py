"""Rules with deliberate flaws, and assignments drawn at random."""

import random
from fractions import Fraction
from functools import cache

import exactrawls as er


@cache
def capricious_rows(agents, profile, supply):
    """Serial dictatorship in which the order, and whether each takes her best or her worst, hang on all the reports."""
    whim = random.Random(repr((agents, profile)))
    left, rows = list(supply), {}
    for i in whim.sample(range(len(agents)), len(agents)):
        rows[i] = [0] * len(supply)
        for o in profile[i][:: whim.choice([1, 1, -1])]:
            rows[i][o] = min(left[o], 1 - sum(rows[i]))
            left[o] -= rows[i][o]
    return tuple(tuple(rows[i]) for i in range(len(agents)))


def as_rule(rows):
    return lambda problem: rows(tuple(int(name) - 1 for name in problem.agents), problem.choices, problem.supply)


def capricious(problem):
    return as_rule(capricious_rows)(problem)


def square_only(problem):
    """The uniform rule, as written by someone who never thought of reduced problems."""
    n = len(problem.agents)
    return [[Fraction(1, n)] * n] * n


def random_assignment(problem, rng):
    """The Rawlsian assignment for other rankings of the same objects, or the mean of two."""
    matrices = []
    for _ in range(rng.choice([1, 1, 2])):
        noise = rng.choice([0, 2, 9])
        lists = {
            agent: sorted(problem.ranking(agent), key=lambda o, i=agent: problem.rank(i, o) + noise * rng.random())
            for agent in problem.agents
        }
        capacities = dict(zip(problem.objects, problem.supply))
        matrices.append(er.solve(er.Problem.from_rankings(lists, problem.objects, capacities)).matrix())
    mean = [[sum(cell) / len(matrices) for cell in zip(*rows)] for rows in zip(*matrices)]
    return er.Assignment.from_matrix(problem, mean)
