"""The search: how surely Hypothesis finds the map's violations, and how fast sweeps go."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import counterexamples
import exactrawls as er
from benchmarks.harness import Baseline, Row, duration, market, seconds
from exactrawls.parallel import cores
from exactrawls.rules import resolve
from exactrawls.search.ground import classes
from exactrawls.search.request import make_job
from exactrawls.search.sweeping.checkpoint import Checkpoint, Position
from exactrawls.search.sweeping.fingerprint import fingerprint

CENTRAL = ("sd-efficiency", "group-lower-invariance", "non-bossiness", "consistency")
SEEDS = range(1, 11)
LAST_PANELS = 800


def rows(baseline: Baseline) -> Iterator[Row]:
    yield from _finds()
    for axiom in CENTRAL:
        taken = seconds(partial(er.find_counterexample, "rawlsian", axiom, agents=4, exhaustive=True, workers=1))
        measured = f"{duration(taken)}, against {duration(baseline.median_42)}"
        target = "at most the baseline's median at n = 42"
        yield Row(f"Sweep of n = 4, Rawlsian, {axiom}", measured, target, taken <= baseline.median_42)
    yield _solves(baseline)
    yield from _workers()


def _violations() -> Iterator[tuple[str, str, int]]:
    """(rule, axiom, agents) for the map's witnesses with at most four agents."""
    for entry in map(counterexamples.load, counterexamples.ids()):
        for claim in entry.claims if entry.id.startswith("map-") else ():
            if (n := len(entry.problem(claim.fields["problem"])["preferences"])) <= 4:
                yield claim.fields["rule"], claim.fields["axiom"], n


def _finds() -> Iterator[Row]:
    found, times = {}, {}
    violations = list(_violations())
    with ProcessPoolExecutor(cores()) as pool:
        outcomes = list(pool.map(_every_seed, violations))
    for (rule, axiom, _), runs in zip(violations, outcomes):
        found[f"{rule}, {axiom}"] = sum(violated for violated, _ in runs)
        times[f"{rule}, {axiom}"] = median(taken for _, taken in runs)
    rarest, slowest = min(found, key=found.__getitem__), max(times, key=times.__getitem__)
    measured = f"each found for at least {found[rarest]} seeds of 10" + f" (the fewest: {rarest})" * (
        found[rarest] < 10
    )
    work = f"Hypothesis on the map's {len(found)} violations with n ≤ 4"
    yield Row(work, measured, "9 seeds of 10, within the default budget", found[rarest] >= 9)
    measured = f"{duration(median(times.values()))}; at most {duration(times[slowest])} ({slowest})"
    yield Row("Median time to find, shrink and check one", measured)


def _every_seed(violation: tuple[str, str, int]) -> list[tuple[bool, float]]:
    return [_timed_search(*violation, seed) for seed in SEEDS]


def _timed_search(rule: str, axiom: str, n: int, seed: int) -> tuple[bool, float]:
    before = time.process_time()
    result = er.find_counterexample(rule, axiom, agents=n, seed=seed)
    return result.verdict == "violated", time.process_time() - before


def _solves(baseline: Baseline) -> Row:
    problems = [market(5, theta, seed) for theta in (0, 0.4) for seed in range(25)]
    exact = len(problems) / seconds(lambda: [er.solve(problem) for problem in problems], 2)
    rough = len(problems) / sum(baseline.seconds(problem, 0.05) for problem in problems)
    measured = f"{exact:,.0f}, which is {exact / rough:.1f} times the baseline's {rough:,.0f}"
    return Row("Rawlsian solves per second at n = 5, on one core", measured, "20 times", exact >= 20 * rough)


def _workers() -> Iterator[Row]:
    work = f"Two workers against one, on the last {LAST_PANELS} panels of n = 5"
    if cores() < 2 or not hasattr(os, "wait4"):
        yield Row(work, "not measured: it needs two cores and a POSIX system", "1.7 times")
        return
    (alone, _), (together, peak) = _end_of_five(1), _end_of_five(2)
    measured = f"{alone / together:.2f} times ({duration(alone)} and {duration(together)} of wall time)"
    yield Row(work, measured, "1.7 times", alone >= 1.7 * together)
    yield Row(
        "Their memory, as three times the largest process", f"{3 * peak / 1e6:.0f} MB", "under 2 GB", 3 * peak < 2e9
    )


def _end_of_five(workers: int) -> tuple[float, int]:
    """Wall time and largest process, in bytes, of the command itself, resumed from a checkpoint made up for it."""
    job = make_job(resolve("rawlsian"), CENTRAL, 5, exhaustive=True)
    last, *left = list(job.panels(5))[-LAST_PANELS - 1 :]
    profiles = job.profile_count(5) - sum(1 for others in left for _ in classes.extensions(5, others))
    with TemporaryDirectory() as folder:
        path = Path(folder, "sweep.json")
        Checkpoint(job, fingerprint(job), path).save(
            Position(5, last, job.panel_count(5) - len(left), profiles, {}, {})
        )
        command = [
            sys.executable,
            "-c",
            "from exactrawls.cli import main; main()",
            "search",
            "--agents=5",
            "--exhaustive",
        ]
        command += [f"--workers={workers}", f"--checkpoint={path}", *(f"--axiom={axiom}" for axiom in CENTRAL)]
        before = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        taken = time.perf_counter() - before
    if status:
        raise ArithmeticError(f"the sweep ended with status {status}")
    return taken, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
