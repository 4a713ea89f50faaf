"""A flow network in which the largest flow on a set of arcs can be made as small as possible."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from math import gcd

from exactrawls.text.language import say
from exactrawls.text.progress import track


class Network:
    """Arc `a` and its reverse `a ^ 1` hold their residual capacities in `room`, so `room[a ^ 1]` is the flow on `a`.

    `excess` is what each node still has to send (or, if negative, to receive). An arc is *settled* once its flow is the
    same in every feasible flow; it then leaves the graph.
    """

    def __init__(self, nodes: int, unit: int) -> None:
        self.unit = unit
        self.head: list[int] = []
        self.room: list[int] = []
        self.leaving: list[dict[int, int]] = [{} for _ in range(nodes)]  # arc → head
        self.excess: dict[int, int] = {}

    def add_node(self) -> int:
        self.leaving.append({})
        return len(self.leaving) - 1

    def add_arc(self, tail: int, head: int, capacity: int) -> int:
        arc = len(self.head)
        self.head += (head, tail)
        self.room += (capacity, 0)
        self.leaving[tail][arc], self.leaving[head][arc ^ 1] = head, tail
        return arc

    def add_constant(self, amount: int) -> int:
        """A settled arc, to stand for a value that is known from the start."""
        self.head += (0, 0)
        self.room += (0, amount)
        return len(self.head) - 2

    def supply(self, node: int, amount: int) -> None:
        if total := self.excess.pop(node, 0) + amount:
            self.excess[node] = total

    def flow(self, arc: int) -> Fraction:
        return Fraction(self.room[arc ^ 1], self.unit)

    def is_settled(self, arc: int) -> bool:
        return arc not in self.leaving[self.head[arc ^ 1]]

    def settle(self, arc: int) -> None:
        del self.leaving[self.head[arc ^ 1]][arc], self.leaving[self.head[arc]][arc ^ 1]

    def route(self) -> dict[int, int]:
        """Send as much excess as possible. Return the nodes that the remaining excess reaches: a minimum cut."""
        room, head, leaving, excess = self.room, self.head, self.leaving, self.excess
        while True:
            via = {node: -1 for node, amount in excess.items() if amount > 0}
            queue, goals, wanting = list(via), [], len(excess) - len(via)
            for node in queue:
                for arc, other in leaving[node].items():
                    if room[arc] and other not in via:
                        via[other] = arc
                        queue.append(other)
                        if other in excess:
                            goals.append(other)
                if len(goals) == wanting:
                    break
            if not goals:
                return via
            for goal in goals:
                for last in leaving[goal]:
                    if goal not in excess:
                        break
                    if room[last ^ 1] and head[last] in via:
                        self._push(goal, last ^ 1, via)

    def _push(self, goal: int, arc: int, via: dict[int, int]) -> None:
        """Send what still fits along the search tree and then over this arc."""
        room, head = self.room, self.head
        path, amount, node = [], -self.excess[goal], goal
        while arc >= 0:
            if room[arc] < amount and not (amount := room[arc]):
                return
            path.append(arc)
            if (node := head[arc ^ 1]) == goal:
                return
            arc = via[node]
        if amount := min(amount, self.excess.get(node, 0)):
            for arc in path:
                room[arc] -= amount
                room[arc ^ 1] += amount
            self.supply(node, -amount)
            self.supply(goal, amount)

    def step(self, arcs: list[int]) -> tuple[int, Collection[int]]:
        """Minimise the largest flow on these arcs, and keep that optimum as their capacity.

        Returns the optimum, at which at least one of them is now settled, and one side of the cut that settled it.
        """
        room, head = self.room, self.head
        live = [arc for arc in arcs if not self.is_settled(arc)]
        least = max((room[arc ^ 1] for arc in arcs if self.is_settled(arc)), default=0)
        # An arc can stand for the tails of several ranks, so another pool may have bounded it already.
        ceiling = {arc: room[arc] + room[arc ^ 1] for arc in live}
        cut: dict[int, int] = {}
        level = max([room[arc ^ 1] for arc in live], default=0)
        while True:  # with many arcs, short strides down disturb the flow less than one leap
            level = max(least, level * 3 // 4 if len(live) > 8 and level * 8 > self.unit else 0)
            if (reached := self._bound(ceiling, level)) or level == least:
                break
        while reached:  # Newton's method: raise the level to what the violated cut needs
            cut = reached
            crossing = sum(head[arc ^ 1] in cut and head[arc] not in cut and ceiling[arc] > level for arc in live)
            shortfall = sum(amount for amount in self.excess.values() if amount > 0)
            if (factor := crossing // gcd(shortfall, crossing)) > 1:
                self._rescale(factor)
                ceiling = {arc: amount * factor for arc, amount in ceiling.items()}
            level = level * factor + shortfall * factor // crossing
            reached = self._bound(ceiling, level)
        if cut:
            settled = [arc for node in cut for arc, other in self.leaving[node].items() if other not in cut]
        else:
            settled = [] if level else live
        for arc in settled:
            self.settle(arc)
        return level, cut

    def _bound(self, ceiling: dict[int, int], level: int) -> dict[int, int]:
        room = self.room
        for arc, most in ceiling.items():
            capacity = min(most, level)
            if (over := room[arc ^ 1] - capacity) > 0:
                room[arc ^ 1] = capacity
                self.supply(self.head[arc ^ 1], over)
                self.supply(self.head[arc], -over)
            room[arc] = capacity - room[arc ^ 1]
        return self.route()

    def _rescale(self, factor: int) -> None:
        self.unit *= factor
        self.room[:] = [amount * factor for amount in self.room]
        for node in self.excess:
            self.excess[node] *= factor

    def finish(self, arcs: Iterable[int]) -> list[tuple[Fraction, Collection[int]]]:
        """Settle all these arcs, with the largest flow as small as possible, then the next, and so on.

        Returns each step's optimum and cut. A cut lies wholly on one side of every earlier one.
        """
        cuts = []
        pools = [[arc for arc in dict.fromkeys(arcs) if not self.is_settled(arc)]]
        with track(say("Levelling"), len(pools[0])) as advance:
            while pools:
                if pool := pools.pop():
                    level, cut = self.step(pool)
                    if cut:
                        cuts.append((Fraction(level, self.unit), cut))
                    sides: tuple[list[int], list[int]] = ([], [])  # nothing joins them any more
                    for arc in pool:
                        if not self.is_settled(arc):
                            sides[self.head[arc] in cut].append(arc)
                    pools += sides
                    advance(len(pool) - len(sides[0]) - len(sides[1]))
        return cuts
