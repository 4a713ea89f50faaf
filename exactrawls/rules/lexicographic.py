"""The rules that are schedules. Either engine runs them."""

from collections.abc import Sequence

from exactrawls.flow import rawlsian as tuned
from exactrawls.flow import schedules
from exactrawls.model.assignment import Assignment
from exactrawls.model.problem import Problem
from exactrawls.model.schedule import Schedule, in_order, positive, prudent, sigma


def run(problem: Problem, schedule: Schedule, engine: str) -> Assignment:
    if engine == "simplex":
        from exactrawls.lp.schedules import run as by_simplex

        return by_simplex(problem, schedule)
    return schedules.run(problem, schedule)


def rawlsian(problem: Problem, engine: str = "flow") -> Assignment:
    """The assignment with the lexicographically least vector B."""
    if engine == "flow":
        return tuned.rawlsian(problem)
    return run(problem, in_order(problem, problem.ranks[:0:-1]), engine)


def sigma_minimal(problem: Problem, order: Sequence[int] | None = None, engine: str = "flow") -> Assignment:
    """The same with the ranks taken in any order; by default, from the best to the worst."""
    return run(problem, sigma(problem, order), engine)


def positive_equality(problem: Problem, engine: str = "flow") -> Assignment:
    """Minimise the largest tail of each rank from the best to the worst, then the second largest of each, and so on."""
    return run(problem, positive(problem), engine)


def prudent_equality(problem: Problem, engine: str = "flow") -> Assignment:
    """As positive equality, but each round runs from the worst rank to the best."""
    return run(problem, prudent(problem), engine)
