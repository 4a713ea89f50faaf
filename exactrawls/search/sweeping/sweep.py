"""An exhaustive sweep: chunks go out in order, and their reports are taken in that same order."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from exactrawls.model.errors import RuleError
from exactrawls.parallel import Runner
from exactrawls.rules import dictatorship
from exactrawls.search.asking.job import Job
from exactrawls.search.asking.probe import confirmed
from exactrawls.search.ground import classes
from exactrawls.search.results.result import SearchResult, sizes_text
from exactrawls.search.sweeping.checkpoint import Checkpoint, Position
from exactrawls.search.sweeping.declaration import renamings_per_class
from exactrawls.search.sweeping.examiner import Chunk, Examiner, Report, in_panels
from exactrawls.search.sweeping.fingerprint import Fingerprint, fingerprint
from exactrawls.text import progress
from exactrawls.text.messages import counted

CHUNK_SECONDS = 0.25


@dataclass(frozen=True)
class Means:
    """How to run a sweep; none of it changes the result. `resumable` keeps a checkpoint even if no file is named."""

    workers: int | None = None
    scheduler: str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    resumable: bool = False
    tell: Callable[[str], None] | None = None


def sweep(job: Job, means: Means) -> list[SearchResult]:
    """A result for each of the job's axioms, from one pass over the profiles."""
    with progress.shown_by(None):
        prints = fingerprint(job)
    runner = Runner(_Work(job, prints), means.workers, means.scheduler, means.tell)
    checkpoint = Checkpoint(job, prints, means.checkpoint) if means.checkpoint is not None or means.resumable else None
    position = (checkpoint and checkpoint.load()) or Position(job.sizes[0], None, 0, 0, {}, {})
    if checkpoint and position.panels and means.tell:
        means.tell(f"Resuming from {checkpoint.path}, after {counted(position.profiles, 'profile')}.")
    # The bar counts whichever unit costs the same time from start to end.
    unit, total = ("panels", job.panel_count) if any(map(in_panels, job.axioms)) else ("profiles", job.profile_count)
    try:
        with (
            progress.track(f"Sweeping {unit}", sum(map(total, job.sizes)) - getattr(position, unit)) as advance,
            runner,
        ):
            if checkpoint:
                checkpoint.save_if_due(position)
            for reached in _positions(job, position, runner):
                advance(getattr(reached, unit) - getattr(position, unit))
                position = reached
                if checkpoint:
                    checkpoint.save_if_due(position)
    except BaseException as stop:
        if checkpoint and position.panels:
            checkpoint.save(position)
            if isinstance(stop, KeyboardInterrupt) and means.tell:
                means.tell(f"Stopped after {counted(position.profiles, 'profile')}; the same command resumes.")
        raise
    if checkpoint:
        checkpoint.finish(position)
    return [_result(job, axiom, position) for axiom in job.axioms]


def _positions(job: Job, position: Position, runner: Runner[Chunk, Report]) -> Iterator[Position]:
    """The position after each chunk, until every axiom has a find or the ground is covered."""

    def unsettled() -> tuple[str, ...]:
        return tuple(axiom for axiom in job.axioms if axiom not in position.finds)

    def chunks(n: int) -> Iterator[Chunk]:
        panels = job.panels(n, position.last if n == position.n else None)
        while unsettled() and (taken := tuple(islice(panels, size))):
            yield Chunk(n, taken, unsettled())

    for n in job.sizes[job.sizes.index(position.n) :]:
        size = 1
        for chunk, report in runner.map(chunks(n)):
            yield (position := position.after(chunk, report))
            if not unsettled():
                return
            wanted = CHUNK_SECONDS * max(1, runner.width / 32)  # a large cluster gets longer chunks, not more a second
            size = max(1, min(2 * size, int(len(chunk.panels) * wanted / max(report.seconds, 1e-6))))


class _Work:
    """The examiner. A worker builds its own, and must see the same rule as the process that sent it the job."""

    def __init__(self, job: Job, prints: Fingerprint) -> None:
        self._job, self._prints, self._examiner = job, prints, Examiner(job)

    def __call__(self, chunk: Chunk) -> Report:
        return self._examiner(chunk)

    def __reduce__(self) -> tuple[Callable[[Job, Fingerprint], Examiner], tuple[Job, Fingerprint]]:
        return examiner_abroad, (self._job, self._prints)


def examiner_abroad(job: Job, prints: Fingerprint) -> Examiner:
    found, by_name = fingerprint(job), job.rule is not None and job.rule.function is None
    if found.behaviour != prints.behaviour or (by_name and found.source != prints.source):
        raise RuleError(
            "a worker's copy of the rule differs from the one that the sweep began with; "
            "give every worker the same files, and keep the rule free of randomness"
        )
    return Examiner(job)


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
