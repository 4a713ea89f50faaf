"""What both engines say about a problem that has no assignment."""

from collections.abc import Iterable

from exactrawls.model.errors import InfeasibleError
from exactrawls.model.numbers import ZERO
from exactrawls.model.problem import Problem
from exactrawls.text.messages import clipped, counted, listing
from exactrawls.text.numerals import show


def shortage(problem: Problem, crowd: Iterable[int]) -> InfeasibleError:
    """The error for agents whose acceptable objects have less capacity than their number."""
    stranded = [i for i, choices in enumerate(problem.choices) if not choices]
    members = stranded or sorted(crowd)
    wanted = sorted({o for i in members for o in problem.choices[i]})
    agents, objects = tuple(problem.agents[i] for i in members), tuple(problem.objects[o] for o in wanted)
    who = f"agent {listing(agents)} accepts" if len(agents) == 1 else f"agents {listing(agents)} accept"
    if stranded:
        cause = f"{who} no object; complete the list, or pass --outside-option"
    else:
        room = sum((problem.supply[o] for o in wanted), ZERO)
        shown = listing(clipped(name, 30) for name in objects)
        missing = len(agents) - room
        everything = len(wanted) == len(problem.objects)
        cause = (
            f"{who} {'' if everything else 'only '}{shown}, with a capacity of {show(room)} for "
            f"{counted(len(agents), 'agent')}, so {show(missing)} {'place is' if missing <= 1 else 'places are'} "
            f"missing; {'' if everything else 'lengthen the lists, '}add places with --capacity or --capacities, "
            "or pass --outside-option"
        )
    return InfeasibleError(f"no assignment exists: {cause}", agents, objects)
