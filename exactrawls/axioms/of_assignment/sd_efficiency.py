"""Sd-efficiency: no other assignment is at least as good for every agent in the sd sense, and better for one.

Draw an arc from an object to another if one of its holders likes the other at least as well. Spare capacity is held by
nobody, who likes all objects alike. The assignment is sd-efficient exactly when no cycle contains a strict gain; prices
then rise along the arcs.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import NOBODY, Account, Finding, every_assignment
from exactrawls.flow.components import strong_components
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.numbers import ZERO
from exactrawls.text.language import phrase, say
from exactrawls.text.messages import listing
from exactrawls.text.numerals import show

Arcs = list[dict[int, int]]  # object given up → object taken → agent; the last node joins spare capacity to all objects


class Trades:
    """The graph of willing trades. `gains` are the arcs of `arcs` on which the agent is strictly better off."""

    def __init__(self, x: Assignment) -> None:
        self.x, m = x, len(x.problem.objects)
        self.gains: Arcs = [{} for _ in range(m)]
        self.arcs: Arcs = [{} for _ in range(m)]
        for i in range(len(x.rows)):
            self._add(i)
        for arcs, gains in zip(self.arcs, self.gains):
            arcs.update(gains)
        self.spare = spare_capacity(x)
        for o in self.spare:
            self.arcs[o][m] = NOBODY
        self.arcs.append(dict.fromkeys(range(m), NOBODY))
        self.component = strong_components(self.arcs)

    def _add(self, i: int) -> None:
        """Only the arcs up to her previous holding are drawn: the others follow from them."""
        choices, ranks = self.x.problem.choices[i], self.x.problem.choice_ranks[i]
        held, last = dict(self.x.rows[i]), len(choices) - 1
        above: list[int] = []
        unseen, start = len(held), 0
        for at, o in enumerate(choices):
            if at < last and ranks[at + 1] == ranks[at]:
                continue
            if at == start and o not in held:
                above.append(o)
            elif not (own := [o] if at == start else [tied for tied in choices[start : at + 1] if tied in held]):
                above += choices[start : at + 1]
            else:
                gains = self.gains[own[0]]
                for better in above:
                    gains[better] = i
                if at > start:
                    self.arcs[own[0]].update(dict.fromkeys(choices[start : at + 1], i))
                    for tied in own[1:]:
                        self.arcs[tied][own[0]] = i
                if not (unseen := unseen - len(own)):
                    return
                above = own[:1]
            start = at + 1

    def improving(self) -> Iterator[tuple[int, int]]:
        """The strict gains that lie on a cycle."""
        component = self.component
        return ((o, to) for o, gains in enumerate(self.gains) for to in gains if component[o] == component[to])

    def prices(self) -> dict[str, int]:
        """If nothing improves, the least whole prices that rise with every gain and fall along no arc."""
        component, level = self.component, [0] * len(self.arcs)
        for o in sorted(range(len(self.gains)), key=component.__getitem__, reverse=True):
            for to in self.arcs[o]:
                level[component[to]] = max(level[component[to]], level[component[o]] + (to in self.gains[o]))
        return {name: price for o, name in enumerate(self.x.problem.objects) if (price := level[component[o]])}

    def cycle(self, given: int, taken: int) -> list[tuple[int, int, int]]:
        """The shortest cycle through this gain, as (agent, gives, takes). A spare place, if one is used, comes last."""
        before, queue = {taken: given}, [taken]
        for o in queue:
            for to in self.arcs[o]:
                if to not in before:
                    before[to] = o
                    queue.append(to)
            if given in before:
                break
        nodes = [given]
        while nodes[-1] != taken:
            nodes.append(before[nodes[-1]])
        nodes = [given, *reversed(nodes)]
        steps = [(self.arcs[o][to], o, to) for o, to in pairwise(nodes)]
        return [step for step in steps if step[0] != NOBODY]  # the last node leads straight to `given`

    def improvement(self, given: int, taken: int) -> Account:
        x, steps = self.x, self.cycle(given, taken)
        agents, objects, end = x.problem.agents, x.problem.objects, steps[-1][2]
        rows = [dict(row) for row in x.rows]
        amount = min([rows[i][o] for i, o, _ in steps] + ([] if end == given else [self.spare[end]]))
        for i, o, to in steps:
            rows[i][o] -= amount
            rows[i][to] = rows[i].get(to, ZERO) + amount
        y = from_rows(x.problem, rows)
        trades = [{"agent": agents[i], "gives": objects[o], "takes": objects[to]} for i, o, to in steps]
        moves = (say("agent {agent} from {gives} to {takes}", **trade) for trade in trades)
        spare = say("Object {object} has that much to spare", object=objects[end])
        sentences = [
            say("Move a probability of {amount}: {moves}.", amount=show(amount), moves=listing(moves, 8)),
            say(
                "{closing}, nobody moves down her ranking, and agent {agent} moves up.",
                closing=say("These moves form a cycle") if end == given else spare,
                agent=agents[steps[0][0]],
            ),
        ]
        return Account(sentences, {"trades": trades, "amount": show(amount), "better": y.to_dict()}, y)


def spare_capacity(x: Assignment) -> dict[int, Fraction]:
    """What is left of each object that is not used up."""
    spare = list(x.problem.supply)
    if all(amount.denominator == 1 for amount in spare) and sum(amount.numerator for amount in spare) == len(x.rows):
        return {}
    for row in x.rows:
        for o, share in row:
            spare[o] -= share
    return {o: amount for o, amount in enumerate(spare) if amount}


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    trades, clean = Trades(x), True
    for gain in trades.improving():
        clean = False
        yield Finding("violated", every_assignment(), partial(trades.improvement, *gain))
    if clean:
        yield Finding("holds", every_assignment(), partial(priced, trades))


def priced(trades: Trades) -> Account:
    prices = trades.prices()
    shown = listing(say("{price} on {object}", price=price, object=name) for name, price in prices.items())
    opening = say("Put a price of {prices}, and 0 on any other object.", prices=shown)
    sentences = [
        opening if prices else say("Make every object free."),
        say(
            "Whatever an agent prefers to something that she holds is dearer, what she likes as much is no cheaper, "
            "and spare capacity is free."
        ),
        say("So a dominating assignment would cost more than everything together is worth."),
    ]
    return Account(sentences, {"prices": {name: str(price) for name, price in prices.items()}})


SD_EFFICIENCY = AssignmentAxiom(
    name=phrase("sd-efficiency"),
    summary=phrase("No assignment is as good for everyone in the sd sense, and better for someone"),
    examine=examine,
    aliases=("ordinal-efficiency",),
    clauses="sd-efficiency",
)
