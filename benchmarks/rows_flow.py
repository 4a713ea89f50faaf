"""The flow engine, the other rules, and the Rawlsian certificate."""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from statistics import median

import exactrawls as er
import proofs_check
from benchmarks.harness import Baseline, Row, duration, market, seconds
from exactrawls.model.markets import square_problem

_MEMORY = """
import exactrawls as er, random, re
from exactrawls.model.markets import theta_problem
er.certify(er.solve(theta_problem(1000, 0, random.Random(1)))).verify()
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def _solving(problem: er.Problem, rule: str = "rawlsian") -> float:
    return seconds(partial(er.solve, problem, rule))


def _faster(work: str, baseline: Baseline, problems: list[er.Problem], rule: str, target: int) -> Row:
    ours, theirs = [_solving(problem, rule) for problem in problems], [baseline.seconds(p) for p in problems]
    ratio = median(slow / fast for slow, fast in zip(theirs, ours))
    measured = f"{ratio:,.0f} times the baseline ({duration(median(ours))} against {duration(median(theirs))})"
    return Row(work, measured, f"{target:,} times", ratio >= target)


def _share(work: str, baseline: Baseline, problem: er.Problem, target: int) -> Row:
    ratio = baseline.median_42 / (ours := _solving(problem))
    return Row(work, f"1/{ratio:,.0f} of the baseline at n = 42 ({duration(ours)})", f"1/{target}", ratio >= target)


def _certificate(work: str, problems: list[er.Problem]) -> Row:
    def costs(problem: er.Problem) -> tuple[float, float]:
        x, solving = er.solve(problem), _solving(problem)
        direct = seconds(lambda: er.certify(x, "rawlsian").verify())
        as_text = seconds(lambda: proofs_check.verify(json.loads(er.certify(x, "rawlsian").to_json())))
        return direct / solving, as_text / solving

    direct, as_text = map(median, zip(*map(costs, problems)))
    measured = f"{direct:.1f} times the solve ({as_text:.1f} by way of JSON text)"
    return Row(f"Making and checking the certificate, {work}", measured, "at most 3", direct <= 3)


def _memory() -> Row:
    work = "Peak memory of a process that solves, certifies and checks n = 1000"
    if sys.platform != "linux":
        return Row(work, "measured on Linux only")
    peak = int(subprocess.run([sys.executable, "-c", _MEMORY], check=True, capture_output=True).stdout) / 1024
    return Row(work, f"{peak:.0f} MB", "under 500 MB", peak < 500)


def rows(baseline: Baseline) -> Iterator[Row]:
    large = market(1000, 0, 1)
    if baseline.cooperative is None:
        yield Row("The real 20 × 20 cooperative", "its table is not beside this checkout")
    else:
        yield _faster("The real 20 × 20 cooperative", baseline, [baseline.cooperative], "rawlsian", 200)
        yield _certificate("the cooperative", [baseline.cooperative])
    yield _faster("n = 42", baseline, baseline.problems_42, "rawlsian", 2000)
    yield _certificate("n = 42", baseline.problems_42)
    yield _share("n = 1000, θ = 0", baseline, large, 8)
    yield _certificate("n = 1000", [large])
    yield _memory()
    yield _share("n = 300, θ = 0.02", baseline, market(300, 0.02, 1), 4)
    yield _share("n = 300, θ = 0.5", baseline, market(300, 0.5, 1), 4)
    yield _share("400 identical rankings", baseline, square_problem([range(400)] * 400), 4)
    small, big = (median(_solving(market(n, 0, seed)) for seed in range(1, 6)) for n in (100, 1000))
    yield Row("From n = 100 to n = 1000, θ = 0", f"{big / small:.0f} times the time", "at most 100", big <= 100 * small)
    for rule in ("positive-equality", "prudent-equality"):
        yield _faster(f"`{rule}`, n = 42", baseline, baseline.problems_42, rule, 10)
    ratio = _solving(large, "ps") / _solving(large)
    yield Row("`probabilistic-serial`, n = 1000", f"{ratio:.2f} of our Rawlsian's time", "at most 1", ratio <= 1)
    yield Row("`random-serial-dictatorship`, n = 12, θ = 0.4", duration(_solving(market(12, 0.4, 1), "rsd")), "seconds")
