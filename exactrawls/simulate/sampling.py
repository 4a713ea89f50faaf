"""Maximum ranks in random markets. A seed fixes every draw, however many processes share the work."""

import math
import pickle
import random
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from fractions import Fraction
from typing import Any, NamedTuple

from exactrawls.flow.bottleneck import bottleneck
from exactrawls.model.errors import InfeasibleError, InputError
from exactrawls.model.markets import theta_problem
from exactrawls.model.numbers import ONE
from exactrawls.model.problem import Problem
from exactrawls.model.rankings import strict_ranks
from exactrawls.parallel.workers import cores, spawn
from exactrawls.rules import solve
from exactrawls.text.progress import track

Tally = Counter[tuple[int, int]]  # how often each pair of maximum ranks came up: Rawlsian, then PS or 0

_BATCH = 25
_PREFIX = 16


class Estimate(NamedTuple):
    """A sample mean and its estimated variance, both exact."""

    mean: Fraction
    variance: Fraction

    @property
    def error(self) -> Fraction:
        """The standard error, rounded down to nine places."""
        return Fraction(math.isqrt(int(self.variance * 10**18)), 10**9)


def estimate(tally: Tally, measure: Callable[[int, int], Fraction | int]) -> Estimate:
    size = tally.total()
    mean = Fraction(sum(measure(*ranks) * times for ranks, times in tally.items()), size)
    spread = sum((measure(*ranks) - mean) ** 2 * times for ranks, times in tally.items())
    return Estimate(mean, Fraction(spread, size * max(1, size - 1)))


class Market(NamedTuple):
    """n agents whose rankings come from the θ model."""

    n: int
    theta: Fraction
    with_ps: bool = True

    @property
    def key(self) -> str:
        return f"{self.n} {self.theta}"

    def draw(self, rng: random.Random) -> tuple[int, int]:
        if self.theta or self.with_ps:
            return _max_ranks(theta_problem(self.n, float(self.theta), rng), self.with_ps)
        return self._from_prefixes(rng), 0

    def _from_prefixes(self, rng: random.Random) -> int:
        """Uniform rankings are drawn only as far as the bottleneck needs them."""
        n, names = self.n, tuple(map(str, range(self.n)))
        lists: list[dict[int, None]] = [{} for _ in names]
        length = min(n, _PREFIX)
        while True:
            for ranking in lists:
                while len(ranking) < length:
                    ranking[rng.randrange(n)] = None
            try:
                ranks = (strict_ranks(length),) * n
                return bottleneck(Problem(names, names, tuple(map(tuple, lists)), ranks, (ONE,) * n))[0]
            except InfeasibleError:
                length = min(n, 2 * length)


class Resample(NamedTuple):
    """The agents of a problem, each with a ranking drawn with replacement from those submitted."""

    problem: Problem
    with_ps: bool = True

    @property
    def key(self) -> str:
        return "bootstrap"

    def draw(self, rng: random.Random) -> tuple[int, int]:
        """(0, 0) stands for a draw that has no assignment, as may happen with short lists."""
        first = self.problem
        drawn = rng.choices(list(zip(first.choices, first.choice_ranks)), k=len(first.agents))
        choices, ranks = zip(*drawn)
        try:
            return _max_ranks(Problem(first.agents, first.objects, choices, ranks, first.supply), self.with_ps)
        except InfeasibleError:
            return 0, 0


def _max_ranks(problem: Problem, with_ps: bool) -> tuple[int, int]:
    return bottleneck(problem)[0], solve(problem, "probabilistic-serial").max_rank if with_ps else 0


class _Batch(NamedTuple):
    at: int
    model: Market | Resample
    seed: str
    size: int


def sample(models: Sequence[Market | Resample], samples: int, seed: int, workers: int | None = 1) -> list[Tally]:
    """A tally for each model. `workers` processes share the work; None means one for each core."""
    if not 2 <= samples <= 1_000_000:
        raise InputError(f"the number of samples is {samples:,}; a standard error needs from 2 to 1,000,000")
    if workers is not None and not 1 <= workers <= 256:
        raise InputError(f"the number of workers is {workers:,}; give one from 1 to 256")
    batches = [
        _Batch(at, model, f"{seed} {model.key} {start}", min(_BATCH, samples - start))
        for start in range(0, samples, _BATCH)
        for at, model in enumerate(models)
    ]
    workers = min(len(batches), workers or cores())
    tallies: list[Tally] = [Counter() for _ in models]
    with track("random profiles", samples * len(models)) as advance, ExitStack() as cleanup:
        for at, tally in map(_run, batches) if workers == 1 else _shared_out(batches, workers, cleanup):
            tallies[at] += tally
            advance(tally.total())
    return tallies


def _run(batch: _Batch) -> tuple[int, Tally]:
    rng = random.Random(batch.seed)
    return batch.at, Counter(batch.model.draw(rng) for _ in range(batch.size))


def _shared_out(batches: list[_Batch], workers: int, cleanup: ExitStack) -> Iterator[tuple[int, Tally]]:
    """Deal the batches to plain child processes, which unlike a pool's do not run the caller's script again."""
    random.Random(0).shuffle(batches)  # evens out the hands, and the progress bar's pace
    children: list[Any] = []
    for _ in range(workers):
        child = cleanup.enter_context(spawn(__name__))
        cleanup.callback(child.kill)
        children.append(child)
    try:
        for at, child in enumerate(children):
            pickle.dump(batches[at::workers], child.stdin)
            child.stdin.close()
        for at in range(len(batches)):
            yield pickle.load(children[at % workers].stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        raise InputError(
            "a worker process died, perhaps for want of memory; run again with a smaller --workers"
        ) from None


def serve() -> None:
    """A worker's life. It ends early if the parent is gone."""
    with suppress(BrokenPipeError, EOFError), open(1, "wb", buffering=0, closefd=False) as answers:
        for batch in pickle.load(sys.stdin.buffer):
            answers.write(pickle.dumps(_run(batch)))
