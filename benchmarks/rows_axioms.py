"""What verdicts cost."""

from collections.abc import Iterator
from functools import partial

import exactrawls as er
from benchmarks.harness import Baseline, Row, duration, market, seconds
from exactrawls.axioms import applicable, check_all
from exactrawls.rules import resolve


def _efficiency(x: er.Assignment) -> str:
    """The verdict and its prices, which are otherwise computed only on demand."""
    verdict = er.check("sd-efficiency", x)
    if verdict.witness is None or not verdict:
        raise ArithmeticError("the Rawlsian assignment is not sd-efficient")
    return verdict.witness.text()


def _all_axioms(subject: er.Problem | er.Assignment) -> list[er.Verdict]:
    if isinstance(subject, er.Assignment):
        return list(check_all(applicable(subject.problem, of_rule=False), subject, None))
    return list(check_all(applicable(subject, of_rule=True), subject, resolve("rawlsian")))


def rows(baseline: Baseline) -> Iterator[Row]:
    for theta in (0, 0.01, 0.1):
        problem = market(1000, theta, 1)
        solving, checking = seconds(partial(er.solve, problem)), seconds(partial(_efficiency, er.solve(problem)))
        measured = f"{duration(checking)}, {checking / solving:.1%} of the solve"
        yield Row(
            f"sd-efficiency with its prices, n = 1000, θ = {theta}", measured, "less than the solve", checking < solving
        )
    if (cooperative := baseline.cooperative) is not None:
        for work, subject in (
            ("21 axioms of the Rawlsian rule", cooperative),
            ("audit of its output", er.solve(cooperative)),
        ):
            yield Row(f"The cooperative: {work}", duration(seconds(partial(_all_axioms, subject))))
