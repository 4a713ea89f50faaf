"""Leximin from its definition, with none of the solver's fixing: minimise the sum of the j largest, for j = 1, 2, ….

Each LP's answer passes `proofs_check`, so the twin does not rest on the simplex method being right.
"""

from fractions import Fraction
from itertools import count

from exactrawls import Assignment, lp

_numbers = count()


def least_sum(program, costs, j):
    """Keep the sum of the j largest costs at its minimum, and return the solver's result."""
    name = f"sum {next(_numbers)}"
    program.add_variable(name, None)
    total = {name: j}
    for i, cost in enumerate(costs):
        program.add_variable(excess := f"{name} excess {i}")
        program.add_row(excess, cost | {name: -1, excess: -1}, "<=", 0)
        total[excess] = 1
    result = program.minimize(total)
    result.certificate().verify()
    if result.status == "optimal":
        program.add_row(name, total, "<=", result.value)
    return result


def assignments(problem):
    program = lp.Program()
    for agent in problem.agents:
        for obj in problem.ranking(agent):
            program.add_variable(f"{agent} {obj}")
        program.add_row(f"agent {agent}", {f"{agent} {obj}": 1 for obj in problem.ranking(agent)}, "=", 1)
    for obj in problem.objects:
        takers = {f"{agent} {obj}": 1 for agent in problem.agents if problem.rank(agent, obj)}
        program.add_row(f"object {obj}", takers, "<=", problem.capacity(obj))
    return program


def tails(problem, rank):
    return [{f"{a} {o}": 1 for o in problem.ranking(a) if problem.rank(a, o) >= rank} for a in problem.agents]


def most_even(problem, program):
    """Level the entries that still vary."""
    names = [f"{agent} {obj}" for agent in problem.agents for obj in problem.ranking(agent)]
    loose = [{name: 1} for name in names if program.minimize({name: 1}).value != program.maximize({name: 1}).value]
    for j in range(len(loose)):
        least_sum(program, loose, j + 1)
    point = program.minimize({}).primal
    return Assignment.from_dict(
        problem, {a: {o: point[f"{a} {o}"] for o in problem.ranking(a)} for a in problem.agents}
    )


def by_definition(problem, sequence):
    """`sequence` lists (ranks, j): make the j-th largest of the tails at those ranks as small as possible."""
    program = assignments(problem)
    for ranks, j in sequence:
        least_sum(program, [tail for rank in ranks for tail in tails(problem, rank)], j)
    return most_even(problem, program)


def cardinal_by_definition(problem, utilities):
    program = assignments(problem)
    losses = [{f"{a} {o}": -Fraction(utilities[a][o]) for o in problem.ranking(a)} for a in problem.agents]
    for j in range(len(losses)):
        least_sum(program, losses, j + 1)
    return most_even(problem, program)
