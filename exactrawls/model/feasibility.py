"""What both engines say about a problem that has no assignment."""

from collections.abc import Iterable

from exactrawls.model.errors import InfeasibleError
from exactrawls.model.numbers import ZERO
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.messages import clipped, counted, listing
from exactrawls.text.numerals import show


def shortage(problem: Problem, crowd: Iterable[int]) -> InfeasibleError:
    """The error for agents whose acceptable objects have less capacity than their number."""
    stranded = [i for i, choices in enumerate(problem.choices) if not choices]
    members = stranded or sorted(crowd)
    wanted = sorted({o for i in members for o in problem.choices[i]})
    agents, objects = tuple(problem.agents[i] for i in members), tuple(problem.objects[o] for o in wanted)
    if stranded:
        cause = say(
            "agent {names} accepts no object; complete the list, or pass --no-answer indifferent"
            if len(agents) == 1
            else "agents {names} accept no object; complete the list, or pass --no-answer indifferent",
            names=listing(agents),
        )
    else:
        room = sum((problem.supply[o] for o in wanted), ZERO)
        missing = len(agents) - room
        cause = say(
            "{who} {objects}, with a capacity of {room} for {agents}, so {missing}; "
            "add places with --capacity or --capacities, or pass --outside-option"
            if len(wanted) == len(problem.objects)
            else "{who} only {objects}, with a capacity of {room} for {agents}, so {missing}; "
            "lengthen the lists, add places with --capacity or --capacities, or pass --outside-option",
            who=say("agent {names} accepts" if len(agents) == 1 else "agents {names} accept", names=listing(agents)),
            objects=listing(clipped(name, 30) for name in objects),
            room=show(room),
            agents=counted(len(agents), "agent"),
            missing=say(
                "{count} place is missing" if missing <= 1 else "{count} places are missing", count=show(missing)
            ),
        )
    return InfeasibleError(say("no assignment exists: {cause}", cause=cause), agents, objects)
