"""Where the problem in a document departs from the user's own."""

from collections.abc import Iterator

from exactrawls.model.problem import Problem
from exactrawls.text.messages import quoted
from exactrawls.text.numerals import show


def difference(stated: Problem, own: Problem) -> str | None:
    """The first difference in names, capacities or ranks. The order of agents and of objects makes none."""
    return next(_differences(stated, own), None)


def _differences(stated: Problem, own: Problem) -> Iterator[str]:
    for role, theirs, ours in (("agent", stated.agents, own.agents), ("object", stated.objects, own.objects)):
        for names, others, side in ((theirs, set(ours), "the document has"), (ours, set(theirs), "you have")):
            yield from (f"only {side} the {role} {quoted(name)}" for name in names if name not in others)
    for name, here in zip(own.objects, own.supply):
        if (there := stated.capacity(name)) != here:
            yield f"{quoted(name)} has capacity {show(there)} in the document, and {show(here)} in yours"
    for agent in own.agents:
        ranks = [dict(zip(p.ranking(agent), p.choice_ranks[p.agent_number(agent)])) for p in (stated, own)]
        for name in own.objects if ranks[0] != ranks[1] else ():
            first, second = (f"rank {side[name]}" if name in side else "no rank" for side in ranks)
            if first != second:
                yield f"agent {quoted(agent)} gives {quoted(name)} {first} in the document, and {second} in yours"
