"""Where the problem in a document departs from the user's own."""

from collections.abc import Iterator

from exactrawls.model.problem import Problem
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import quoted
from exactrawls.text.numerals import show


def difference(stated: Problem, own: Problem) -> str | None:
    """The first difference in names, capacities or ranks. The order of agents and of objects makes none."""
    return next(_differences(stated, own), None)


def _differences(stated: Problem, own: Problem) -> Iterator[str]:
    for names, others, template in (
        (stated.agents, set(own.agents), phrase("only the document has the agent {name}")),
        (own.agents, set(stated.agents), phrase("only you have the agent {name}")),
        (stated.objects, set(own.objects), phrase("only the document has the object {name}")),
        (own.objects, set(stated.objects), phrase("only you have the object {name}")),
    ):
        yield from (say(template, name=quoted(name)) for name in names if name not in others)
    for name, here in zip(own.objects, own.supply):
        if (there := stated.capacity(name)) != here:
            yield say(
                "{name} has capacity {there} in the document, and {here} in yours",
                name=quoted(name),
                there=show(there),
                here=show(here),
            )
    for agent in own.agents:
        ranks = [dict(zip(p.ranking(agent), p.choice_ranks[p.agent_number(agent)])) for p in (stated, own)]
        for name in own.objects if ranks[0] != ranks[1] else ():
            first, second = (say("rank {rank}", rank=side[name]) if name in side else say("no rank") for side in ranks)
            if first != second:
                yield say(
                    "agent {agent} gives {name} {there} in the document, and {here} in yours",
                    agent=quoted(agent),
                    name=quoted(name),
                    there=first,
                    here=second,
                )
