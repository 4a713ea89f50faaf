"""The orders in which assignments of one problem are compared."""

from collections.abc import Sequence

from exactrawls.model.assignment import Assignment, Row, require_assignment
from exactrawls.model.errors import InputError
from exactrawls.model.numbers import ZERO
from exactrawls.model.problem import Problem
from exactrawls.model.schedule import checked_order


def worse_cutoff(problem: Problem, i: int, first: Row, second: Row) -> int | None:
    """The best rank k such that `first` gives less than `second` of agent i's objects of rank k or better.

    None means that she weakly sd-prefers `first`. An object that she does not accept is below all her ranks.
    """
    lead = dict(first)
    for o, share in second:
        lead[o] = lead.get(o, ZERO) - share
    choices, ranks = problem.choices[i], problem.choice_ranks[i]
    running, unseen = ZERO, len(lead)
    for at, o in enumerate(choices):
        if o in lead:
            running += lead[o]
            unseen -= 1
        if running.numerator < 0 and (at + 1 == len(ranks) or ranks[at + 1] != ranks[at]):
            return ranks[at]
        if not unseen and running.numerator >= 0:
            break
    return None


def sd_prefers(problem: Problem, i: int, first: Row, second: Row) -> bool:
    """Whether agent i strictly sd-prefers the first lottery: no tail is larger, and one is smaller."""
    return worse_cutoff(problem, i, first, second) is None and worse_cutoff(problem, i, second, first) is not None


def sd_dominates(x: Assignment, y: Assignment) -> bool:
    """Whether no tail is larger at x than at y, and one is smaller."""
    problem = _shared_problem(x, y)
    changed = [(i, first, second) for i, (first, second) in enumerate(zip(x.rows, y.rows)) if first != second]
    return all(worse_cutoff(problem, *rows) is None for rows in changed) and any(
        sd_prefers(problem, *rows) for rows in changed
    )


def rawlsian_dominates(x: Assignment, y: Assignment) -> bool:
    """Whether the vector B of x is lexicographically smaller than that of y."""
    order = [rank for rank in reversed(_shared_problem(x, y).ranks) if rank <= max(x.max_rank, y.max_rank)]
    return x.vector(order) < y.vector(order)


def sigma_dominates(x: Assignment, y: Assignment, order: Sequence[int]) -> bool:
    """Whether x has the lexicographically smaller vector B when the ranks are taken in this order."""
    order = checked_order(_shared_problem(x, y), order)
    return x.vector(order) < y.vector(order)


def _shared_problem(x: Assignment, y: Assignment) -> Problem:
    require_assignment(x)
    require_assignment(y)
    if x.problem is not y.problem and x.problem != y.problem:
        raise InputError("the two assignments belong to different problems; compare assignments of one problem")
    return x.problem
