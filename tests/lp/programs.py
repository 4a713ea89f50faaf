"""Small programs as plain data, and their solution by enumerating vertices."""

from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from hypothesis import strategies as st

from exactrawls import lp


class Plain(NamedTuple):
    bounds: list  # (lower, upper) for each variable
    rows: list  # (coefficients, sense, rhs)


def named(coefficients):
    return {f"x{j}": a for j, a in enumerate(coefficients)}


def built(plain, arithmetic="fmpq"):
    program = lp.Program(arithmetic=arithmetic)
    for j, bounds in enumerate(plain.bounds):
        program.add_variable(f"x{j}", *bounds)
    for i, (coefficients, sense, rhs) in enumerate(plain.rows):
        program.add_row(f"r{i}", named(coefficients), sense, rhs)
    return program


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def intersection(planes):
    """The one point on these hyperplanes, by Gaussian elimination, or None."""
    matrix = [[Fraction(a) for a in (*normal, offset)] for normal, offset in planes]
    for k in range(len(matrix)):
        matrix[k:] = sorted(matrix[k:], key=lambda row: not row[k])
        if not matrix[k][k]:
            return None
        unit = [a / matrix[k][k] for a in matrix[k]]
        matrix = [unit if i == k else [a - row[k] * b for a, b in zip(row, unit)] for i, row in enumerate(matrix)]
    return [row[-1] for row in matrix]


def vertices(plain, box):
    """Every vertex of the feasible set, cut to the cube of this radius."""
    n, halves = len(plain.bounds), []
    for j, (lower, upper) in enumerate(plain.bounds):
        halves.append(([-int(k == j) for k in range(n)], box if lower is None else -lower))
        halves.append(([int(k == j) for k in range(n)], box if upper is None else upper))
    for coefficients, sense, rhs in plain.rows:
        signs = {"<=": [1], ">=": [-1], "=": [1, -1]}[sense]
        halves += [([sign * a for a in coefficients], sign * rhs) for sign in signs]
    points = filter(None, map(intersection, combinations(halves, n)))
    return [point for point in points if all(dot(normal, point) <= offset for normal, offset in halves)]


def minimum(plain, cost):
    """The least cost, "infeasible" or "unbounded". By Cramer's rule, data this small put no vertex near the cube."""
    if not (near := vertices(plain, 10**6)):
        return "infeasible"
    least = min(dot(cost, point) for point in near)
    return least if least == min(dot(cost, point) for point in vertices(plain, 10**7)) else "unbounded"


NUMBERS = st.sampled_from([0, 0, 1, 1, -1, 2, -3, Fraction(1, 2), Fraction(-2, 3)])
BOUNDS = st.sampled_from([(0, None), (0, None), (None, None), (0, 2), (None, 1), (1, 1), (-1, Fraction(3, 2))])
SENSES = st.sampled_from(["<=", "<=", ">=", "="])


def vectors(n):
    return st.lists(NUMBERS, min_size=n, max_size=n)


def rows(n):
    return st.tuples(vectors(n), SENSES, NUMBERS)


def plains(n, most=4):
    return st.builds(Plain, st.lists(BOUNDS, min_size=n, max_size=n), st.lists(rows(n), max_size=most))
