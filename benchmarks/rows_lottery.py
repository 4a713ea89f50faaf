"""The decomposition, beside the solve of the same problem."""

from collections.abc import Iterator
from functools import partial

import exactrawls as er
from benchmarks.harness import Baseline, Row, duration, market, seconds
from exactrawls.model.markets import square_problem


def rows(baseline: Baseline) -> Iterator[Row]:
    problem = market(1000, 0, 1)
    x = er.solve(problem)
    solve, decompose = seconds(partial(er.solve, problem)), seconds(partial(er.decompose, x))
    yield Row(
        "Lottery, n = 1000, θ = 0", _figures(x, decompose, solve), "at most 3 times the solve", decompose <= 3 * solve
    )
    spelt = seconds(lambda: list(er.decompose(x).matchings))
    yield Row("The same, with every matching written out as a dict", _figures(x, spelt, solve))
    for work, harder in (
        ("Lottery, n = 300, θ = 0.02", market(300, 0.02, 1)),
        ("Lottery, 400 identical rankings", square_problem([range(400)] * 400)),
    ):
        x = er.solve(harder)
        yield Row(work, _figures(x, seconds(partial(er.decompose, x)), seconds(partial(er.solve, harder))))


def _figures(x: er.Assignment, time: float, solve: float) -> str:
    return f"{time / solve:.2f} times the solve ({duration(time)}, {len(er.decompose(x).matchings):,} matchings)"
