"""From a user's arguments to a search, and `find_counterexample`."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from exactrawls.axioms import axiom_named
from exactrawls.model.errors import InputError, LimitError
from exactrawls.model.markets import square_problem
from exactrawls.model.problem import Problem
from exactrawls.model.schedule import checked_order
from exactrawls.model.sizes import checked_sizes, whole_number
from exactrawls.rules import Rule, resolve
from exactrawls.search.asking.job import PREDICATE, SYMMETRIES, Job
from exactrawls.search.results.result import SearchResult
from exactrawls.search.sweeping.sweep import Means, sweep
from exactrawls.text.messages import listing, quoted

MOST_SWEPT = 6
DEFAULT_BUDGET = 500


def find_counterexample(
    rule: str | Callable[[Problem], Any] | None = None,
    axiom: str | None = None,
    *,
    agents: int | Iterable[int],
    where: Callable[[Problem], object] | None = None,
    seed: int | None = None,
    budget: int | None = None,
    exhaustive: bool = False,
    symmetric: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    engine: str = "flow",
    order: Sequence[int] | None = None,
) -> SearchResult:
    """Look for a strict square profile at which the rule violates the axiom, or else at which `where` is true.

    `agents` is a size or several, tried from the least. Hypothesis draws up to `budget` profiles of each size from
    `seed`, and shrinks what it finds. `exhaustive` sweeps every profile instead: one from each class under renaming if
    the rule is built in, or declared anonymous and neutral with `symmetric`. A sweep runs on `workers` processes (by
    default, every core) or on a Dask `scheduler`, and resumes from the file `checkpoint`.
    """
    if where is None and (rule is None or axiom is None):
        raise InputError("there is nothing to look for; give a rule and an axiom, or a predicate as where=")
    if where is not None and (not callable(where) or (rule, axiom, order, engine) != (None, None, None, "flow")):
        raise InputError(
            "where= is a function of a problem, and replaces the rule and the axiom; give one or the other"
        )
    chosen = None if rule is None else resolve(rule, engine=engine, order=order)
    job = make_job(chosen, [] if axiom is None else [axiom], agents, exhaustive, symmetric, where)
    return run(job, exhaustive, seed, budget, Means(workers, scheduler, checkpoint))[0]


def make_job(
    rule: Rule | None,
    axioms: Sequence[str],
    agents: int | Iterable[int],
    exhaustive: bool,
    symmetric: bool = False,
    where: Callable[[Problem], object] | None = None,
) -> Job:
    sizes = checked_sizes(agents, "agents")
    if exhaustive and sizes[-1] > MOST_SWEPT:
        raise LimitError(
            f"a sweep goes up to {MOST_SWEPT} agents, not {sizes[-1]}; drop --exhaustive to sample that size"
        )
    if symmetric and not exhaustive:
        raise InputError("--symmetric only shortens a sweep; add --exhaustive, or drop it")
    if rule is None:
        return Job(None, (PREDICATE,), sizes, symmetric, where)
    for axiom in axioms:
        axiom_named(axiom)
    if rule.order is not None:
        checked_order(square_problem([range(sizes[-1])] * sizes[-1]), rule.order)
    names = tuple(dict.fromkeys(axioms))
    symmetric = exhaustive and (symmetric or rule.built_in)
    if symmetric and (circular := [name for name in names if name in SYMMETRIES]):
        if len(circular) < len(names):
            raise InputError(
                f"{listing(circular)} must be swept over all profiles, and the other axioms need only one from each "
                "class; run two sweeps"
            )
        symmetric = False
    return Job(rule, names, sizes, symmetric)


def run(job: Job, exhaustive: bool, seed: int | None, budget: int | None, means: Means) -> list[SearchResult]:
    """A result for each axiom. An option that this kind of search would ignore is refused."""
    of_sweeps = {"workers": means.workers, "scheduler": means.scheduler, "checkpoint": means.checkpoint}
    for option, value in ({"seed": seed, "budget": budget} if exhaustive else of_sweeps).items():
        if value is not None:
            cure = "a sweep draws nothing and has no budget; drop it" if exhaustive else "add --exhaustive, or drop it"
            raise InputError(f"--{option} has no meaning here: {cure}")
    with _no_bytecode():
        if exhaustive:
            return sweep(job, _checked(means))
        from exactrawls.search.sampling.draws import sample

        seed = 1 if seed is None else whole_number(seed, "the seed", 0, 2**64)
        budget = DEFAULT_BUDGET if budget is None else whole_number(budget, "the budget", 1, 10**9)
        return sample(job, seed, budget)


def _checked(means: Means) -> Means:
    if not isinstance(means.checkpoint, str | os.PathLike | None) or means.checkpoint == "":
        raise InputError(f"the checkpoint is {quoted(means.checkpoint)}; give the name of a file")
    return means


@contextmanager
def _no_bytecode() -> Iterator[None]:
    """What a user's rule imports as it runs must leave no __pycache__ in her folder."""
    before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield
    finally:
        sys.dont_write_bytecode = before
