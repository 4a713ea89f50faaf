"""The simplex engine for the lexicographic rules. One tableau serves all the steps of a schedule, with no proposer."""

from exactrawls.lp.engine.pools import Pool
from exactrawls.lp.engine.tableau import Tableau
from exactrawls.lp.optima import Optima
from exactrawls.lp.polytope import Polytope
from exactrawls.lp.symmetry import classes
from exactrawls.model.assignment import Assignment
from exactrawls.model.problem import Problem
from exactrawls.model.schedule import Schedule
from exactrawls.text.language import say
from exactrawls.text.progress import track


def run(problem: Problem, schedule: Schedule, arithmetic: str = "fmpq") -> Assignment:
    """The assignment that the schedule picks, split most evenly inside ties."""
    pools: dict[tuple[int, ...], Pool] = {}
    with track(say("simplex stages"), len(schedule)) as advance:
        optima = Optima(Polytope(problem, classes=classes(problem)), Tableau(arithmetic))
        sizes = list(map(len, optima.polytope.agents))
        for ranks, fixed in schedule:
            leave = max(len(ranks) * len(problem.agents) - fixed, 0)
            if ranks not in pools:
                pools[ranks] = optima.face.pool(optima.tails(ranks), sizes * len(ranks) if leave else None)
            optima.face.descend(pools[ranks], leave)
            advance(1)
    return optima.most_even()
