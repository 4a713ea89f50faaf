"""An exhaustive sweep: chunks go out in order, and their reports are taken in that same order."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice

from exactrawls.parallel.workers import InProcess, Runner, Stranded, Workers, cores
from exactrawls.rules import dictatorship
from exactrawls.search import classes
from exactrawls.search.checkpoint import Checkpoint, Position
from exactrawls.search.declaration import renamings_per_class
from exactrawls.search.examiner import Chunk, Report, in_panels
from exactrawls.search.fingerprint import Fingerprint, fingerprint
from exactrawls.search.job import Job
from exactrawls.search.probe import confirmed
from exactrawls.search.result import SearchResult, sizes_text
from exactrawls.text import progress
from exactrawls.text.messages import counted

CHUNK_SECONDS = 0.25
ALONE_SECONDS = 0.5  # a sweep that ends sooner never pays for starting workers


@dataclass(frozen=True)
class Means:
    """How to run a sweep; none of it changes the result. `resumable` keeps a checkpoint even if no file is named."""

    workers: int | None = None
    scheduler: str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    resumable: bool = False
    tell: Callable[[str], None] = lambda text: None


def sweep(job: Job, means: Means) -> list[SearchResult]:
    """A result for each of the job's axioms, from one pass over the profiles."""
    with progress.shown_by(None):
        prints = fingerprint(job)
    checkpoint = Checkpoint(job, prints, means.checkpoint) if means.checkpoint is not None or means.resumable else None
    position = (checkpoint and checkpoint.load()) or Position(job.sizes[0], None, 0, 0, {}, {})
    if checkpoint and position.panels:
        means.tell(f"Resuming from {checkpoint.path}, after {counted(position.profiles, 'profile')}.")
    # The bar counts whichever unit costs the same time from start to end.
    unit, total = ("panels", job.panel_count) if any(map(in_panels, job.axioms)) else ("profiles", job.profile_count)
    try:
        with (
            progress.track(f"Sweeping {unit}", sum(map(total, job.sizes)) - getattr(position, unit)) as advance,
            closing(_Pace(job, prints, means)) as pace,
        ):
            if checkpoint:
                checkpoint.save_if_due(position)
            for reached in _positions(job, position, pace):
                advance(getattr(reached, unit) - getattr(position, unit))
                position = reached
                if checkpoint:
                    checkpoint.save_if_due(position)
    except BaseException as stop:
        if checkpoint and position.panels:
            checkpoint.save(position)
            if isinstance(stop, KeyboardInterrupt):
                means.tell(f"Stopped after {counted(position.profiles, 'profile')}; the same command resumes.")
        raise
    if checkpoint:
        checkpoint.finish(position)
    return [_result(job, axiom, position) for axiom in job.axioms]


class _Pace:
    """Which runner takes the next chunk, and how many panels go into it."""

    def __init__(self, job: Job, prints: Fingerprint, means: Means) -> None:
        self.size = 1
        self._job, self._prints = job, prints
        self._hire_at = time.monotonic() + ALONE_SECONDS if means.workers is None and not means.scheduler else None
        self.runner: Runner = InProcess(job)
        if means.scheduler:
            from exactrawls.parallel.cluster import Cluster

            self.runner = Cluster(job, prints, means.scheduler)
        elif means.workers is not None and means.workers > 1:
            self.runner = Workers(job, prints, means.workers)

    def learn(self, chunk: Chunk, report: Report, width: int) -> None:
        wanted = CHUNK_SECONDS * max(1, width / 32)  # a large cluster gets longer chunks, not more of them a second
        fitting = len(chunk.panels) * wanted / max(report.seconds, 1e-6)
        self.size = max(1, min(2 * self.size, int(fitting)))
        if self._hire_at is not None and time.monotonic() > self._hire_at:
            self._hire_at = None
            if cores() > 1:
                with suppress(Stranded):  # a lambda, or a function in a notebook, goes on in this process
                    self.runner = Workers(self._job, self._prints, cores())

    def close(self) -> None:
        self.runner.close()


def _positions(job: Job, position: Position, pace: _Pace) -> Iterator[Position]:
    """The position after each chunk, until every axiom has a find or the ground is covered."""
    total = sum(map(job.panel_count, job.sizes))
    for n in job.sizes[job.sizes.index(position.n) :]:
        panels = job.panels(n, position.last if n == position.n else None)
        pending: deque[tuple[Chunk, Callable[[], Report]]] = deque()
        pace.size = 1
        while axioms := tuple(axiom for axiom in job.axioms if axiom not in position.finds):
            for _ in range((width := pace.runner.width) - len(pending)):
                if taken := tuple(islice(panels, pace.size)):
                    chunk = Chunk(n, taken, axioms)
                    pending.append((chunk, pace.runner.submit(chunk)))
            if not pending:
                break
            chunk, wait = pending.popleft()
            yield (position := position.after(chunk, report := wait()))
            if position.panels < total and len(position.finds) < len(job.axioms):
                pace.learn(chunk, report, width)


def _result(job: Job, axiom: str, position: Position) -> SearchResult:
    total = sum(map(job.profile_count, job.sizes))
    ground = f"{counted(total, 'profile')} with {sizes_text(job.sizes)}"
    if job.symmetric:
        ground += ", one from each class under renaming"
    if find := position.finds.get(axiom):
        problem = classes.problem_of(len(find.profile), find.profile)
        scope = f"the first {find.profiles:,} of {ground}"
        return SearchResult(axiom, "violated", scope, find.profiles, problem, confirmed(job, axiom, problem), job.rule)
    if position.profiles != total:
        raise ArithmeticError(f"the sweep counted {position.profiles} profiles, and Burnside's lemma gives {total}")
    scope = f"all {ground}"
    if job.declared:
        tests = sum(job.profile_count(n) * renamings_per_class(n) for n in job.sizes)
        scope += f"; symmetry as declared, tested on {counted(tests, 'renaming')}"
    if axiom == "consistency" and job.rule and job.rule.name == dictatorship.NAME:
        scope += f"; {dictatorship.EXTENSION}"
    if gap := position.gaps.get(axiom):
        return SearchResult(axiom, "undecided", f"{scope}; not all could be judged: {gap}", total, None, None, job.rule)
    return SearchResult(axiom, "holds", scope, total, None, None, job.rule)
