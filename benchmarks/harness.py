"""What the benchmark modules share: the clock, the problems and the baseline's times."""

import random
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import NamedTuple

import exactrawls as er
from benchmarks.baseline import float_rawlsian
from exactrawls.model.markets import square_problem, theta_problem

COOPERATIVE = Path(__file__).resolve().parents[2] / "shared/data/cooperative/preferences.csv"


class Row(NamedTuple):
    """One line of the table. `met` is None for a figure that has no target, or that could not be measured here."""

    work: str
    measured: str
    target: str = ""
    met: bool | None = None


def seconds(work: Callable[[], object], budget: float = 0.5) -> float:
    """The median processor time of a call, repeated for about `budget` seconds."""
    times: list[float] = []
    while sum(times) < budget and len(times) < 1000:
        before = time.process_time()
        work()
        times.append(time.process_time() - before)
    return median(times)


def duration(value: float) -> str:
    return f"{value:.3g} s" if value >= 1 else f"{value * 1000:.3g} ms"


def market(n: int, theta: float, seed: int) -> er.Problem:
    """A profile from the θ model, with the objects renumbered at random so that no code gains from their order."""
    rng = random.Random(seed)
    renamed = rng.sample(range(n), n)
    return square_problem([renamed[o] for o in choices] for choices in theta_problem(n, theta, rng).choices)


class Baseline:
    """The float baseline's times, each measured once in a run and checked against the exact answer."""

    def __init__(self) -> None:
        self._times: dict[er.Problem, float] = {}

    @cached_property
    def cooperative(self) -> er.Problem | None:
        """The real 20 × 20 table, if it is beside the checkout."""
        return er.read(COOPERATIVE) if COOPERATIVE.exists() else None

    @cached_property
    def problems_42(self) -> list[er.Problem]:
        return [market(42, theta, seed) for theta in (0, 0.1, 0.4) for seed in (1, 2, 3)]

    @property
    def median_42(self) -> float:
        return median(map(self.seconds, self.problems_42))

    def seconds(self, problem: er.Problem, budget: float = 0.5) -> float:
        if problem not in self._times:
            answers: list[list[list[float]]] = []
            self._times[problem] = seconds(lambda: answers.append(float_rawlsian(problem)), budget)
            pairs = (pair for rows in zip(answers[0], er.solve(problem).matrix()) for pair in zip(*rows))
            if max(abs(rough - exact) for rough, exact in pairs) > 1e-4:
                raise ArithmeticError(f"the baseline and the exact engine disagree on {problem!r}")
        return self._times[problem]
