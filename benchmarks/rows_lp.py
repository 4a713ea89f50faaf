"""The exact simplex engine: the rules against the float baseline, and single LPs beside two other exact solvers."""

import random
import resource
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import exactrawls as er
from benchmarks.harness import Baseline, Row, duration, market, seconds
from exactrawls import lp


class Instance(NamedTuple):
    """Minimise `cost` over nonnegative variables. A row is its terms, its sense and its right-hand side."""

    name: str
    cost: list[int]
    rows: list[tuple[dict[int, int], str, int]]


def assignment_lp(n: int) -> Instance:
    """A heaviest matching. With "=" rows for the agents, sympy 1.14 returns a point that is not feasible."""
    rng = random.Random(n)
    agents = [({i * n + o: 1 for o in range(n)}, "<=", 1) for i in range(n)]
    objects = [({i * n + o: 1 for i in range(n)}, "<=", 1) for o in range(n)]
    return Instance(f"assignment LP, n = {n}", [-rng.randint(1, 100) for _ in range(n * n)], agents + objects)


def sparse_lp(m: int, n: int) -> Instance:
    """Five entries a row and mixed senses, built around a feasible point and a feasible dual to have an optimum."""
    rng = random.Random(m)
    point, cost, rows = [rng.randint(0, 5) for _ in range(n)], [rng.randint(0, 20) for _ in range(n)], []
    for _ in range(m):
        terms = {j: rng.choice([-1, 1]) * rng.randint(1, 9) for j in rng.sample(range(n), 5)}
        sense, side = rng.choice([("<=", -1), ("<=", -1), (">=", 1), (">=", 1), ("=", 0)])
        rows.append((terms, sense, sum(a * point[j] for j, a in terms.items()) - side * rng.randint(0, 9)))
        price = side * rng.randint(0, 2)
        for j, a in terms.items():
            cost[j] += price * a
    return Instance(f"sparse LP, {m} × {n}", cost, rows)


def by_us(instance: Instance, arithmetic: str) -> Fraction:
    program = lp.Program(arithmetic=arithmetic)
    for j in range(len(instance.cost)):
        program.add_variable(f"x{j}")
    for i, (terms, sense, rhs) in enumerate(instance.rows):
        program.add_row(f"r{i}", {f"x{j}": a for j, a in terms.items()}, sense, rhs)
    best = program.minimize({f"x{j}": c for j, c in enumerate(instance.cost)})
    if not isinstance(best, lp.Optimal):
        raise ArithmeticError(f"the {instance.name} came out {best.status}")
    return best.value


def by_sympy(instance: Instance) -> tuple[float, Fraction]:
    from sympy.solvers.simplex import linprog

    sides: dict[bool, tuple[list[list[int]], list[int]]] = {False: ([], []), True: ([], [])}
    for terms, sense, rhs in instance.rows:
        sign, (matrix, bounds) = -1 if sense == ">=" else 1, sides[sense == "="]
        matrix.append([sign * terms.get(j, 0) for j in range(len(instance.cost))])
        bounds.append(sign * rhs)
    found, given = [], [part or None for side in sides.values() for part in side]
    taken = seconds(lambda: found.append(linprog(instance.cost, *given)[0]))
    return taken, Fraction(int(found[0].p), int(found[0].q))


def by_glpsol(instance: Instance) -> tuple[float, float]:
    """The processor time of the whole command, start-up included, and the optimum as it prints it."""

    def written(terms: dict[int, int]) -> str:
        return "\n".join(f" {a:+} x{j}" for j, a in terms.items())

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    rows = [f"r{i}: {written(terms)} {sense} {rhs}" for i, (terms, sense, rhs) in enumerate(instance.rows)]
    with tempfile.TemporaryDirectory() as folder:
        model, answer, times = Path(folder, "model.lp"), Path(folder, "answer"), []
        model.write_text("\n".join(["Minimize", written(dict(enumerate(instance.cost))), "Subject To", *rows, "End\n"]))
        for _ in range(3):
            before = used()
            subprocess.run(["glpsol", "--exact", "--lp", model, "--write", answer], check=True, capture_output=True)
            times.append(used() - before)
        (summary,) = (line for line in answer.read_text().splitlines() if line.startswith("s "))
        return median(times), float(summary.split()[-1])


def single(instance: Instance, with_sympy: bool) -> Iterator[Row]:
    optimum = by_us(instance, "fmpq")
    if by_us(instance, "fraction") != optimum:
        raise ArithmeticError(f"the two arithmetics disagree on the {instance.name}")
    fast, plain = (seconds(partial(by_us, instance, arithmetic)) for arithmetic in ("fmpq", "fraction"))
    measured = f"fmpq {duration(fast)}, Fraction {duration(plain)}, glpsol --exact "
    if shutil.which("glpsol"):
        taken, rough = by_glpsol(instance)
        if abs(rough - optimum) > 1e-6 * (1 + abs(rough)):
            raise ArithmeticError(f"glpsol disagrees on the {instance.name}")
        measured += duration(taken)
    else:
        measured += "skipped (install glpk-utils)"
    if not with_sympy:
        yield Row(f"One {instance.name}", measured)
        return
    taken, value = by_sympy(instance)
    if value != optimum:
        raise ArithmeticError(f"sympy disagrees on the {instance.name}")
    measured += f", sympy {duration(taken)}: {taken / fast:.0f}× and {taken / plain:.0f}× sympy"
    yield Row(f"One {instance.name}", measured, "10× sympy", taken >= 10 * max(fast, plain))


def rawlsian(work: str, problems: list[er.Problem], baseline: Baseline) -> Row:
    solve = partial(er.solve, engine="simplex")
    if any(solve(problem) != er.solve(problem) for problem in problems):
        raise ArithmeticError(f"the two engines disagree: {work}")
    times = [seconds(partial(solve, problem), 0.2) for problem in problems]
    ratios = [baseline.seconds(problem) / taken for problem, taken in zip(problems, times)]
    measured = f"{duration(median(times))}, {median(ratios):.0f}× the baseline"
    if len(problems) > 1:
        measured += f" (medians of {len(problems)}; least {min(ratios):.0f}×)"
    return Row(work, measured, "2× the baseline", min(ratios) >= 2)


def rows(baseline: Baseline) -> Iterator[Row]:
    work = "Rawlsian by exact simplex, the real cooperative"
    if baseline.cooperative is None:
        yield Row(work, "skipped (its table is not beside the checkout)", "2× the baseline")
    else:
        yield rawlsian(work, [baseline.cooperative], baseline)
    yield rawlsian("Rawlsian by exact simplex, n = 42", baseline.problems_42, baseline)
    small = [market(4, 0.3, seed) for seed in range(100)]
    taken = seconds(lambda: [er.solve(problem, engine="simplex") for problem in small]) / len(small)
    yield Row("Rawlsian by exact simplex, n = 4", f"{duration(taken)} a profile")
    for n in 20, 42:
        yield Row(
            f"Cardinal leximin, n = {n}", duration(seconds(partial(er.solve, market(n, 0.1, 1), "cardinal-leximin")))
        )
    yield from single(assignment_lp(10), with_sympy=True)
    yield from single(assignment_lp(42), with_sympy=False)
    yield from single(sparse_lp(30, 45), with_sympy=True)
    yield from single(sparse_lp(150, 225), with_sympy=False)
